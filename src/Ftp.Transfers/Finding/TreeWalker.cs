using Ftp.Transfers.Mirroring;
using Ftp.Transfers.Scheduling;

namespace Ftp.Transfers.Finding;

/// <summary>A directory that a walk has reached, with its twin in the target. Either may be missing.</summary>
/// <param name="Path">Below the roots, which are "".</param>
/// <param name="Source">Its path in the source.</param>
/// <param name="Target">Its path in the target.</param>
internal sealed record Folder(string Path, string Source, string Target)
{
    public bool HasSource { get; init; } = true;

    public bool HasTarget { get; init; }

    public Folder? Parent { get; init; }

    /// <summary>The deletion of the directory, which an entry that stays calls off.</summary>
    public Deletion? Deletion { get; init; }

    /// <summary>What tells it from other directories, on each side, once it has been listed.</summary>
    public (string? Source, string? Target) Tags { get; set; }

    public int Depth => Parent is null ? 0 : Parent.Depth + 1;

    public string PathOf(string name) => Path == "" ? name : $"{Path}/{name}";

    /// <summary>The directory of these entries. A side that lacks it gets the given name.</summary>
    public Folder Below(string name, FileEntry? source, FileEntry? target) => new(
        PathOf(source?.Name ?? name), StorePath.Join(Source, source?.Name ?? name),
        StorePath.Join(Target, target?.Name ?? name))
    {
        Parent = this,
        HasSource = source is not null,
        HasTarget = target is not null,
        Tags = (source?.Tag, target?.Tag),
    };

    /// <summary>Whether a directory in this one is this one again, or one above it.</summary>
    public bool IsLoop(FileEntry entry, bool inSource) => entry is { Kind: EntryKind.Directory, Tag: not null }
        && (entry.Tag == (inSource ? Tags.Source : Tags.Target) || Parent?.IsLoop(entry, inSource) == true);
}

/// <summary>The entries of a folder on both sides, sorted by name, with only the names that are safe.</summary>
internal sealed record FolderListing(Folder Folder, List<FileEntry> Source, List<FileEntry> Target);

/// <summary>
/// The one tree walker. It lists the source and the target in step, many directories at a time, and leaves it to its
/// visitor which ones to enter.
/// </summary>
/// <param name="job">Runs the listings.</param>
/// <param name="visit">Receives listings, and calls <see cref="Enter"/> for what lies below.</param>
internal sealed class TreeWalker(JobContext job, Func<StorePair, List<FolderListing>, CancellationToken, Task> visit)
{
    /// <summary>The limit on depth ends the loops that nothing else shows.</summary>
    public const int MostDepth = 100;

    // Enough to hide the round trip, and few enough to hold in memory.
    private const int FoldersAtOnce = 32;

    /// <summary>Whether some of the tree could not be seen.</summary>
    public bool IsIncomplete { get; private set; }

    /// <summary>Visits everything below a directory of the source. False if some could not be seen.</summary>
    public static async Task<bool> VisitAllAsync(
        JobContext job, string root, Action<Folder, FoundFile> visit, CancellationToken cancel)
    {
        TreeWalker? walker = null;
        var gate = new Lock();
        walker = new TreeWalker(job, (_, listings, _) =>
        {
            lock (gate)
            {
                foreach (var (folder, entries, _) in listings)
                    entries.ForEach(entry => visit(folder, new(StorePath.Join(folder.Source, entry.Name), entry)));
            }
            walker!.Enter(listings.SelectMany(listing => listing.Source
                .Where(entry => entry.Kind == EntryKind.Directory)
                .Select(entry => listing.Folder.Below(entry.Name, entry, null))));
            return Task.CompletedTask;
        });
        var store = job.Stores.Source;
        await store.ConnectAsync(cancel);
        var tag = store.Capabilities.HasTags ? await store.TagOfAsync(root, cancel) : null;
        walker.Enter([new Folder("", root, "") { Tags = (tag, null) }]);
        await job.RunAsync(cancel);
        return !walker.IsIncomplete;
    }

    /// <summary>Lists a source again if it lacks names of the target, as a listing can be cut by accident.</summary>
    public bool RelistsShortSources { get; init; }

    public void Enter(IEnumerable<Folder> folders)
    {
        foreach (var group in folders.Where(IsWithinDepth).Chunk(FoldersAtOnce))
            Run(group[0].Source, (stores, cancel) => ListManyAsync(stores, group, cancel));
    }

    /// <summary>Queues work whose failure leaves part of the tree unseen.</summary>
    public void Run(string path, WorkItem work) => job.Add(async (stores, cancel) =>
    {
        try
        {
            await work(stores, cancel);
        }
        catch (StoreException failure) when (JobContext.IsSurvivable(failure))
        {
            Fail(failure.IsLocal ? failure : failure.At(path));
        }
    }, isUrgent: true);

    public void Fail(StoreException failure)
    {
        IsIncomplete = true;
        job.Fail(failure);
    }

    private bool IsWithinDepth(Folder folder)
    {
        if (folder.Depth > MostDepth)
            Fail(new StoreException(StoreError.Refused, $"{folder.Source}: more than {MostDepth} folders deep"));
        return folder.Depth <= MostDepth;
    }

    private async Task ListManyAsync(StorePair stores, Folder[] folders, CancellationToken cancel)
    {
        var sources = await ListManyAsync(stores.Source, folders, f => f.HasSource ? f.Source : null, cancel);
        var targets = await ListManyAsync(stores.Target, folders, f => f.HasTarget ? f.Target : null, cancel);
        List<FolderListing> listings = [];
        foreach (var (folder, source, target) in folders.Zip(sources, targets))
        {
            if ((source is null && !stores.Source.Capabilities.IsLocal)
                || (target is null && !stores.Target.Capabilities.IsLocal))
            {
                // It costs a data connection, so another worker may take it.
                Run(source is null ? folder.Source : folder.Target, async (worker, stop) =>
                {
                    if (await CompleteAsync(worker, folder, source, target, stop) is { } one)
                        await visit(worker, [one], stop);
                });
            }
            else if (await CompleteAsync(stores, folder, source, target, cancel) is { } listing)
            {
                listings.Add(listing);
            }
        }
        await visit(stores, listings, cancel);
    }

    private static async Task<List<DirectoryListing?>> ListManyAsync(
        IFileStore store, Folder[] folders, Func<Folder, string?> pathOf, CancellationToken cancel)
    {
        var paths = folders.Select(pathOf).OfType<string>().ToList();
        var found = new Queue<DirectoryListing?>(paths.Count == 0 ? [] : await store.ListManyAsync(paths, cancel));
        return [.. folders.Select(folder => pathOf(folder) is null ? new DirectoryListing([]) : found.Dequeue())];
    }

    // Null if a side cannot be listed. A directory that cannot be read is never taken for an empty one.
    private async Task<FolderListing?> CompleteAsync(
        StorePair stores, Folder folder, DirectoryListing? source, DirectoryListing? target, CancellationToken cancel)
    {
        source ??= await TryListAsync(stores.Source, folder.Source, cancel);
        target ??= source is null ? null : await TryListAsync(stores.Target, folder.Target, cancel);
        if (source is null || target is null)
            return null;
        if (RelistsShortSources && folder.HasSource && !stores.Source.Capabilities.IsLocal
            && target.Entries.ExceptBy(source.Entries.Select(e => stores.Target.Spell(e.Name)), e => e.Name).Any()
            && await TryListAsync(stores.Source, folder.Source, cancel) is { } again
            && again.Entries.Count > source.Entries.Count)
        {
            source = again;
        }
        folder.Tags = (source.Tag ?? folder.Tags.Source, target.Tag ?? folder.Tags.Target);
        // A name that cannot be used here stands in nobody's way, and is never deleted.
        if (target.UnusableNames.Count > 0)
            folder.Deletion?.CallOff();
        return new FolderListing(folder,
            Entries(stores.Source, folder.Source, source, entry => folder.IsLoop(entry, inSource: true)),
            Entries(stores.Target, folder.Target, target with { UnusableNames = [] },
                entry => folder.IsLoop(entry, inSource: false)));
    }

    private async Task<DirectoryListing?> TryListAsync(IFileStore store, string path, CancellationToken cancel)
    {
        try
        {
            return await store.ListAsync(path, cancel);
        }
        catch (StoreException failure) when (JobContext.IsSurvivable(failure))
        {
            Fail(failure.At(path));
            return null;
        }
    }

    // Some servers list a link to a directory as a directory.
    private List<FileEntry> Entries(
        IFileStore store, string path, DirectoryListing listing, Func<FileEntry, bool> isLoop)
    {
        foreach (var flaw in listing.Flaws(store, path))
            Fail(flaw);
        return [.. listing.Entries.Where(entry => StorePath.IsSafeName(entry.Name))
            .Select(entry => isLoop(entry) ? entry with { Kind = EntryKind.Link } : entry)
            .OrderBy(entry => entry.Name, StringComparer.Ordinal)];
    }
}
