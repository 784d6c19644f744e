namespace Ftp.Platform.Processes;

/// <summary>Which of a child's streams is a pipe to us. It inherits the others.</summary>
internal enum ChildPipe
{
    None,
    ToInput,
    FromOutput,
}

/// <summary>A running program.</summary>
internal abstract class ChildProcess
{
    /// <summary>Our end of the pipe that was asked for.</summary>
    public abstract Stream Pipe { get; }

    /// <summary>Starts a program, found through PATH. The arguments reach it as they are.</summary>
    public static ChildProcess Start(IReadOnlyList<string> command, ChildPipe pipe = ChildPipe.None) =>
        OperatingSystem.IsLinux() ? new SpawnedProcess(command, pipe) : new PortableProcess(command, pipe);

    /// <summary>Runs shell text. Further arguments arrive as "$@" and are never read as shell text.</summary>
    public static ChildProcess StartShell(string script, ChildPipe pipe = ChildPipe.None, params string[] arguments) =>
        Start(OperatingSystem.IsWindows()
            ? ["cmd.exe", "/c", script, .. arguments]
            : ["/bin/sh", "-c", script, "sh", .. arguments], pipe);

    /// <summary>Closes the pipe and waits. Returns the exit status, or 128 plus the signal that ended it.</summary>
    public abstract int Wait();

    /// <summary>Asks the program to end. It must still be waited for.</summary>
    public abstract void Terminate();
}
