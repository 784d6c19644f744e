using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Platform;
using Ftp.Platform.Files;
using Ftp.Shell.Lines;
using Ftp.Shell.Macros;
using Ftp.Shell.Names;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Terminal;
using Ftp.Transfers;

namespace Ftp.Shell.Interactive;

/// <summary>What Tab offers, by the kind of argument that the command table has at the cursor.</summary>
internal sealed class Completions(
    Disk disk, CommandTable table, OptionTable options, MacroTable macros, Credentials credentials,
    LocalGlob glob, RemoteNames remote, ShellSettings settings, Bookmarks bookmarks)
{
    public Completion Complete(string line, CancellationToken cancel)
    {
        var words = Words.Split(line);
        var isInWord = words is [.., var last] && last.End == line.Length && words is not [{ Text: "!" or "$" }];
        var (start, typed) = isInWord ? (words[^1].Start, words[^1].Text) : (line.Length, "");
        var before = words.SkipLast(isInWord ? 1 : 0).Select(word => word.Text).ToArray();
        try
        {
            return new Completion(start, [.. Choices(before, typed, onProxy: false, cancel)
                .DistinctBy(choice => choice.Insert).OrderBy(choice => choice.Display, StringComparer.Ordinal)]);
        }
        catch (Exception failure) when (Failure.IsExpected(failure))
        {
            return new Completion(start, []);
        }
    }

    private static IEnumerable<Choice> Among(IEnumerable<string> words, string typed) => words
        .Where(word => word.StartsWith(typed, StringComparison.Ordinal))
        .Select(word => new Choice(Words.Quote(word), word, IsFinal: true));

    private IEnumerable<Choice> Choices(string[] before, string typed, bool onProxy, CancellationToken cancel)
    {
        if (before.Length == 0)
            return Among(table.Names.Where(name => !onProxy || table.Find(name)!.Has(Traits.Proxy)), typed);
        if (table.Find(before[0].TrimStart('-')) is not { } command)
            return [];
        if (command.Name == "proxy")
            return Choices(before[1..], typed, onProxy: true, cancel);
        if (typed.StartsWith('-') && command.Flags.Count > 0)
            return Among(command.Flags.Select(flag => flag.Name), typed);

        var given = before[1..].Where((word, i) => !command.Flags.Any(flag =>
            flag.Name == word || (flag.Value is not null && flag.Name == before[i]))).ToList();
        var isFlagValue = command.Flags.Any(flag => flag.Value is not null && flag.Name == before[^1]);
        // -R swaps the sides of mirror.
        var position = command.Name == "mirror" && before.Contains("-R") && given.Count < 2
            ? 1 - given.Count
            : given.Count;
        var argument = isFlagValue ? null : command.ArgumentAt(position);
        var paths = new PathChoices(typed)
        {
            FoldersOnly = argument?.Kind is ArgumentKind.LocalFolder or ArgumentKind.RemoteFolder,
            Comparison = LocalSystem.IgnoresCase && argument is { IsRemote: false }
                ? StringComparison.OrdinalIgnoreCase
                : StringComparison.Ordinal,
            IsForShell = command.Name == "!",
            IsPattern = settings.Globbing && command.Name is "mget" or "mreget" or "mdelete" or "rm" or "mv",
        };
        return argument?.Kind switch
        {
            ArgumentKind.Choice => Among(argument.Choices, typed),
            ArgumentKind.Command => Among(table.Names, typed),
            ArgumentKind.Macro => Among(macros.Keys, typed),
            ArgumentKind.Host =>
                Among(bookmarks.All().Select(mark => mark.Name).Concat(credentials.Netrc().Hosts), typed),
            ArgumentKind.Option => Among(options.All.Select(option => option.Name), typed),
            ArgumentKind.OptionValue => Among(options.Find(given[0])?.Choices ?? [], typed),
            ArgumentKind.LocalFile or ArgumentKind.LocalFolder => paths.Among(LocalEntries(paths.Folder)),
            ArgumentKind.RemoteFile or ArgumentKind.RemoteFolder => paths.Among(RemoteEntries(paths, onProxy, cancel)),
            _ => [],
        };
    }

    // Where a folder is wanted, a link is taken for one.
    private IEnumerable<(string Name, bool IsFolder)> RemoteEntries(
        PathChoices paths, bool onProxy, CancellationToken cancel) => remote
        .In(paths.Folder.Length > 1 ? paths.Folder.TrimEnd('/') : paths.Folder, onProxy, cancel)
        .Where(entry => StorePath.IsSafeName(entry.Name))
        .Select(entry => (entry.Name,
            entry.Kind == EntryKind.Directory || (paths.FoldersOnly && entry.Kind == EntryKind.Link)));

    private IEnumerable<(string Name, bool IsFolder)> LocalEntries(string folder) => disk
        .NamesIn(folder == "" ? "." : glob.WithHome(folder))
        .Select(name => (name, disk.IsFolder(glob.WithHome(folder) + name)));
}
