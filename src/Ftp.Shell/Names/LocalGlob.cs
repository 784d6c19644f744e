using Ftp.Cli;
using Ftp.Platform;
using Ftp.Platform.Accounts;
using Ftp.Platform.Files;
using Ftp.Shell.Settings;

namespace Ftp.Shell.Names;

/// <summary>Expands ~, braces and wildcards in local names, while <c>glob</c> is on.</summary>
internal sealed class LocalGlob(Disk disk, UserFolders folders, ShellSettings settings)
{
    /// <summary>
    /// Sorted. A word that names a file as it is stands for that file; one that matches nothing, for itself.
    /// </summary>
    public List<string> Expand(string word)
    {
        word = WithSlashes(word);
        return !settings.Globbing || disk.Exists(word)
            ? [word]
            : [.. Wildcard.ExpandBraces(word).Select(WithHome).SelectMany(MatchesOrItself)];
    }

    /// <summary>Every system takes slashes, so nothing past this class has to know of backslashes.</summary>
    public string WithSlashes(string word) => settings.HasDosPaths ? word.Replace('\\', '/') : word;

    /// <summary>The same rules, for a job that has its own folder and settings.</summary>
    public LocalGlob For(Disk pinned, ShellSettings snapshot) => new(pinned, folders, snapshot);

    /// <summary>For a command that reads one file.</summary>
    public string First(string word) => Expand(word)[0];

    /// <summary>
    /// For a file to write. Brackets and braces are common in names, and must not pick another file to overwrite.
    /// </summary>
    public string Destination(string word) =>
        word.AsSpan().ContainsAny('*', '?') ? First(word) : settings.Globbing ? WithHome(word) : WithSlashes(word);

    public string WithHome(string word)
    {
        word = WithSlashes(word);
        if (!word.StartsWith('~'))
            return word;
        var name = word[1..].Split('/')[0];
        var home = name.Length == 0 ? folders.Home : UserDatabase.Find(name)?.Home;
        return home is null ? word : LocalNames.WithSlashes(home) + word[(1 + name.Length)..];
    }

    private List<string> MatchesOrItself(string pattern) =>
        Wildcard.IsPattern(pattern) && !disk.Exists(pattern) && Match(pattern) is [_, ..] found
            ? found
            : [pattern];

    private List<string> Match(string pattern)
    {
        List<string> found = [""];
        var steps = pattern.Split('/');
        foreach (var (index, step) in steps.Index())
        {
            var slash = index < steps.Length - 1 ? "/" : "";
            found = [.. found.SelectMany(start =>
                (Wildcard.IsPattern(step) ? Names(start, step) : [step]).Select(name => start + name + slash))];
        }
        // A garbled name is kept, to be reported.
        return found.FindAll(path => disk.Exists(path) || path.Contains('\uFFFD'));
    }

    // DOS ignores case, and takes *.* for every name.
    private bool Matches(string pattern, string name) => !settings.HasDosPaths
        ? Wildcard.MatchesName(pattern, name)
        : Wildcard.MatchesName(pattern == "*.*" ? "*" : pattern.ToUpperInvariant(), name.ToUpperInvariant());

    private List<string> Names(string folder, string pattern)
    {
        if (!disk.IsFolder(folder.Length == 0 ? "." : folder))
            return [];
        try
        {
            return [.. disk.NamesIn(folder.Length == 0 ? "." : folder)
                .Where(name => Matches(pattern, name)).Order(StringComparer.Ordinal)];
        }
        catch (Exception failure) when (Errno.IsOfFiles(failure))
        {
            // A folder that cannot be read is not an empty one.
            throw Failure.Local(folder + pattern, failure);
        }
    }
}
