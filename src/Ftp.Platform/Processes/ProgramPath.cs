namespace Ftp.Platform.Processes;

/// <summary>Finds programs and libraries. Windows would look in the current folder too, where downloads land.</summary>
internal static class ProgramPath
{
    /// <summary>The folders of PATH that do not depend on the current one.</summary>
    public static IEnumerable<string> Folders => Entries.Where(Path.IsPathFullyQualified);

    private static IEnumerable<string> Entries =>
        (Environment.GetEnvironmentVariable("PATH") ?? "/usr/bin").Split(Path.PathSeparator).Select(f => f.Trim('"'));

    /// <summary>The file that a program's name stands for.</summary>
    /// <exception cref="IOException">There is none.</exception>
    public static string Find(string program)
    {
        var isPath = program.AsSpan().ContainsAny('/', Path.DirectorySeparatorChar);
        var name = OperatingSystem.IsWindows() && !Path.HasExtension(program) ? $"{program}.exe" : program;
        var folders = isPath ? [""] : OperatingSystem.IsWindows() ? Folders : Entries;
        return folders.Select(folder => Path.Join(folder, name)).FirstOrDefault(File.Exists)
            ?? throw Errno.Failure(Errno.NoSuchFile);
    }
}
