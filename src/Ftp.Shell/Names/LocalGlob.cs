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
    public List<string> Expand(string word) => !settings.Globbing || disk.Exists(word)
        ? [word]
        : [.. Wildcard.ExpandBraces(word).Select(WithHome).SelectMany(MatchesOrItself)];

    /// <summary>The same rules, for a job that has its own folder and settings.</summary>
    public LocalGlob For(Disk pinned, ShellSettings snapshot) => new(pinned, folders, snapshot);

    /// <summary>For a command that reads one file.</summary>
    public string First(string word) => Expand(word)[0];

    /// <summary>
    /// For a file to write. Brackets and braces are common in names, and must not pick another file to overwrite.
    /// </summary>
    public string Destination(string word) =>
        word.AsSpan().ContainsAny('*', '?') ? First(word) : settings.Globbing ? WithHome(word) : word;

    public string WithHome(string word)
    {
        if (!word.StartsWith('~'))
            return word;
        var name = word[1..].Split('/')[0];
        var home = name.Length == 0 ? folders.Home : OperatingSystem.IsLinux() ? UserDatabase.Find(name)?.Home : null;
        return home is null ? word : home + word[(1 + name.Length)..];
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

    private List<string> Names(string folder, string pattern)
    {
        if (!disk.IsFolder(folder.Length == 0 ? "." : folder))
            return [];
        try
        {
            return [.. disk.NamesIn(folder.Length == 0 ? "." : folder)
                .Where(name => Wildcard.MatchesName(pattern, name)).Order(StringComparer.Ordinal)];
        }
        catch (Exception failure) when (Errno.IsOfFiles(failure))
        {
            // A folder that cannot be read is not an empty one.
            throw Failure.Local(folder + pattern, failure);
        }
    }
}
