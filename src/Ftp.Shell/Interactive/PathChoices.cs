using Ftp.Platform.Files;
using Ftp.Platform.Processes;
using Ftp.Shell.Lines;
using Ftp.Terminal;

namespace Ftp.Shell.Interactive;

/// <summary>Completes a path, and spells each name so that it stands for that file and for nothing else.</summary>
internal sealed class PathChoices(string typed)
{
    /// <summary>The part up to the last slash, which names the folder to look in.</summary>
    public string Folder { get; } = typed[..(typed.LastIndexOfAny(['/', Path.DirectorySeparatorChar]) + 1)];

    public bool FoldersOnly { get; init; }

    /// <summary>The local shell will read the word.</summary>
    public bool IsForShell { get; init; }

    /// <summary>The command takes the word as a pattern, to which "a[1]" would mean a1.</summary>
    public bool IsPattern { get; init; }

    public StringComparison Comparison { get; init; } = StringComparison.Ordinal;

    private string Stem => typed[Folder.Length..];

    // A name with a control character is left out: it could not be typed, and must not reach the terminal.
    public IEnumerable<Choice> Among(IEnumerable<(string Name, bool IsFolder)> entries) => entries
        .Concat(Stem == ".." ? [("..", true)] : [])
        .Where(entry => (entry.IsFolder || !FoldersOnly) && Fits(entry.Name) && !entry.Name.Any(char.IsControl))
        .Select(entry => entry.IsFolder
            ? new Choice(Quote(entry.Name + "/"), Printable.Escape(entry.Name + "/"), IsFinal: false)
            : new Choice(Quote(Literal(entry.Name)), Printable.Escape(entry.Name), IsFinal: true));

    private static bool IsPlainToShell(char c) =>
        !char.IsAscii(c) || char.IsLetterOrDigit(c) || "/._-+,:@%".Contains(c);

    private bool Fits(string name) => Stem == ""
        ? !name.StartsWith('.')
        : name.StartsWith(Stem, Comparison) || Literal(name).StartsWith(Stem, Comparison);

    private string Literal(string name) => IsPattern && Wildcard.IsPattern(name)
        ? string.Concat(name.Select(c => c is '*' or '?' or '[' or '\\' ? $"[{c}]" : $"{c}"))
        : name;

    private string Quote(string name)
    {
        // At the start of a word, these mean a command, an option and a home folder.
        var path = Folder == "" && name is ['|' or '-' or '~', ..] ? $"./{name}" : Folder + name;
        // cmd.exe takes a slash for an option, and has only double quotes.
        if (IsForShell && !LocalShell.IsPosix)
            return (LocalNames.WithSlashes(path).All(IsPlainToShell) ? path : $"\"{path}\"").Replace('/', '\\');
        return IsForShell
            ? string.Concat(path.Select((c, i) => IsPlainToShell(c) || (i, c) == (0, '~') ? $"{c}" : $"\\{c}"))
            : Words.Quote(path);
    }
}
