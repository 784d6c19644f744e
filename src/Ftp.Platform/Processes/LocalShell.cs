using Ftp.Platform.Windows;

namespace Ftp.Platform.Processes;

/// <summary>
/// Runs the user's commands through /bin/sh or %COMSPEC%. Arguments may come from a server: the text names them as
/// $1 and up on every system, and they are never read as part of it.
/// </summary>
internal static class LocalShell
{
    public static string Program => OperatingSystem.IsWindows()
        ? Environment.GetEnvironmentVariable("COMSPEC") is [_, ..] named
            ? named
            : Path.Join(Environment.SystemDirectory, "cmd.exe")
        : "/bin/sh";

    public static string DefaultEditor => OperatingSystem.IsWindows() ? "notepad" : "vi";

    /// <summary>Whether single quotes and backslashes quote, and %1 is plain text.</summary>
    public static bool IsPosix => !OperatingSystem.IsWindows();

    public static ChildProcess Start(string script, ChildPipe pipe = ChildPipe.None, params string[] arguments) =>
        OperatingSystem.IsWindows()
            ? StartCmd(script, pipe, arguments)
            : ChildProcess.Start([Program, "-c", script, "sh", .. arguments], pipe);

    /// <summary>The same, for a command that is to find its input empty.</summary>
    public static ChildProcess StartWithoutInput(string script, params string[] arguments) => IsPosix
        ? Start($"exec </dev/null; {script}", ChildPipe.None, arguments)
        : Start(script, ChildPipe.ToInput, arguments);

    /// <summary>The same text, where an argument stays one word even without quotes around it.</summary>
    public static string WithWholeArguments(string script) => IsPosix ? $"IFS=; set -f; {script}" : script;

    /// <summary>Runs a line in the shell that the user has chosen, or with no line starts that shell.</summary>
    public static ChildProcess StartForUser(string? shell, string line)
    {
        if (OperatingSystem.IsWindows())
            return line == "" ? ChildProcess.Start([Program]) : StartCmd(line, ChildPipe.None, []);
        return ChildProcess.Start(line == "" ? [shell ?? Program] : [shell ?? Program, "-c", line]);
    }

    /// <summary>Starts ls, or on Windows dir.</summary>
    public static ChildProcess StartListing(IReadOnlyList<string> words)
    {
        if (!OperatingSystem.IsWindows())
            return ChildProcess.Start(["ls", .. words]);
        var (options, paths) = (words.Where(IsOption), words.Where(word => !IsOption(word)).ToList());
        var script = string.Join(' ', ["dir", .. options, .. paths.Select((_, i) => $"${{{i + 1}}}")]);
        return StartCmd(script, ChildPipe.None, [.. paths.Select(path => path.Replace('/', '\\'))]);

        static bool IsOption(string word) => word is ['/', _, ..] && word.Length < 6
            && word.Skip(1).All(c => char.IsAsciiLetter(c) || c is ':' or '-');
    }

    private static PortableProcess StartCmd(string script, ChildPipe pipe, string[] arguments)
    {
        Dictionary<string, string> variables = [];
        if (arguments.Length > 0)
        {
            // Where files are handed to a command, one of them must not be able to pass for that command.
            variables["NoDefaultCurrentDirectoryInExePath"] = "1";
            script = CmdScript.WithArguments(script);
        }
        foreach (var (index, argument) in arguments.Index())
        {
            if (!CmdScript.IsInert(argument, Environment.GetEnvironmentVariable))
                throw new IOException($"it would read the name {argument} as more than text");
            variables[CmdScript.VariableFor(index + 1)] = argument;
        }
        return new PortableProcess(Program, $"/d /v:off /s /c \"{script}\"", pipe, variables);
    }
}
