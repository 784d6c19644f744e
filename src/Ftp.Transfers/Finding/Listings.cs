namespace Ftp.Transfers;

/// <summary>What is wrong with a listing.</summary>
public static class Listings
{
    /// <summary>Why a listing cannot be taken for the whole directory, and which of its names cannot be used.</summary>
    public static IEnumerable<StoreException> Flaws(this DirectoryListing listing, IFileStore store, string directory)
    {
        foreach (var problem in listing.Problems)
            yield return new StoreException(StoreError.Refused, problem) { IsLocal = store.Capabilities.IsLocal };
        foreach (var (name, reason) in listing.UnusableNames)
            yield return store.Failure(StorePath.Join(directory, name), reason);
        foreach (var entry in listing.Entries.Where(entry => !StorePath.IsSafeName(entry.Name)))
            yield return NotAName(entry.Name, directory);
    }

    internal static StoreException NotAName(string name, string directory) =>
        new(StoreError.Refused, $"left out {name} in {directory}: a name must not be a path");
}
