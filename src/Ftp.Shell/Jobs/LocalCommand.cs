using System.Text.RegularExpressions;
using Ftp.Cli;
using Ftp.Platform.Processes;
using Ftp.Platform.Windows;

namespace Ftp.Shell.Jobs;

/// <summary>Shell text that is run for a file. The name is an argument, and never becomes part of the text.</summary>
internal sealed partial class LocalCommand
{
    private readonly string script;

    public LocalCommand(string text)
    {
        text = text.TrimEnd();
        var placesName = LocalShell.IsPosix
            ? Parameter().IsMatch(Quoted().Replace(text, found => found.Value[0] == '"' ? found.Value : ""))
            : CmdScript.HasArguments(text);
        // There the name, which the server chose, would itself be run.
        if (!placesName && OpenEnd().IsMatch(text))
            throw Failure.Usage("--run needs a command that a file's name can follow, or one that uses \"$1\"");
        script = placesName ? text : $"{text} \"$@\"";
    }

    /// <summary>Fails unless the command succeeds.</summary>
    public Task ProcessAsync(string file, CancellationToken cancel)
    {
        // A dash must not make the name an option.
        var argument = file.StartsWith('-') ? Path.Join(".", file) : file;
        // The client's input may be its script, which the command must not eat.
        var status = Failure.Naming(LocalShell.Program, () => LocalShell.StartWithoutInput(script, argument).Wait());
        cancel.ThrowIfCancellationRequested();
        return status == 0
            ? Task.CompletedTask
            : throw Failure.Local(file, $"the command ended with status {status}, so the remote file stays");
    }

    [GeneratedRegex(@"\$\{?[1@*]")]
    private static partial Regex Parameter();

    // The $1 in awk '{ print $1 }' is not the shell's.
    [GeneratedRegex("""\\.|'[^']*'|"(\\.|[^"\\])*["]""")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"(^|(?<!\\)[;&|\n])\s*$")]
    private static partial Regex OpenEnd();
}
