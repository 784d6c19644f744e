using System.ComponentModel;
using System.Diagnostics;

namespace Ftp.Platform.Processes;

#pragma warning disable RS0030 // Process is the portable twin.

/// <summary>A child started by the base library, where posix_spawn is not to hand.</summary>
internal sealed class PortableProcess : ChildProcess
{
    private readonly Process process;

    public PortableProcess(IReadOnlyList<string> command, ChildPipe pipe)
    {
        ChildSignal.StopIgnoring();
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardInput = pipe == ChildPipe.ToInput,
            RedirectStandardOutput = pipe == ChildPipe.FromOutput,
        };
        try
        {
            process = Process.Start(start) ?? throw new IOException($"{command[0]} did not start");
        }
        catch (Win32Exception failure)
        {
            throw Errno.Failure(failure.NativeErrorCode);
        }
        Pipe = pipe switch
        {
            ChildPipe.ToInput => process.StandardInput.BaseStream,
            ChildPipe.FromOutput => process.StandardOutput.BaseStream,
            _ => Stream.Null,
        };
    }

    public override Stream Pipe { get; }

    public override int Wait()
    {
        using (process)
        {
            Pipe.Dispose();
            process.WaitForExit();
            return process.ExitCode;
        }
    }

    public override void Terminate() => process.Kill();
}
