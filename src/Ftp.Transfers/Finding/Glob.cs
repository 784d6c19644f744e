namespace Ftp.Transfers;

/// <summary>
/// Finds the files that a shell pattern stands for. Servers differ in how, and whether, they match, so this matches
/// listings itself, and asks the server only where that might find more. Each directory is listed once.
/// </summary>
/// <param name="store">Where to look.</param>
/// <param name="onFailure">Receives each reason why a match may be missing.</param>
public sealed class Glob(IFileStore store, Action<StoreException> onFailure)
{
    private readonly Dictionary<string, DirectoryListing> listed = [];

    /// <summary>Finds directories too, which are otherwise passed over.</summary>
    public bool IncludesDirectories { get; init; }

    /// <summary>
    /// The matches in the order of the listing. A plain name stands for itself, or for the files of that directory.
    /// </summary>
    public async Task<List<FoundFile>> ExpandAsync(string pattern, CancellationToken cancel)
    {
        await store.ConnectAsync(cancel);
        List<FoundFile> matches = [];
        foreach (var word in Wildcard.ExpandBraces(pattern))
        {
            if (Wildcard.IsPattern(word) || (!store.Capabilities.HasSlashPaths && word.Contains('%')))
                matches.AddRange(await MatchAsync(word, cancel));
            else if (!IncludesDirectories && await IsDirectoryAsync(word, cancel))
                matches.AddRange(await FilesInAsync(word, "*", cancel));
            else
                matches.Add(Unlisted(word));
        }
        return matches;
    }

    /// <summary>Only what a listing shows, so a plain name that is not there stands for nothing.</summary>
    public async Task<List<FoundFile>> ListAsync(IEnumerable<string> patterns, CancellationToken cancel)
    {
        await store.ConnectAsync(cancel);
        List<FoundFile> matches = [];
        foreach (var word in patterns.SelectMany(Wildcard.ExpandBraces))
            matches.AddRange(await MatchAsync(word, cancel));
        return [.. matches.DistinctBy(match => match.Path)];
    }

    private static FoundFile Unlisted(string path) => new(path, new FileEntry(StorePath.Name(path)));

    // As DOS and Windows match.
    private static bool MatchesLoosely(string pattern, string name) =>
        Wildcard.Matches(pattern.ToUpperInvariant(), name.ToUpperInvariant())
        || (pattern.EndsWith(".*", StringComparison.Ordinal) && MatchesLoosely(pattern[..^2], name));

    private async Task<List<FoundFile>> MatchAsync(string pattern, CancellationToken cancel)
    {
        // Only the server knows the rules for its data sets and versions, and whether a backslash separates names.
        var isForServer = !store.Capabilities.HasSlashPaths;
        if (isForServer && await store.MatchAsync(pattern, cancel) is { Count: > 0 } names)
            return [.. names.Select(Unlisted)];
        List<FoundFile> matches = [];
        foreach (var directory in await DirectoriesAsync(StorePath.Parent(pattern), cancel))
            matches.AddRange(await FilesInAsync(directory, StorePath.Name(pattern), cancel));
        if (matches.Count == 0 && !isForServer && pattern.Contains('\\'))
            matches.AddRange(await MatchWithBackslashesAsync(pattern, cancel));
        return matches;
    }

    private async Task<List<FoundFile>> MatchWithBackslashesAsync(string pattern, CancellationToken cancel)
    {
        if (await store.MatchAsync(pattern, cancel) is not { Count: > 0 } paths)
            return [];
        var directory = StorePath.Parent(pattern.Replace('\\', '/'));
        List<FoundFile> matches = [];
        foreach (var name in paths.Select(path => StorePath.Name(path.Replace('\\', '/'))).Where(StorePath.IsSafeName))
        {
            if (!await IsDirectoryAsync(StorePath.Join(directory, name), cancel))
                matches.Add(Unlisted(StorePath.Join(directory, name)));
        }
        return matches;
    }

    private async Task<List<string>> DirectoriesAsync(string pattern, CancellationToken cancel)
    {
        if (!Wildcard.IsPattern(pattern))
            return [pattern];
        List<string> directories = [];
        foreach (var parent in await DirectoriesAsync(StorePath.Parent(pattern), cancel))
        {
            var entries = (await ListOnceAsync(parent, cancel)).Entries
                .Where(entry => entry.Kind == EntryKind.Directory && StorePath.IsSafeName(entry.Name));
            var matching = entries.Where(entry => Matches(StorePath.Name(pattern), entry.Name)).ToList();
            directories.AddRange((matching.Count > 0 ? matching : entries.Where(e => e.Name == StorePath.Name(pattern)))
                .Select(entry => StorePath.Join(parent, entry.Name)));
        }
        return directories;
    }

    private async Task<List<FoundFile>> FilesInAsync(string directory, string pattern, CancellationToken cancel)
    {
        var listing = await ListOnceAsync(directory, cancel);
        foreach (var (name, reason) in listing.UnusableNames.Where(unusable => Matches(pattern, unusable.Name)))
            onFailure(store.Failure(StorePath.Join(directory, name), reason));
        var candidates = listing.Entries
            .Where(entry => entry.Kind is EntryKind.File or EntryKind.Link || IncludesDirectories).ToList();
        // Many servers on Windows call themselves UNIX.
        var serverMatches = candidates.Exists(entry =>
            entry.Name is not ['.', ..] && !Matches(pattern, entry.Name) && MatchesLoosely(pattern, entry.Name))
            ? (await store.MatchAsync(StorePath.Join(directory, pattern), cancel))?.Select(StorePath.Name).ToHashSet()
            : null;
        var matching = candidates.FindAll(entry => Matches(pattern, entry.Name)
            || (serverMatches?.Contains(entry.Name) == true && MatchesLoosely(pattern, entry.Name)));
        List<FoundFile> matches = [];
        // A name may hold the characters of a pattern.
        foreach (var entry in matching.Count > 0 ? matching : candidates.FindAll(entry => entry.Name == pattern))
        {
            var path = StorePath.Join(directory, entry.Name);
            if (!StorePath.IsSafeName(entry.Name))
                onFailure(Listings.NotAName(entry.Name, directory));
            else if (entry.Kind != EntryKind.Link || IncludesDirectories)
                matches.Add(new FoundFile(path, entry));
            else if (!await IsDirectoryAsync(path, cancel))
                matches.Add(Unlisted(path));
        }
        return matches;
    }

    // Bare names stand in for a listing that is denied, or that we cannot read. They may be files or directories.
    private async Task<DirectoryListing> ListOnceAsync(string directory, CancellationToken cancel)
    {
        if (listed.TryGetValue(directory, out var known))
            return known;
        DirectoryListing listing;
        try
        {
            listing = await store.ListAsync(directory, cancel);
            if (listing.HasUnreadableLines && await NamesAsync(directory, listing.Entries, cancel) is { } entries)
                listing = new DirectoryListing(entries);
        }
        catch (StoreException refusal) when (refusal is { IsRefusal: true, Kind: not StoreError.NotFound })
        {
            if (await NamesAsync(directory, [], cancel) is not { } entries
                || (entries.Count == 0 && !await store.IsDirectoryAsync(directory, cancel)))
            {
                throw;
            }
            listing = new DirectoryListing(entries);
        }
        foreach (var problem in listing.Problems)
            onFailure(new StoreException(StoreError.Refused, problem));
        return listed[directory] = listing;
    }

    private async Task<List<FileEntry>?> NamesAsync(
        string directory, IReadOnlyList<FileEntry> known, CancellationToken cancel)
    {
        var byName = known.DistinctBy(entry => entry.Name).ToDictionary(entry => entry.Name);
        return (await store.MatchAsync(directory, cancel))?.Select(StorePath.Name)
            .Where(name => name is not ("" or "." or ".."))
            .Select(name => byName.GetValueOrDefault(name) ?? new FileEntry(name, EntryKind.Link)).ToList();
    }

    // Only a file has a size, which is the cheaper question.
    private async Task<bool> IsDirectoryAsync(string path, CancellationToken cancel) =>
        (await store.StatFileAsync(path, cancel))?.Size is null && await store.IsDirectoryAsync(path, cancel);

    private bool Matches(string pattern, string name) =>
        store.Capabilities.IgnoresCase ? MatchesLoosely(pattern, name) : Wildcard.MatchesName(pattern, name);
}
