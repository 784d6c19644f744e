using Ftp.Control;
using Ftp.Data;
using Ftp.Platform.Tls;
using Ftp.Store;
using Ftp.Transfers;

namespace Ftp;

/// <summary>
/// An FTP server as a store for <see cref="TransferJob"/>. It connects when it is first used, and after a lost
/// connection restores the login, the directory and what <see cref="FtpCommands"/> has set.
/// </summary>
public sealed class FtpStore : IRemoteStore
{
    private const int MostConnections = 64, AdvisedConnections = 8;

    private readonly FtpSession session;
    private readonly FtpQueries queries;
    private int shortCompressedUploads;

    /// <param name="host">The server's name or address.</param>
    /// <param name="port">Its port.</param>
    /// <param name="login">Null leaves logging in to <see cref="FtpCommands.LoginAsync"/>.</param>
    /// <param name="options">How to connect.</param>
    public FtpStore(string host, int port = 21, FtpLogin? login = null, FtpOptions? options = null)
        : this(new FtpSession(host, port, options ?? new FtpOptions())) => session.State.LoggedIn(login);

    private FtpStore(FtpSession session) =>
        (this.session, queries, Commands) = (session, new FtpQueries(session), new FtpCommands(session));

    /// <inheritdoc/>
    public string Host => session.Host;

    /// <summary>The server's port.</summary>
    public int Port => session.Port;

    /// <summary>The settings. A change applies from the next call on, and to clones that are made later.</summary>
    public FtpOptions Options { get => session.Options; set => session.Options = value; }

    /// <summary>Words a TLS failure anew, for a program that knows what its user can do about it.</summary>
    public Func<FtpTlsException, string>? ExplainTls { get => session.ExplainTls; init => session.ExplainTls = value; }

    /// <summary>
    /// The argument of TYPE, where the usual "I" and "A" will not do. "L 8" stands for binary, and any other for text.
    /// Line ends are converted only if it starts with A.
    /// </summary>
    public string? Type { get; set; }

    /// <summary>What only FTP has.</summary>
    public FtpCommands Commands { get; }

    /// <summary>The connection as it is now, for looking at its state. It may have been lost.</summary>
    public FtpClient? Client => session.Client;

    /// <inheritdoc/>
    public bool IsConnected => Client is { IsConnected: true };

    /// <inheritdoc/>
    public StoreCapabilities Capabilities
    {
        get
        {
            var (server, state) = (session.Capabilities, session.State);
            // The system's TLS keeps one session for a host, which connections would take from each other.
            var sharesSession = server.HadTls && TlsClient.IsOfTheSystem;
            return new StoreCapabilities
            {
                // Another connection must be brought to the same state.
                MaxConnections = state is { Opaque: null, Login: not null }
                    ? server.ConnectionLimit ?? MostConnections
                    : 1,
                DefaultConnections = state.HasSettings || !server.IsUnixLike || sharesSession ? 1 : AdvisedConnections,
                HasSlashPaths = server.HasSlashPaths,
                HasUnixText = server.HasUnixText,
                IgnoresCase = !server.IsUnixLike,
                MayHideLinks = true,
                HasTags = server.HasUniqueIds,
                CanSetTimes = server.Offers("MFMT") || server.Works("MDTM time") == true,
                UtcOffset = Options.ServerZone ?? server.Zone,
            };
        }
    }

    /// <inheritdoc/>
    public IFileStore Clone() => new FtpStore(session.Clone()) { Type = Type };

    /// <summary>Connects if need be and, once logged in, learns what the server is.</summary>
    public Task ConnectAsync(CancellationToken cancel) => session.TalkAsync(async connection =>
    {
        await connection.PrepareAsync(cancel);
        return true;
    }, cancel);

    /// <inheritdoc/>
    public Task<string> GetCurrentDirectoryAsync(CancellationToken cancel) =>
        session.RunAsync(client => client.GetCurrentDirectoryAsync(cancel), cancel);

    /// <inheritdoc/>
    public async Task<string?> ChangeDirectoryAsync(string path, CancellationToken cancel) =>
        await session.SendAsync($"CWD {path}", cancel) is var reply && reply.Kind == FtpReplyKind.Completed
            ? reply.ToString()
            : throw new FtpRefusedException(reply);

    /// <inheritdoc/>
    public Task<FileEntry?> StatAsync(string path, CancellationToken cancel) => queries.StatAsync(path, cancel);

    /// <inheritdoc/>
    public Task<IReadOnlyList<FileEntry?>> StatFilesAsync(IReadOnlyList<string> paths, CancellationToken cancel) =>
        queries.StatFilesAsync(paths, cancel);

    /// <inheritdoc/>
    public Task<IReadOnlyList<FileEntry>> RefineTimesAsync(IReadOnlyList<FoundFile> files, CancellationToken cancel) =>
        queries.RefineTimesAsync(files, cancel);

    /// <inheritdoc/>
    public Task<bool> IsDirectoryAsync(string path, CancellationToken cancel) => queries.IsDirectoryAsync(path, cancel);

    /// <inheritdoc/>
    public Task<string?> TagOfAsync(string directory, CancellationToken cancel) =>
        queries.TagOfAsync(directory, cancel);

    /// <inheritdoc/>
    public Task<DirectoryListing> ListAsync(string path, CancellationToken cancel) => queries.ListAsync(path, cancel);

    /// <inheritdoc/>
    public Task<IReadOnlyList<DirectoryListing?>> ListManyAsync(
        IReadOnlyList<string> paths, CancellationToken cancel) =>
        queries.ListManyAsync(paths, cancel);

    /// <inheritdoc/>
    public Task<IReadOnlyList<string>?> MatchAsync(string pattern, CancellationToken cancel) =>
        queries.MatchAsync(pattern, cancel);

    /// <inheritdoc/>
    public Task<bool> IsLinkAsync(string path, CancellationToken cancel) => queries.IsLinkAsync(path, cancel);

    /// <inheritdoc/>
    public Task MeasureClockAsync(string directory, CancellationToken cancel) =>
        queries.MeasureClockAsync(directory, cancel);

    /// <inheritdoc/>
    public Task<IFileReader> OpenReadAsync(string path, ReadOptions options, CancellationToken cancel)
    {
        var settings = Settings(options.IsText, options.Offset, options.HasNext, options.Progress) with
        {
            KeepReturns = options.KeepsReturns,
            OnReply = reply => options.OnReply?.Invoke(reply.ToString()),
        };
        return session.RunAsync(client => client.RunAsync<IFileReader>(path, async connection =>
        {
            var download = new Download(connection, path, settings, cancel);
            try
            {
                return new FtpReader(session, queries, path, download, await download.StartAsync())
                {
                    Offset = options.Offset,
                };
            }
            catch
            {
                await download.DisposeAsync();
                throw;
            }
        }), cancel);
    }

    /// <inheritdoc/>
    public async Task<WriteResult> WriteAsync(
        string path, Stream content, WriteOptions options, CancellationToken cancel)
    {
        var settings = Settings(options.IsText, options.Offset, options.HasNext, options.Progress) with
        {
            WriteMode = (FtpWriteMode)options.Mode,
            SetModified = options.Modified,
            MayCompress = options.CanRepeat,
            LeavesSizeToCaller = true,
            OnReplacing = options.OnReplacing is { } tell ? old => tell(queries.Describe(path, old)) : null,
            OnReply = reply =>
            {
                if (reply.Kind == FtpReplyKind.Preliminary)
                    options.OnAccepted?.Invoke();
                options.OnReply?.Invoke(reply.ToString());
            },
        };
        var isCompressed = options is { CanRepeat: true, IsText: false } && Options.Compress
            && !session.Capabilities.InflatesBadly;
        if (options.Mode != WriteMode.Unique && Client is { IsUniqueOnly: true })
            Client.Close();
        try
        {
            var result = await session.RunAsync(client => client.UploadAsync(content, path, settings, cancel), cancel);
            // A wrong size is blamed on inflating only the second time, since a cut that passes for the end gives one
            // too.
            if (isCompressed && result.StoredSize < options.Offset + result.Bytes && ++shortCompressedUploads > 1)
                session.Capabilities.InflatesBadly = true;
            return new WriteResult(result.Bytes)
            {
                StoredSize = result.StoredSize,
                UniquePath = result.UniqueName,
                Reply = result.Reply.ToString(),
            };
        }
        catch (FtpRefusedException refusal) when (isCompressed && refusal.Reply.Code == 451)
        {
            // ProFTPD fails to inflate what shrinks very well, and what it has stored by then is not to be trusted.
            session.Capabilities.InflatesBadly = true;
            throw new FtpTransferException(refusal.Message, refusal) { MustStartOver = true };
        }
    }

    /// <summary>Has this server send a file straight to another, in this store's <see cref="Type"/>.</summary>
    /// <param name="path">The file on this server.</param>
    /// <param name="target">The other server.</param>
    /// <param name="targetPath">The file there.</param>
    /// <param name="options">How to write it.</param>
    /// <param name="targetListens">Which of the two waits for the data connection.</param>
    /// <param name="cancel">Aborts the copy.</param>
    public Task<FtpTransferResult> CopyToAsync(
        string path, FtpStore target, string targetPath, WriteOptions options, bool targetListens,
        CancellationToken cancel)
    {
        var settings = Settings(options.IsText, options.Offset, hasNext: false, progress: null) with
        {
            WriteMode = (FtpWriteMode)options.Mode,
            OnReply = reply => options.OnReply?.Invoke(reply.ToString()),
        };
        return session.TalkAsync(from => target.session.TalkAsync(to => CopyAsync(from, to), cancel), cancel);

        Task<FtpTransferResult> CopyAsync(Connection from, Connection to) =>
            new ServerToServer(from, to, settings, cancel).CopyAsync(path, targetPath, !targetListens);
    }

    /// <inheritdoc/>
    public Task<string?> CreateDirectoryAsync(string path, CancellationToken cancel) =>
        ChangeAsync("MKD", path, cancel);

    /// <inheritdoc/>
    public Task<string?> DeleteFileAsync(string path, CancellationToken cancel) => ChangeAsync("DELE", path, cancel);

    /// <inheritdoc/>
    public Task<string?> DeleteDirectoryAsync(string path, CancellationToken cancel) =>
        ChangeAsync("RMD", path, cancel);

    /// <inheritdoc/>
    public Task<string?> SetModeAsync(string path, UnixFileMode mode, CancellationToken cancel) =>
        ChangeAsync("SITE", $"CHMOD {Convert.ToString((int)mode, 8).PadLeft(3, '0')} {path}", cancel);

    /// <inheritdoc/>
    public Task<string?> RenameAsync(string path, string newPath, CancellationToken cancel) =>
        session.RunAsync<string?>(async client =>
        {
            FtpReply? ready = null;
            var done = await client.RenameAsync(path, newPath, reply => ready = reply, cancel);
            return $"{ready}\n{done}";
        }, cancel);

    /// <summary>
    /// Asks about a name that is free, and tells a prohibition from that by the words of the refusal.
    /// </summary>
    public Task<bool> CanRenameAsync(string path, CancellationToken cancel) => session.TalkAsync(async connection =>
    {
        if (session.Capabilities.Works("RNFR") is { } known)
            return known;
        var refusal = new FtpRefusedException(await connection.Control.SendAsync(Request.Of("RNFR", path), cancel));
        // Some servers call every missing file denied.
        var isForbidden = refusal.Kind == StoreError.NotSupported || (refusal.Kind == StoreError.Denied
            && new FtpRefusedException(await connection.Control.SendAsync(Request.Of("MDTM", path), cancel)).Kind
                != StoreError.Denied);
        if (!isForbidden)
            session.Capabilities.Learn("RNFR", true);
        return !isForbidden;
    }, cancel);

    /// <inheritdoc/>
    public Task<bool> TrySetModifiedAsync(string path, DateTimeOffset time, CancellationToken cancel) =>
        session.RunAsync(client => client.TrySetModifiedAsync(path, time, cancel), cancel);

    /// <inheritdoc/>
    public async Task<Checksum?> GetChecksumAsync(string path, long? size, CancellationToken cancel) =>
        await session.RunAsync(client => client.GetChecksumAsync(path, size, cancel), cancel) is { } sum
            ? new Checksum(sum.Algorithm, sum.Value)
            : null;

    /// <inheritdoc/>
    public void EndBatch() => Client?.ExpectNoMore();

    /// <summary>Says goodbye if the server is listening, and closes the connection. Never throws.</summary>
    public async ValueTask DisposeAsync() => await session.CloseAsync();

    private Task<string?> ChangeAsync(string verb, string argument, CancellationToken cancel) =>
        session.RunAsync<string?>(
            async client => (await client.CommandAsync(verb, argument, cancel)).ToString(), cancel);

    private FtpTransferOptions Settings(bool isText, long offset, bool hasNext, Action<long>? progress)
    {
        var raw = Type is null or Connection.Binary || isText == (Type == "L 8") ? null : Type;
        return new FtpTransferOptions
        {
            Type = !isText ? FtpType.Binary : raw is null or ['A', ..] ? FtpType.Ascii : FtpType.Ebcdic,
            RawType = raw,
            Offset = offset,
            MoreToCome = hasNext,
            Progress = progress is null ? null : new DirectProgress(progress),
        };
    }

    // Progress<T> would post each report to another thread.
    private sealed class DirectProgress(Action<long> report) : IProgress<long>
    {
        public void Report(long value) => report(value);
    }
}
