using Ftp.Cli;
using Ftp.Shell.Lines;
using Ftp.Shell.Table;
using Ftp.Transfers;

namespace Ftp.Shell.Sites;

/// <summary>The shell's connection, and the second one that <c>proxy</c> opens.</summary>
internal sealed class Connections
{
    private Connection? first, second;

    public Connection? First => Find(onProxy: false);

    /// <summary>The last lcd was refused, so the local folder is not the one that the script expects.</summary>
    public bool HasLcdFailed { get; set; }

    public Connection? Find(bool onProxy)
    {
        Slot(onProxy)?.Refresh();
        return Slot(onProxy);
    }

    public Connection Require(Call call) => Require(call.OnProxy);

    public Connection Require(bool onProxy) =>
        Find(onProxy) ?? throw new PlainFailure(ExitCode.Connection, "Not connected.");

    public FtpConnection RequireFtp(Call call) => Require(call) as FtpConnection
        ?? throw Failure.Usage($"{call.Command.Name} needs FTP, and this connection is SFTP");

    /// <summary>
    /// Refuses to delete by a relative path while a failed cd or lcd has left us in the wrong folder.
    /// </summary>
    public void RequireKnownPlace(Call call, string? remote, string? local)
    {
        var culprit = remote is not (null or ['/', ..]) && Find(call.OnProxy) is { HasCdFailed: true } ? "cd"
            : local is not null && !Path.IsPathRooted(local) && HasLcdFailed ? "lcd"
            : null;
        if (culprit is null)
            return;
        call.IsTransfer = true;
        throw new Failure(culprit == "cd" ? ExitCode.Remote : ExitCode.Local,
            $"{call.Command.Name} is refused: the last {culprit} failed, so it could delete in the wrong folder");
    }

    public void Add(bool onProxy, Connection connection) => Slot(onProxy) = connection;

    /// <summary>Returns the server's farewell, if it gives one.</summary>
    public Task<string?> CloseAsync(bool onProxy) =>
        Interlocked.Exchange(ref Slot(onProxy), null)?.CloseAsync() ?? Task.FromResult<string?>(null);

    /// <summary>
    /// Gives up a connection whose server is out of reach, so that the rest of a script fails at once and not after a
    /// round of retries each. A person may want to try again, and keeps it.
    /// </summary>
    public void Notice(Exception failure, bool isScript)
    {
        while (failure is Failure or JobFailedException && failure.InnerException is { } cause)
            failure = cause;
        if (failure is not StoreException { Kind: StoreError.ConnectionLost, IsFatal: true } lost
            || (lost.IsTransient && (!isScript || lost.MayHaveHappened)))
        {
            return;
        }
        first = first is { Remote.IsConnected: true } ? first : null;
        second = second is { Remote.IsConnected: true } ? second : null;
    }

    private ref Connection? Slot(bool onProxy) => ref onProxy ? ref second : ref first;
}
