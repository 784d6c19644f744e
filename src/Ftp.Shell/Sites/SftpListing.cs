using System.Globalization;
using Ftp.Cli;
using Ftp.Sftp;
using Ftp.Transfers;
using Row = (Ftp.Transfers.FileEntry Entry, string Line);

namespace Ftp.Shell.Sites;

/// <summary>
/// What an FTP server makes of LIST, NLST and MLSD, which over SFTP is left to the client: patterns, sorting, and the
/// options -a, -A, -d, -l, -r, -t, -R and -S. Other options are ignored, as servers ignore them.
/// </summary>
internal sealed class SftpListing
{
    private const int MostDepth = 100;

    private readonly SftpStore store;
    private readonly string verb, options = "", path;
    private readonly CancellationToken cancel;
    private readonly List<string> lines = [];
    private readonly List<StoreException> failures = [];

    public SftpListing(SftpStore store, string verb, string argument, CancellationToken cancel)
    {
        (this.store, this.verb, path, this.cancel) = (store, verb, argument, cancel);
        while (verb != "MLSD" && path is ['-', _, ..])
        {
            var words = path.Split(' ', 2);
            (options, path) = (options + words[0], words.ElementAtOrDefault(1) ?? "");
        }
    }

    private bool IsLong => verb == "LIST" || Has('l');

    public async Task<ListingLines> RunAsync()
    {
        var named = path == "" ? null : await store.StatAsync(path, cancel);
        if (path == "" || (named is { Kind: EntryKind.Directory } && !Has('d')))
            await AddFolderAsync(path, depth: 0);
        else if (named is not null)
            Add([(named with { Name = path }, await LineOfAsync(named))], folder: "");
        else
            await AddMatchesAsync();
        return new ListingLines(lines, "226 Transfer complete.") { Failures = failures };
    }

    private static string Facts(FileEntry entry)
    {
        var type = entry.Kind switch
        {
            EntryKind.File => "file",
            EntryKind.Directory => "dir",
            EntryKind.Link => "OS.unix=symlink",
            _ => "OS.unix=special",
        };
        return $"type={type};"
            + (entry.Size is { } size ? $"size={size};" : "")
            + (entry.Modified is { } time ? $"modify={time:yyyyMMddHHmmss};" : "")
            + (entry.Mode is { } mode ? $"UNIX.mode={Convert.ToString((int)mode, 8).PadLeft(4, '0')};" : "")
            + $" {entry.Name}";
    }

    // For an entry that the server has given no line.
    private static string LongLine(FileEntry entry)
    {
        var kind = entry.Kind switch { EntryKind.Directory => 'd', EntryKind.Link => 'l', _ => '-' };
        var mode = string.Concat("rwxrwxrwx".Select((c, i) => ((int)(entry.Mode ?? 0) & (0x100 >> i)) != 0 ? c : '-'));
        var date = (entry.Modified ?? DateTimeOffset.UnixEpoch).ToString("MMM dd  yyyy", CultureInfo.InvariantCulture);
        var owners = $"{entry.Owner ?? "-",-8} {entry.Group ?? "-",-8}";
        return $"{kind}{mode}    1 {owners} {entry.Size ?? 0,8} {date} {entry.Name}";
    }

    // The same row under its path.
    private static Row Within(string folder, Row row)
    {
        var name = folder is "" or "." ? row.Entry.Name : StorePath.Join(folder, row.Entry.Name);
        var endsInName = row.Line.EndsWith($" {row.Entry.Name}", StringComparison.Ordinal);
        return (row.Entry with { Name = name }, endsInName ? row.Line[..^row.Entry.Name.Length] + name : row.Line);
    }

    private bool Has(char option) => options.Contains(option);

    private async Task AddFolderAsync(string folder, int depth)
    {
        var showsHidden = verb == "MLSD" || Has('a') || Has('A');
        var rows = (await store.ListLinesAsync(folder == "" ? "." : folder, cancel))
            .Where(row => showsHidden || !row.Entry.Name.StartsWith('.')).ToList();
        Add(rows, IsLong || verb == "MLSD" ? "" : folder);
        if (!Has('R'))
            return;
        foreach (var (entry, _) in Sorted(rows).Where(row => row.Entry.Kind == EntryKind.Directory))
        {
            var below = StorePath.Join(folder, entry.Name);
            try
            {
                if (depth == MostDepth || !StorePath.IsSafeName(entry.Name))
                    throw Failure.Remote($"{below}: more than {MostDepth} folders deep, or not a folder's name");
                if (IsLong)
                    lines.AddRange("", $"{below.ReplaceLineEndings("?")}:");
                await AddFolderAsync(below, depth + 1);
            }
            catch (StoreException refusal) when (refusal.IsRefusal)
            {
                failures.Add(refusal);
            }
        }
    }

    private async Task AddMatchesAsync()
    {
        var glob = new Glob(store, failures.Add) { IncludesDirectories = true };
        var matches = Wildcard.IsPattern(path) || path.Contains('{') ? await glob.ListAsync([path], cancel) : [];
        if (matches.Count == 0)
            throw new StoreException(StoreError.NotFound, $"{path}: No such file");
        var folders = matches.GroupBy(match => StorePath.Parent(match.Path));
        foreach (var folder in folders.OrderBy(folder => folder.Key, StringComparer.Ordinal))
        {
            var names = folder.Select(match => match.Entry.Name).ToHashSet();
            var rows = IsLong
                ? (await store.ListLinesAsync(folder.Key, cancel)).Where(row => names.Contains(row.Entry.Name))
                : folder.Select(match => (match.Entry, ""));
            Add(rows, folder.Key);
        }
    }

    // Only a listing has the server's line, and a drop folder may allow none.
    private async Task<string> LineOfAsync(FileEntry file)
    {
        var folder = StorePath.Parent(path);
        var listing = IsLong ? store.ListLinesAsync(folder, cancel) : null;
        return listing is not null && await listing.SucceedsAsync()
            ? (await listing).Where(row => row.Entry.Name == file.Name)
                .Select(row => Within(folder, row).Line).FirstOrDefault("")
            : "";
    }

    private IEnumerable<Row> Sorted(IEnumerable<Row> rows)
    {
        var sorted = rows
            .OrderByDescending(row => Has('t') ? row.Entry.Modified?.UtcTicks : Has('S') ? row.Entry.Size : 0)
            .ThenBy(row => row.Entry.Name, StringComparer.Ordinal);
        return Has('r') ? sorted.Reverse() : sorted;
    }

    private void Add(IEnumerable<Row> rows, string folder)
    {
        foreach (var (entry, line) in Sorted(rows).Select(row => Within(folder, row)))
        {
            var text = verb == "MLSD" ? Facts(entry) : !IsLong ? entry.Name : line == "" ? LongLine(entry) : line;
            if (IsLong && entry.LinkTarget is { } target && !text.EndsWith($" -> {target}", StringComparison.Ordinal))
                text += $" -> {target}";
            // A name must not pass for a line of its own.
            lines.Add(text.ReplaceLineEndings("?"));
        }
    }
}
