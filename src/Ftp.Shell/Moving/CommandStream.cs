using Ftp.Platform;
using Ftp.Platform.Processes;
using Ftp.Terminal;
using Ftp.Transfers;

namespace Ftp.Shell.Moving;

/// <summary>A shell command as one end of a transfer. If it fails, so does the transfer.</summary>
internal sealed class CommandStream(
    UserTerminal terminal, string name, string script, ChildPipe pipe, string[] arguments) : SequentialStream
{
    private readonly IDisposable modes = terminal.GuardModes();
    private readonly ChildProcess child = ChildProcess.StartShell(script, pipe, arguments);
    private int? status;

    /// <summary>The end comes only once the command has succeeded, so a failed one makes no whole upload.</summary>
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        var count = status is null ? await child.Pipe.ReadAsync(buffer, cancel) : 0;
        if (count == 0)
            Finish();
        return count;
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default) =>
        child.Pipe.WriteAsync(buffer, cancel);

    public void Finish()
    {
        if ((status ??= child.Wait()) != 0)
            throw Failure.Local(name, $"the command ended with status {status}");
    }

    protected override void Dispose(bool disposing)
    {
        // A producer may never write again, and so never notice that the pipe is closed.
        if (status is null && pipe == ChildPipe.FromOutput)
            child.Terminate();
        status ??= child.Wait();
        modes.Dispose();
        base.Dispose(disposing);
    }
}
