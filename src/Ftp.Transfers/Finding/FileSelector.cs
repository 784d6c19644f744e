using Ftp.Transfers.Scheduling;

namespace Ftp.Transfers.Finding;

/// <summary>Applies a filter. A file whose age or size cannot be told is a failure, and is left out.</summary>
internal sealed class FileSelector(JobContext job, FileFilter filter)
{
    private readonly PathFilter paths = new(filter.Rules);

    public bool AllowsPath(string path, FileEntry entry) => paths.Allows(path, entry.Kind == EntryKind.Directory);

    /// <summary>Chooses among files of the source.</summary>
    public async Task<List<FoundFile>> SelectAsync(
        StorePair stores, IReadOnlyList<FoundFile> files, CancellationToken cancel)
    {
        List<FoundFile> named = [.. files.Where(file => AllowsPath(file.Path.TrimStart('/'), file.Entry))];
        var leftOut = await LeftOutAsync(stores, stores.Source, named, cancel);
        var chosen = named.FindAll(file => !leftOut.Contains(file.Path));
        // Among files of the same second, names with a date or a number tell the order.
        return filter.OnlyLatest
            ? [.. chosen.OrderBy(file => file.Entry.Modified).ThenBy(file => file.Path, StringComparer.Ordinal)
                .TakeLast(1)]
            : chosen;
    }

    /// <summary>The paths that their age or size rules out. The list's entries are replaced by exact ones.</summary>
    public async Task<HashSet<string>> LeftOutAsync(
        StorePair stores, IFileStore store, List<FoundFile> files, CancellationToken cancel)
    {
        if (!filter.NeedsTimes && !filter.NeedsSizes)
            return [];
        for (var i = 0; i < files.Count; i++)
        {
            if (files[i].Entry is { Size: null, Modified: null }
                && await store.StatAsync(files[i].Path, cancel) is { } entry)
            {
                files[i] = files[i] with { Entry = entry };
            }
        }
        if (filter.NeedsTimes)
        {
            await RefineAsync(store, files, cancel);
            if (files.Find(file => DependsOnZone(file.Entry, store)) is { } vague)
            {
                await job.MeasureClockAsync(stores, store, StorePath.Parent(vague.Path), cancel);
                await RefineAsync(store, files, cancel);
            }
        }
        return [.. files.Where(file => !Allows(file, store)).Select(file => file.Path)];
    }

    private static async Task RefineAsync(IFileStore store, List<FoundFile> files, CancellationToken cancel)
    {
        foreach (var (index, entry) in (await store.RefineTimesAsync(files, cancel)).Index())
            files[index] = files[index] with { Entry = entry };
    }

    private bool DependsOnZone(FileEntry entry, IFileStore store) =>
        Age(entry, store, filter.MinAge) == TimeOrder.DependsOnZone
        || Age(entry, store, filter.MaxAge) == TimeOrder.DependsOnZone;

    private TimeOrder? Age(FileEntry entry, IFileStore store, TimeSpan? age) => age > TimeSpan.Zero
        ? FileTimes.Compare(entry, store.Capabilities.UtcOffset, job.Clock.GetUtcNow() - age.Value)
        : null;

    private bool Allows(FoundFile file, IFileStore store)
    {
        var entry = file.Entry;
        if (entry.Size < filter.MinSize || entry.Size > filter.MaxSize)
            return false;
        var (least, most) = (Age(entry, store, filter.MinAge), Age(entry, store, filter.MaxAge));
        if (least is TimeOrder.Newer or TimeOrder.Same || most == TimeOrder.Older)
            return false;
        var doubt = filter.NeedsSizes && entry.Size is null ? store.Failure(file.Path, "its size cannot be told")
            : filter.NeedsTimes && entry.Modified is null ? store.Failure(file.Path, "the server does not tell its age")
            : least == TimeOrder.DependsOnZone || most == TimeOrder.DependsOnZone
                ? store.Failure(file.Path, "its age depends on the server's time zone", StoreError.UnknownTimeZone)
            : null;
        if (doubt is not null)
            job.Fail(doubt);
        return doubt is null;
    }
}
