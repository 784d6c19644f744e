using Ftp.Platform.Files;

namespace Ftp.Transfers;

/// <summary>What can be done with any store.</summary>
public static class FileStoreExtensions
{
    /// <summary>The same store, with its queries and changes tried again after a transient failure.</summary>
    public static IFileStore WithRetries(this IFileStore store, RetryPolicy policy) =>
        store is LocalStore ? store : new RetryingStore(store.WithoutRetries(), policy);

    /// <summary>Creates a directory and those above it, as far as they are missing. Returns the last reply.</summary>
    public static async Task<string?> CreateDirectoriesAsync(
        this IFileStore store, string path, CancellationToken cancel)
    {
        if (await store.IsDirectoryAsync(path, cancel))
            return null;
        path = store is LocalStore ? LocalNames.WithSlashes(path) : path;
        if (StorePath.Parent(path.TrimEnd('/')) is not ("." or "/") and var parent)
            await store.CreateDirectoriesAsync(parent, cancel);
        try
        {
            return await store.CreateDirectoryAsync(path, cancel);
        }
        catch (StoreException failure) when (failure.IsRefusal)
        {
            // Someone else has just made it, or it is "a/..", which exists now that "a" does.
            if (await store.IsDirectoryAsync(path, cancel))
                return null;
            throw;
        }
    }

    /// <summary>The exact size and time of a file, as far as the store tells them without a listing.</summary>
    public static async Task<FileEntry?> StatFileAsync(this IFileStore store, string path, CancellationToken cancel) =>
        (await store.StatFilesAsync([path], cancel))[0];

    /// <summary>Waits for an operation. False if the store refuses it.</summary>
    public static async Task<bool> SucceedsAsync(this Task operation)
    {
        try
        {
            await operation;
            return true;
        }
        catch (StoreException failure) when (failure.IsRefusal)
        {
            return false;
        }
    }

    internal static IFileStore WithoutRetries(this IFileStore store) => (store as RetryingStore)?.Inner ?? store;

    /// <summary>A name from another store, as this one can spell it.</summary>
    internal static string Spell(this IFileStore store, string name) =>
        store is LocalStore ? StorePath.ToLocalName(name) : name;

    /// <summary>The first of the path, PATH.1, PATH.2 and so on that is free.</summary>
    internal static async Task<string> FreeNameAsync(this IFileStore store, string path, CancellationToken cancel)
    {
        const int MostNamesakes = 100_000;
        if (await store.StatAsync(path, cancel) is null)
            return path;
        // A name that comes every day has many numbers, so one listing saves asking for each.
        var taken = (await store.ListAsync(StorePath.Parent(path), cancel)).Entries.Select(e => e.Name).ToHashSet();
        foreach (var variant in StorePath.Numbered(path, MostNamesakes).Skip(1))
        {
            if (!taken.Contains(StorePath.Name(variant)) && await store.StatAsync(variant, cancel) is null)
                return variant;
        }
        throw store.Failure(path, "no unique name is left");
    }

    internal static StoreException Failure(
        this IFileStore store, string path, string reason, StoreError kind = StoreError.Refused) =>
        new(kind, $"{path}: {reason}") { IsLocal = store.Capabilities.IsLocal };
}
