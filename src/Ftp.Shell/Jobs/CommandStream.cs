using Ftp.Cli;
using Ftp.Platform;
using Ftp.Platform.Processes;

namespace Ftp.Shell.Jobs;

/// <summary>A shell command as one end of a transfer. If it fails, so does the transfer.</summary>
internal sealed class CommandStream(Children children, string name, string script, ChildPipe pipe, string[] arguments)
    : SequentialStream
{
    private readonly Children.Child child = children.Start(() => LocalShell.Start(script, pipe, arguments));

    /// <summary>The end comes only once the command has succeeded, so a failed one makes no whole upload.</summary>
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        var count = child.HasEnded ? 0 : await child.Pipe.ReadAsync(buffer, cancel);
        if (count == 0)
            Finish();
        return count;
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default) =>
        child.Pipe.WriteAsync(buffer, cancel);

    /// <summary>The data is whole: waits for the command.</summary>
    public override void Flush()
    {
        if (pipe == ChildPipe.ToInput)
            Finish();
    }

    public void Finish()
    {
        var status = child.Wait();
        if (child.WasInterrupted)
            throw new OperationCanceledException();
        if (status != 0)
            throw Failure.Local(name, $"the command ended with status {status}");
    }

    protected override void Dispose(bool disposing)
    {
        // A producer may never write again, and so never notice that the pipe is closed.
        if (!child.HasEnded && pipe == ChildPipe.FromOutput)
            child.Terminate();
        child.Wait();
        base.Dispose(disposing);
    }
}
