using System.ComponentModel;
using System.Diagnostics;

namespace Ftp.Platform.Processes;

#pragma warning disable RS0030 // Process is the portable twin.

/// <summary>A child started by the base library, where posix_spawn is not to hand.</summary>
internal sealed class PortableProcess : ChildProcess
{
    private readonly Process process;

    public PortableProcess(
        IReadOnlyList<string> command, ChildPipe pipe, IReadOnlyDictionary<string, string>? variables = null)
    {
        ChildSignal.StopIgnoring();
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardInput = pipe is ChildPipe.ToInput or ChildPipe.All,
            RedirectStandardOutput = pipe is ChildPipe.FromOutput or ChildPipe.All,
            RedirectStandardError = pipe == ChildPipe.All,
        };
        foreach (var (name, value) in variables ?? new Dictionary<string, string>())
            start.Environment[name] = value;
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
            ChildPipe.FromOutput or ChildPipe.All => process.StandardOutput.BaseStream,
            _ => Stream.Null,
        };
        if (pipe == ChildPipe.All)
            (Input, Errors) = (process.StandardInput.BaseStream, process.StandardError.BaseStream);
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
