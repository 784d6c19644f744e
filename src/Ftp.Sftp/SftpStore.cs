using Ftp.Sftp.Files;
using Ftp.Sftp.Packets;
using Ftp.Sftp.Session;
using Ftp.Sftp.Ssh;
using Ftp.Transfers;

namespace Ftp.Sftp;

/// <summary>
/// An SFTP server as a store for <see cref="TransferJob"/>, reached through the system's ssh. It connects when it is
/// first used. Its clones share one ssh process, which lasts until the last of them is disposed of.
/// </summary>
public sealed class SftpStore : IRemoteStore
{
    private const string PosixRename = "posix-rename@openssh.com";
    private const int StatsAtOnce = 256;

    private readonly SharedSession session;
    private string? directory;
    private int isDisposed;

    /// <param name="host">The server's name or address, or an alias from ssh_config.</param>
    /// <param name="options">How to connect.</param>
    /// <param name="directory">Where relative paths start; null for the login directory.</param>
    public SftpStore(string host, SftpOptions? options = null, string? directory = null)
        : this(new SharedSession(new SshCommand(host, options ?? new SftpOptions())), directory)
    {
    }

    private SftpStore(SharedSession session, string? directory) =>
        (this.session, this.directory) = (session, directory);

    /// <inheritdoc/>
    public string Host => session.Command.Host;

    /// <inheritdoc/>
    public bool IsConnected => isDisposed == 0 && session.Channel is { IsOpen: true };

    /// <summary>Starts as <see cref="SftpOptions.Timeout"/>. A change applies to the clones too.</summary>
    public TimeSpan Timeout { get => session.Timeout; set => session.Timeout = value; }

    /// <inheritdoc/>
    public StoreCapabilities Capabilities => new()
    {
        MaxConnections = ServerLimits.MostFiles,
        DefaultConnections = (session.Channel?.Limits ?? new ServerLimits()).Files,
        SharesConnection = true,
        UtcOffset = TimeSpan.Zero,
    };

    /// <inheritdoc/>
    public IFileStore Clone()
    {
        ObjectDisposedException.ThrowIf(isDisposed != 0, this);
        return new SftpStore(session.Share(), directory);
    }

    /// <inheritdoc/>
    public async Task ConnectAsync(CancellationToken cancel) => await ChannelAsync(cancel);

    /// <inheritdoc/>
    public async Task<string> GetCurrentDirectoryAsync(CancellationToken cancel) =>
        directory is ['/', ..] ? directory : (await AskAsync(PacketType.RealPath, ".", cancel)).AsPath(".");

    /// <inheritdoc/>
    public async Task<string?> ChangeDirectoryAsync(string path, CancellationToken cancel)
    {
        await ConnectAsync(cancel);
        var replies = await Task.WhenAll(
            AskAsync(PacketType.Stat, path, cancel),
            AskAsync(PacketType.Stat, StorePath.Join(path, "."), cancel),
            AskAsync(PacketType.RealPath, path, cancel));
        if (replies[0].AsAttributes(path).Kind is not (null or EntryKind.Directory))
            throw new StoreException(StoreError.Refused, $"{path}: Not a directory");
        if (replies[1].Status == StatusCode.PermissionDenied)
            throw replies[1].Failure(path);
        directory = replies[2].AsPath(path);
        return FtpReplies.Entered;
    }

    /// <inheritdoc/>
    public async Task<FileEntry?> StatAsync(string path, CancellationToken cancel) =>
        await AskAsync(PacketType.Stat, path, cancel) is { Status: not StatusCode.NoSuchFile } reply
            ? reply.AsAttributes(path).ToEntry(StorePath.Name(path))
            : null;

    /// <inheritdoc/>
    public async Task<IReadOnlyList<FileEntry?>> StatFilesAsync(IReadOnlyList<string> paths, CancellationToken cancel)
    {
        await ConnectAsync(cancel);
        List<FileEntry?> entries = [];
        foreach (var batch in paths.Chunk(StatsAtOnce))
        {
            var replies = await Task.WhenAll(batch.Select(path => AskAsync(PacketType.Stat, path, cancel)));
            entries.AddRange(batch.Zip(replies, (path, reply) =>
                reply.TryAttributes()?.ToEntry(StorePath.Name(path)) is { Kind: EntryKind.File } file ? file : null));
        }
        return entries;
    }

    /// <inheritdoc/>
    public async Task<bool> IsDirectoryAsync(string path, CancellationToken cancel) =>
        (await AskAsync(PacketType.Stat, path, cancel)).TryAttributes()?.Kind == EntryKind.Directory;

    /// <summary>The directory's path with every link resolved.</summary>
    public async Task<string?> TagOfAsync(string directory, CancellationToken cancel) =>
        await AskAsync(PacketType.RealPath, directory, cancel) is { Status: null } reply
            ? reply.AsPath(directory)
            : null;

    /// <inheritdoc/>
    public async Task<DirectoryListing> ListAsync(string path, CancellationToken cancel) =>
        await new DirectoryReader(await ChannelAsync(cancel), Resolve(path), cancel).ReadAsync();

    /// <summary>
    /// Lists a directory with the server's line for each entry, which is usually that of <c>ls -l</c>.
    /// </summary>
    public async Task<IReadOnlyList<(FileEntry Entry, string Line)>> ListLinesAsync(
        string path, CancellationToken cancel)
    {
        var reader = new DirectoryReader(await ChannelAsync(cancel), Resolve(path), cancel) { Lines = [] };
        return [.. (await reader.ReadAsync()).Entries.Zip(reader.Lines)];
    }

    /// <inheritdoc/>
    public async Task<IReadOnlyList<DirectoryListing?>> ListManyAsync(
        IReadOnlyList<string> paths, CancellationToken cancel) =>
        await Task.WhenAll(paths.Select(async path =>
            ListAsync(path, cancel) is var listing && await listing.SucceedsAsync() ? await listing : null));

    /// <inheritdoc/>
    public async Task<IFileReader> OpenReadAsync(string path, ReadOptions options, CancellationToken cancel) =>
        await Download.OpenAsync(await ChannelAsync(cancel), Resolve(path), options, cancel);

    /// <summary>Writes the rest of a stream to a file, in place. Text keeps the line ends that it has.</summary>
    public async Task<WriteResult> WriteAsync(
        string path, Stream content, WriteOptions options, CancellationToken cancel) =>
        await new Upload(await ChannelAsync(cancel), Resolve(path), options, cancel).RunAsync(content);

    /// <inheritdoc/>
    public async Task<string?> CreateDirectoryAsync(string path, CancellationToken cancel)
    {
        var reply = await AskAsync(new Request(PacketType.MkDir, Resolve(path).Full).Add(new Attributes()), cancel);
        // OpenSSH says only "Failure".
        if (reply.Status == StatusCode.Failure && (await AskAsync(PacketType.LStat, path, cancel)).Status is null)
            throw new StoreException(StoreError.Refused, $"{path}: File exists");
        reply.ExpectOk(path);
        return FtpReplies.Created(path);
    }

    /// <inheritdoc/>
    public async Task<string?> DeleteFileAsync(string path, CancellationToken cancel)
    {
        var reply = await AskAsync(PacketType.Remove, path, cancel);
        if (reply.Status == StatusCode.Failure && await IsDirectoryAsync(path, cancel))
            throw new StoreException(StoreError.Refused, $"{path}: Is a directory");
        reply.ExpectOk(path);
        return FtpReplies.Deleted;
    }

    /// <inheritdoc/>
    public async Task<string?> DeleteDirectoryAsync(string path, CancellationToken cancel)
    {
        var reply = await AskAsync(PacketType.RmDir, path, cancel);
        if (reply.Status == StatusCode.Failure && reply.Failure(path) is var failure
            && !failure.Message.EndsWith("empty", StringComparison.Ordinal))
        {
            throw failure.WithMessage($"{failure.Message}; the directory may not be empty");
        }
        reply.ExpectOk(path);
        return FtpReplies.Deleted;
    }

    /// <summary>
    /// Renames or moves. It replaces an existing file where the server has OpenSSH's extension for that.
    /// </summary>
    public async Task<string?> RenameAsync(string path, string newPath, CancellationToken cancel)
    {
        var channel = await ChannelAsync(cancel);
        var (from, to) = (Resolve(path).Full, Resolve(newPath).Full);
        var reply = channel.Extensions.Contains(PosixRename)
            ? await channel.AskAsync(new Request(PacketType.Extended).Add(PosixRename).Add(from).Add(to), cancel)
            : null;
        if (reply is null or { Status: StatusCode.Unsupported })
            reply = await channel.AskAsync(new Request(PacketType.Rename, from).Add(to), cancel);
        reply.ExpectOk(path);
        return FtpReplies.Renamed;
    }

    /// <inheritdoc/>
    public async Task<bool> TrySetModifiedAsync(string path, DateTimeOffset time, CancellationToken cancel) =>
        Attributes.OfTime(time) is { } change && (await SetAsync(path, change, cancel)).Status == StatusCode.Ok;

    /// <inheritdoc/>
    public async Task<string?> SetModeAsync(string path, UnixFileMode mode, CancellationToken cancel)
    {
        (await SetAsync(path, new Attributes { Mode = (uint)mode }, cancel)).ExpectOk(path);
        return FtpReplies.ModeSet;
    }

    /// <summary>Ends ssh, unless a clone still needs it. Never throws.</summary>
    public ValueTask DisposeAsync() => Interlocked.Exchange(ref isDisposed, 1) == 0 ? session.ReleaseAsync() : default;

    private RemotePath Resolve(string path) => RemotePath.In(directory, path);

    private ValueTask<Channel> ChannelAsync(CancellationToken cancel)
    {
        ObjectDisposedException.ThrowIf(isDisposed != 0, this);
        return session.ConnectAsync(cancel);
    }

    private Task<Reply> SetAsync(string path, Attributes change, CancellationToken cancel) =>
        AskAsync(new Request(PacketType.SetStat, Resolve(path).Full).Add(change), cancel);

    private Task<Reply> AskAsync(PacketType type, string path, CancellationToken cancel) =>
        AskAsync(new Request(type, Resolve(path).Full), cancel);

    private async Task<Reply> AskAsync(Request request, CancellationToken cancel) =>
        await (await ChannelAsync(cancel)).AskAsync(request, cancel);
}
