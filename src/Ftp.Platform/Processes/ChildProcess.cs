namespace Ftp.Platform.Processes;

/// <summary>Which of a child's streams is a pipe to us. It inherits the others.</summary>
internal enum ChildPipe
{
    None,
    ToInput,
    FromOutput,

    /// <summary>All three, and <see cref="ChildProcess.Pipe"/> is the output.</summary>
    All,
}

/// <summary>A running program.</summary>
internal abstract class ChildProcess
{
    /// <summary>Our end of the pipe that was asked for.</summary>
    public abstract Stream Pipe { get; }

    /// <summary>With <see cref="ChildPipe.All"/>, its standard input. The caller disposes of it.</summary>
    public Stream Input { get; protected init; } = Stream.Null;

    /// <summary>With <see cref="ChildPipe.All"/>, its standard error. The caller disposes of it.</summary>
    public Stream Errors { get; protected init; } = Stream.Null;

    /// <summary>Starts a program, found through PATH. The arguments reach it as they are.</summary>
    public static ChildProcess Start(IReadOnlyList<string> command, ChildPipe pipe = ChildPipe.None) =>
        OperatingSystem.IsLinux() ? new SpawnedProcess(command, pipe) : new PortableProcess(command, pipe);

    /// <summary>
    /// Starts a helper with pipes for all its streams, and with further environment variables. It keeps the terminal,
    /// but the keys that interrupt us leave it running.
    /// </summary>
    public static ChildProcess StartPiped(IReadOnlyList<string> command, IReadOnlyDictionary<string, string> variables)
    {
        var program = ProgramPath.Find(command[0]);
        if (OperatingSystem.IsWindows())
            return new PortableProcess([program, .. command.Skip(1)], ChildPipe.All, variables);
        // posix_spawn cannot have a signal ignored.
        string[] shielded = ["/bin/sh", "-c", "trap '' INT QUIT; exec \"$@\"", "sh", .. command];
        return OperatingSystem.IsLinux()
            ? new SpawnedProcess(shielded, variables)
            : new PortableProcess(shielded, ChildPipe.All, variables);
    }

    /// <summary>Closes the pipe and waits. Returns the exit status, or 128 plus the signal that ended it.</summary>
    public abstract int Wait();

    /// <summary>Asks the program to end. It must still be waited for.</summary>
    public abstract void Terminate();
}
