namespace Ftp.Transfers.Collecting;

/// <summary>All that a store tells about one version of a file. Another version differs in some of it.</summary>
internal sealed record FileVersion(FileEntry Entry, Checksum? Checksum)
{
    /// <summary>Null if the file is not there.</summary>
    public static async Task<FileVersion?> AtAsync(
        IFileStore store, string path, bool withChecksum, CancellationToken cancel)
    {
        if (await store.StatAsync(path, cancel) is not { } entry)
            return null;
        Checksum? checksum = null;
        try
        {
            checksum = withChecksum ? await store.GetChecksumAsync(path, entry.Size, cancel) : null;
        }
        catch (StoreException failure) when (failure.IsRefusal)
        {
            // Servers decline to read big files for a checksum.
        }
        return entry.Size is not null || entry.Modified is not null || checksum is not null
            ? new FileVersion(entry, checksum)
            : throw store.Failure(path, "it stays, as the server tells neither its size nor its time");
    }

    public async Task<bool> IsAtAsync(IFileStore store, string path, CancellationToken cancel) =>
        await AtAsync(store, path, Checksum is not null, cancel) is { } now && Matches(now);

    public bool Matches(FileVersion other) => !Entry.Contradicts(other.Entry) && Checksum == other.Checksum;
}
