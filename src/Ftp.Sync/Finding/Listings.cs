using Ftp.Sync.Arguments;
using Ftp.Sync.Output;
using Ftp.Transfers;

namespace Ftp.Sync.Finding;

/// <summary>The entries of one folder on one side.</summary>
internal sealed class Listing(DirectoryListing listing)
{
    // A part belongs to a transfer that is under way or was cut short.
    private readonly List<FileEntry> entries = [.. listing.Entries
        .Concat(listing.UnusableNames.Select(unusable => new FileEntry(unusable.Name)))
        .Where(entry => StorePath.IsSafeName(entry.Name) && !StorePath.IsPart(entry.Name))];

    // A shell may hand over thousands of plain names, and each must not cost a pass over the folder.
    private ILookup<string, FileEntry>? byName;

    public static Listing Empty => new(new DirectoryListing([]));

    /// <summary>Why a name in it cannot be used, if it cannot.</summary>
    public string? ObstacleTo(string? name) =>
        listing.UnusableNames.FirstOrDefault(unusable => unusable.Name == name).Reason;

    public IEnumerable<FileEntry> Matching(string pattern, LetterCase letters)
    {
        byName ??= entries.ToLookup(entry => Names.Remote(entry.Name, LetterCase.Ignore));
        return (Names.IsPattern(pattern) ? entries : byName[Names.Remote(pattern, LetterCase.Ignore)])
            .Where(entry => Names.Matches(pattern, entry.Name, letters));
    }
}

/// <summary>Lists each folder once. One that cannot be listed whole is reported once, and is null.</summary>
internal sealed class FolderListings(LocalStore local, IFileStore? remote, Report report, CancellationToken cancel)
{
    private readonly Dictionary<(IFileStore, string), Listing?> known = [];

    /// <summary>The remote folders in which an upload has left a part.</summary>
    public List<string> RemoteFoldersWithParts { get; } = [];

    public Task<Listing?> LocalAsync(string folder) => OfAsync(local, folder, folder);

    public Task<Listing?> RemoteAsync(string folder) =>
        OfAsync(remote!, folder == "" ? "." : folder, report.InFull(folder));

    private async Task<Listing?> OfAsync(IFileStore store, string folder, string shown) =>
        known.TryGetValue((store, folder), out var listing)
            ? listing
            : known[(store, folder)] = await ReadAsync(store, folder, shown);

    private async Task<Listing?> ReadAsync(IFileStore store, string folder, string shown)
    {
        var side = store == local ? "local" : "remote";
        report.Say(Level.Matching, $"looking in {side} {shown}");
        DirectoryListing listing;
        try
        {
            listing = await store.ListAsync(folder, cancel);
        }
        catch (StoreException failure) when (failure.Kind is not (StoreError.ConnectionLost or StoreError.Security))
        {
            report.Fail(failure.At(shown));
            return null;
        }
        foreach (var flaw in (listing with { UnusableNames = [] }).Flaws(store, shown))
            report.Fail(flaw);
        // A file that the listing lost would pass for a missing one, and be overwritten whatever its date.
        if (listing.Problems.Count > 0)
            return null;
        foreach (var entry in listing.Entries.Where(_ => report.Shows(Level.Everything)))
        {
            report.Say(Level.Everything,
                $"{side} {entry.Kind.ToString().ToLowerInvariant()} {StorePath.Join(shown, entry.Name)}");
        }

        if (store != local && listing.Entries.Any(entry => StorePath.IsPart(entry.Name)))
            RemoteFoldersWithParts.Add(folder);
        return new Listing(listing);
    }
}
