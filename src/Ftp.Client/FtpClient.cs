using System.Runtime.CompilerServices;
using Ftp.Connecting;
using Ftp.Control;
using Ftp.Data;
using Ftp.Listings;
using Ftp.Queries;
using Ftp.Quirks;

namespace Ftp;

/// <summary>
/// One connection to an FTP server, which does one thing at a time. A method that returns has succeeded; the kinds of
/// <see cref="FtpException"/> tell a refusal from a lost connection. Cancelling takes effect within a second, and
/// closes the connection only if the server does not reply in that time.
/// </summary>
public sealed class FtpClient : IAsyncDisposable
{
    private static readonly TimeSpan QuitTimeout = TimeSpan.FromSeconds(1);
    private static readonly FtpTransferOptions Defaults = new();

    private readonly Connection connection;
    private int isBusy;

    private FtpClient(Connection connection, FtpReply greeting) => (this.connection, Greeting) = (connection, greeting);

    /// <summary>The server's first words.</summary>
    public FtpReply Greeting { get; }

    /// <summary>False once the connection is known to be lost or has been closed.</summary>
    public bool IsConnected => connection.Control.IsOpen;

    /// <summary>How the control connection is encrypted; null if it is not.</summary>
    public FtpTlsInfo? Tls => connection.Security.Info;

    /// <summary>What the server offers. Known once logged in.</summary>
    public FtpFeatures Features => connection.Capabilities.Features ?? new FtpFeatures(null);

    /// <summary>The settings. A change applies from the next call on, as far as it is not about connecting.</summary>
    public FtpOptions Options
    {
        get => connection.Control.Options;
        set => connection.Control.Options = value;
    }

    /// <summary>Whether the server has accepted a login.</summary>
    public bool IsLoggedIn => connection.IsLoggedIn;

    /// <summary>Whether the server has refused to encrypt data connections.</summary>
    public bool RefusesProtection => connection.Security.RefusesProtection;

    /// <summary>Connects, and sets up TLS as the options say.</summary>
    public static Task<FtpClient> ConnectAsync(
        string host, int port = 21, FtpOptions? options = null, CancellationToken cancel = default) =>
        ConnectAsync(host, port, options ?? new FtpOptions(), new ServerCapabilities(), cancel);

    /// <summary>Logs in. The password and the account are sent only if the server asks for them.</summary>
    public Task<FtpReply> LoginAsync(
        string user = "anonymous", string? password = "anonymous@", string? account = null,
        CancellationToken cancel = default) =>
        RunAsync(async connection =>
        {
            var reply = await new FtpLogin(user, password, account).RunAsync(connection, cancel);
            await connection.PrepareAsync(cancel);
            return reply;
        });

    /// <summary>Sends one command line, and returns its final reply even if that is a refusal.</summary>
    public Task<FtpReply> SendAsync(string command, CancellationToken cancel = default) =>
        RunAsync(connection => connection.SendAsync(Request.Parse(command), cancel));

    /// <summary>The remote working directory.</summary>
    public Task<string> GetCurrentDirectoryAsync(CancellationToken cancel = default) =>
        RunAsync(connection => connection.CurrentFolderAsync(cancel));

    /// <summary>Changes the remote working directory.</summary>
    public Task<FtpReply> ChangeDirectoryAsync(string path, CancellationToken cancel = default) =>
        CommandAsync("CWD", path, cancel);

    /// <summary>Makes a directory, whose parent must exist.</summary>
    public Task<FtpReply> CreateDirectoryAsync(string path, CancellationToken cancel = default) =>
        CommandAsync("MKD", path, cancel);

    /// <summary>Removes an empty directory.</summary>
    public Task<FtpReply> DeleteDirectoryAsync(string path, CancellationToken cancel = default) =>
        CommandAsync("RMD", path, cancel);

    /// <summary>Deletes a file.</summary>
    public Task<FtpReply> DeleteFileAsync(string path, CancellationToken cancel = default) =>
        CommandAsync("DELE", path, cancel);

    /// <summary>Renames or moves. Servers differ on whether this replaces an existing file.</summary>
    public Task<FtpReply> RenameAsync(string from, string to, CancellationToken cancel = default) =>
        RenameAsync(from, to, onReply: null, cancel);

    /// <summary>A file's size in bytes (SIZE).</summary>
    public Task<long> GetSizeAsync(string path, CancellationToken cancel = default) =>
        RunAsync(path, async connection =>
        {
            await connection.EnsureTypeAsync(Connection.Binary, cancel);
            var reply = await connection.Control.SendAsync(Request.Of("SIZE", path), cancel);
            return ReplyValues.Size(reply) ?? throw new FtpRefusedException(reply);
        });

    /// <summary>When a file last changed (MDTM).</summary>
    public Task<DateTimeOffset> GetModifiedAsync(string path, CancellationToken cancel = default) =>
        RunAsync(path, async connection =>
        {
            var reply = await connection.Control.SendAsync(StampQuery.TimeRequest(path), cancel);
            return ReplyValues.Time(reply) ?? throw new FtpRefusedException(reply);
        });

    /// <summary>Sets when a file last changed. False if the server cannot or will not.</summary>
    public Task<bool> TrySetModifiedAsync(string path, DateTimeOffset time, CancellationToken cancel = default) =>
        RunAsync(async connection =>
            await (await TimeSetter.PostAsync(connection, path, time, cancel)).FinishAsync(cancel));

    /// <summary>The facts about one file or directory (MLST).</summary>
    public async Task<FtpEntry> GetEntryAsync(string path, CancellationToken cancel = default)
    {
        var reply = await CommandAsync("MLST", path, cancel);
        return reply.Body.Select(line => FactsLine.Parse(line.StartsWith(' ') ? line[1..] : line)).OfType<FtpEntry>()
            .FirstOrDefault()
            ?? throw new FtpException($"no facts in the answer to MLST: {reply}");
    }

    /// <summary>
    /// A file's digest, by HASH, XSHA256, XMD5, XCRC or SITE MD5. Null if the server has none of them.
    /// </summary>
    public Task<FtpChecksum?> GetChecksumAsync(string path, CancellationToken cancel = default) =>
        GetChecksumAsync(path, size: null, cancel);

    /// <summary>Lists a directory, or the current one, by MLSD or by LIST in any common format.</summary>
    public Task<FtpListing> ListAsync(string? path = null, CancellationToken cancel = default) =>
        RunAsync(path, connection => new Lister(connection, cancel).ListAsync(path));

    /// <summary>Writes a remote file to a stream. Less than the size that the server gave is a failure.</summary>
    public Task<FtpTransferResult> DownloadAsync(
        string path, Stream destination, FtpTransferOptions? options = null, CancellationToken cancel = default) =>
        RunAsync(path, async connection =>
        {
            await using var download = new Download(connection, path, options ?? Defaults, cancel);
            await using var data = await download.StartAsync();
            await download.CopyToAsync(data, destination);
            return await download.FinishAsync();
        });

    /// <summary>Stores the rest of a stream as a remote file, and compares sizes if the server can tell.</summary>
    public Task<FtpTransferResult> UploadAsync(
        Stream source, string path, FtpTransferOptions? options = null, CancellationToken cancel = default) =>
        RunAsync(async connection =>
        {
            await using var upload = new Upload(connection, path, options ?? Defaults, cancel);
            await using var data = await upload.StartAsync(source.CanSeek && source.Length <= Pump.BufferBytes);
            await Pump.UploadAsync(source, data, cancel);
            return await upload.FinishAsync();
        });

    /// <summary>
    /// Opens a remote file for reading. A read returns 0 only if the whole file came. Disposing of the stream early
    /// aborts the transfer, and the client can do nothing else until it is disposed of.
    /// </summary>
    public Task<Stream> OpenReadAsync(
        string path, FtpTransferOptions? options = null, CancellationToken cancel = default) =>
        OpenAsync(abandon =>
        {
            var download = new Download(connection, path, options ?? Defaults, abandon);
            return (download, download.StartAsync, download.FinishAsync);
        }, cancel);

    /// <summary>
    /// Opens a remote file for writing. Disposing of the stream ends the file, and throws if the server did not get
    /// all of it. To abort instead, cancel the token.
    /// </summary>
    public Task<Stream> OpenWriteAsync(
        string path, FtpTransferOptions? options = null, CancellationToken cancel = default) =>
        OpenAsync(abandon =>
        {
            var upload = new Upload(connection, path, options ?? Defaults, abandon);
            return (upload, () => upload.StartAsync(isSmallFile: false), upload.FinishAsync);
        }, cancel);

    /// <summary>
    /// Has this server send a file straight to another. Both must allow data connections to a third host.
    /// </summary>
    public Task<FtpTransferResult> CopyToAsync(
        string path, FtpClient target, string targetPath, FtpTransferOptions? options = null,
        CancellationToken cancel = default) =>
        RunAsync(source => target.RunAsync(other =>
            new ServerToServer(source, other, options ?? Defaults, cancel)
                .CopyAsync(path, targetPath, sourceListens: false)));

    /// <summary>Says goodbye if the server is listening, and closes the connection. Never throws.</summary>
    public async ValueTask DisposeAsync() => await QuitAsync();

    internal static async Task<FtpClient> ConnectAsync(
        string host, int port, FtpOptions options, ServerCapabilities capabilities, CancellationToken cancel)
    {
        await LeaveContext();
        var (connection, greeting) = await Opener.OpenAsync(host, port, options, capabilities, cancel);
        return new FtpClient(connection, greeting);
    }

    /// <summary>
    /// Moves to the thread pool if the caller has a context, so that no await inside needs ConfigureAwait.
    /// </summary>
    internal static ConfiguredTaskAwaitable LeaveContext() => Task.CompletedTask.ConfigureAwait(
        SynchronizationContext.Current is null ? ConfigureAwaitOptions.None : ConfigureAwaitOptions.ForceYielding);

    internal async Task<FtpReply?> QuitAsync()
    {
        try
        {
            using var limit = new CancellationTokenSource(QuitTimeout);
            await LeaveContext();
            return IsConnected && isBusy == 0
                ? await connection.SendAsync(Request.Of("QUIT"), limit.Token)
                : null;
        }
        catch (Exception failure) when (failure is FtpException or OperationCanceledException)
        {
            return null;
        }
        finally
        {
            Close();
        }
    }

    /// <summary>The size, if it is known, says how long the answer may take.</summary>
    internal Task<FtpChecksum?> GetChecksumAsync(string path, long? size, CancellationToken cancel) =>
        RunAsync(path, connection => ChecksumQuery.AskAsync(connection, path, size, cancel));

    internal Task<FtpReply> RenameAsync(string from, string to, Action<FtpReply>? onReply, CancellationToken cancel) =>
        RunAsync(from, async connection =>
        {
            var second = Request.Of("RNTO", to);
            try
            {
                var ready = await connection.Control.ExpectAsync(
                    Request.Of("RNFR", from), FtpReplyKind.Intermediate, cancel);
                onReply?.Invoke(ready);
            }
            catch (FtpConnectionException lost)
            {
                throw lost.BeforeAnythingHappened();
            }
            return await connection.Control.ExpectAsync(second, FtpReplyKind.Completed, cancel);
        });

    /// <summary>Gives up what was prepared for a next transfer, which is not coming.</summary>
    internal void ExpectNoMore() => connection.Ports.DropEarlyRequest();

    /// <summary>Closes the connection without a word.</summary>
    internal void Close() => connection.Dispose();

    internal bool IsUniqueOnly => connection.IsUniqueOnly;

    /// <summary>A command that must be completed.</summary>
    internal Task<FtpReply> CommandAsync(string verb, string? argument, CancellationToken cancel) =>
        RunAsync(argument, connection =>
            connection.Control.ExpectAsync(Request.Of(verb, argument), FtpReplyKind.Completed, cancel));

    /// <summary>Every operation passes here.</summary>
    internal async Task<T> RunAsync<T>(Func<Connection, Task<T>> operation)
    {
        await EnterAsync();
        try
        {
            return await operation(connection);
        }
        catch (OperationCanceledException) when (IsConnected)
        {
            await connection.Control.SettleAsync();
            throw;
        }
        finally
        {
            isBusy = 0;
        }
    }

    // Telnet wants the byte 255 doubled, and half of all servers do not. A refusal is the only way to tell.
    internal Task<T> RunAsync<T>(string? name, Func<Connection, Task<T>> operation) => RunAsync(async connection =>
    {
        try
        {
            return await operation(connection);
        }
        catch (FtpRefusedException refusal)
            when (refusal.Reply.Code is 450 or 550 && name is not null
                && connection.Control.Wire.Encode(name).Contains(Telnet.Iac))
        {
            connection.Capabilities.TakesRawIac ^= true;
            return await operation(connection);
        }
    });

    private ConfiguredTaskAwaitable EnterAsync() => Interlocked.Exchange(ref isBusy, 1) == 0
        ? LeaveContext()
        : throw new InvalidOperationException(
            "The client is busy. Await each call, and dispose of each stream, before the next.");

    private async Task<Stream> OpenAsync(
        Func<CancellationToken, (IAsyncDisposable Work, Func<Task<TransferStream>> Start, Func<Task> Finish)> plan,
        CancellationToken cancel)
    {
        await EnterAsync();
        var abandon = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var (work, start, finish) = plan(abandon.Token);
        try
        {
            return new RemoteFileStream(await start(), abandon, finish, ReleaseAsync);
        }
        catch
        {
            await ReleaseAsync();
            abandon.Dispose();
            throw;
        }

        async ValueTask ReleaseAsync()
        {
            await work.DisposeAsync();
            isBusy = 0;
        }
    }
}
