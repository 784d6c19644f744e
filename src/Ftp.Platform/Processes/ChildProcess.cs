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
        if (OperatingSystem.IsWindows())
            return new PortableProcess(command, ChildPipe.All, variables);
        var folders = command[0].Contains('/')
            ? [""]
            : (Environment.GetEnvironmentVariable("PATH") ?? "/usr/bin").Split(':');
        if (!Array.Exists(folders, folder => File.Exists(Path.Join(folder, command[0]))))
            throw Errno.Failure(Errno.NoSuchFile);
        // posix_spawn cannot have a signal ignored.
        string[] shielded = ["/bin/sh", "-c", "trap '' INT QUIT; exec \"$@\"", "sh", .. command];
        return OperatingSystem.IsLinux()
            ? new SpawnedProcess(shielded, variables)
            : new PortableProcess(shielded, ChildPipe.All, variables);
    }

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
