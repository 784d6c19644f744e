using System.ComponentModel;
using System.Diagnostics;
using Ftp.Platform.Windows;

namespace Ftp.Platform.Processes;

#pragma warning disable RS0030 // Process is the portable twin.

/// <summary>A child started by the base library, where posix_spawn is not to hand.</summary>
internal sealed class PortableProcess : ChildProcess
{
    private const int WindowsControlCExit = unchecked((int)0xC000013A), EndedByInterrupt = 128 + 2;

    private readonly Process process;

    public PortableProcess(
        IReadOnlyList<string> command, ChildPipe pipe, IReadOnlyDictionary<string, string>? variables = null)
        : this(new ProcessStartInfo(command[0], command.Skip(1)), pipe, variables)
    {
    }

    /// <summary>For cmd.exe, which reads its command line by rules of its own.</summary>
    public PortableProcess(string program, string line, ChildPipe pipe, IReadOnlyDictionary<string, string> variables)
        : this(new ProcessStartInfo(program, line), pipe, variables)
    {
    }

    private PortableProcess(ProcessStartInfo start, ChildPipe pipe, IReadOnlyDictionary<string, string>? variables)
    {
        ChildSignal.StopIgnoring();
        start.RedirectStandardInput = pipe is ChildPipe.ToInput or ChildPipe.All;
        start.RedirectStandardOutput = pipe is ChildPipe.FromOutput or ChildPipe.All;
        start.RedirectStandardError = pipe == ChildPipe.All;
        // A helper is to outlast Ctrl-C.
        if (OperatingSystem.IsWindows())
            start.CreateNewProcessGroup = pipe == ChildPipe.All;
        foreach (var (name, value) in variables ?? new Dictionary<string, string>())
            start.Environment[name] = value;
        try
        {
            process = Process.Start(start) ?? throw new IOException($"{start.FileName} did not start");
        }
        catch (Win32Exception failure)
        {
            var number = failure.NativeErrorCode;
            throw OperatingSystem.IsWindows() ? Kernel32.Failure(number) : Errno.Failure(number);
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
            return process.ExitCode == WindowsControlCExit ? EndedByInterrupt : process.ExitCode;
        }
    }

    public override void Terminate() => process.Kill(entireProcessTree: OperatingSystem.IsWindows());
}
