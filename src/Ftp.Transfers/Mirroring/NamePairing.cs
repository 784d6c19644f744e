using System.Globalization;
using System.Text;
using Ftp.Transfers.Finding;
using Ftp.Transfers.Scheduling;

namespace Ftp.Transfers.Mirroring;

/// <summary>
/// Finds each source entry its twin in the target. A target may ignore case, rewrite names or take them for patterns,
/// so where a name that seems free resembles another, the target is asked.
/// </summary>
internal sealed class NamePairing(JobContext job)
{
    /// <summary>Some names were held back until the one that they resemble is there to be asked about.</summary>
    public bool HasHeldBack { get; private set; }

    public bool MayHoldBack { get; init; } = true;

    /// <summary>A file that the listing hid must not pass for a missing one, and be overwritten.</summary>
    public bool AsksAboutEveryFile { get; init; }

    /// <summary>The same for any two names that some store might take for one.</summary>
    public static string Fold(string name)
    {
        var folded = new StringBuilder();
        foreach (var c in name.TrimEnd('.', ' '))
        {
            if (char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark && folded.Length > 0)
                folded[^1] = '?';
            else
                folded.Append(char.IsAsciiLetterOrDigit(c) || c == '.' ? char.ToUpperInvariant(c) : '?');
        }
        return folded.ToString();
    }

    /// <summary>The source's names in order, and then those that only the target has.</summary>
    public async Task<List<Pair>> PairAsync(IFileStore store, FolderListing listing, CancellationToken cancel)
    {
        Dictionary<string, FileEntry> extra = [];
        listing.Target.ForEach(entry => extra.TryAdd(entry.Name, entry));
        HashSet<string> names = [];
        List<Pair> pairs = [];
        foreach (var entry in listing.Source.Where(entry => !StorePath.IsPart(entry.Name)))
        {
            var name = store.Spell(entry.Name);
            if (names.Add(name))
                pairs.Add(new Pair(name, entry, extra.Remove(name, out var twin) ? twin : null));
            else
                job.Fail(store.Failure(PathOf(name), "another entry has the same local name"));
        }
        if (pairs.Exists(pair => pair.Target is null))
            await SettleNewNamesAsync();
        if (AsksAboutEveryFile && listing.Folder.HasTarget && !store.Capabilities.IsLocal)
            await FindHiddenFilesAsync();
        // A part on both sides is neither copied nor deleted.
        foreach (var part in listing.Source.Where(entry => StorePath.IsPart(entry.Name)))
            extra.Remove(part.Name);
        pairs.AddRange(extra.Values.OrderBy(entry => entry.Name, StringComparer.Ordinal)
            .Select(entry => new Pair(entry.Name, null, entry)));
        return pairs;

        string PathOf(string name) => StorePath.Join(listing.Folder.Target, name);

        async Task FindHiddenFilesAsync()
        {
            var missing = Enumerable.Range(0, pairs.Count)
                .Where(i => pairs[i] is { Source.Kind: EntryKind.File, Target: null }).ToList();
            var found = await store.StatFilesAsync(missing.ConvertAll(i => PathOf(pairs[i].Name)), cancel);
            foreach (var (i, file) in missing.Zip(found))
                pairs[i] = pairs[i] with { Target = file };
        }

        async Task SettleNewNamesAsync()
        {
            var lookAlikes = extra.Values.ToLookup(entry => Fold(entry.Name));
            var taken = listing.Target.Select(entry => Plain(entry.Name)).ToHashSet();
            HashSet<string> fresh = [];
            List<Pair> settled = [];
            foreach (var pair in pairs)
            {
                var candidates = pair.Target is null && lookAlikes.Count > 0 ? lookAlikes[Fold(pair.Name)] : [];
                var isSuspect = pair.Target is null && listing.Folder.HasTarget
                    && (candidates.Any() || taken.Contains(Plain(pair.Name)) || Wildcard.IsPattern(pair.Name));
                if (isSuspect && await FindAsync(store, PathOf(pair.Name), cancel) is { } found)
                {
                    if (candidates.Where(entry => Agree(entry, found)).ToList() is [var twin]
                        && await AreOneAsync(store, PathOf(pair.Name), PathOf(twin.Name), found, cancel)
                        && extra.Remove(twin.Name))
                    {
                        settled.Add(pair with { Name = twin.Name, Target = twin });
                    }
                    else
                    {
                        job.Fail(store.Failure(PathOf(pair.Name), "the name leads to an entry of another name"));
                    }
                }
                else if (pair.Target is null && !fresh.Add(Plain(pair.Name)) && MayHoldBack)
                {
                    HasHeldBack = true;
                }
                else
                {
                    settled.Add(pair);
                }
            }
            pairs = settled;
        }
    }

    private static string Plain(string name) => name.TrimEnd('.', ' ').ToUpperInvariant();

    private static bool Agree(FileEntry listed, FileEntry found) =>
        listed.Kind != EntryKind.File || found.Size is null || listed.Size is null || listed.Size == found.Size;

    // The listing may have hidden the name, and shown another that only looks like it.
    private static async Task<bool> AreOneAsync(
        IFileStore store, string path, string other, FileEntry found, CancellationToken cancel)
    {
        if (found.Kind != EntryKind.Directory)
            return (await store.StatFileAsync(other, cancel))?.Contradicts(found) == false;
        return await store.IsDirectoryAsync(other, cancel) && (await store.ListAsync(path, cancel)).Entries
            .SequenceEqual((await store.ListAsync(other, cancel)).Entries);
    }

    // Not through a listing, which would only show the other spelling again.
    private static async Task<FileEntry?> FindAsync(IFileStore store, string path, CancellationToken cancel) =>
        await store.StatFileAsync(path, cancel)
        ?? (await store.IsDirectoryAsync(path, cancel) ? new FileEntry("", EntryKind.Directory) : null);
}
