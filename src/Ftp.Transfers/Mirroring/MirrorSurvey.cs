using Ftp.Transfers.Finding;
using Ftp.Transfers.Scheduling;

namespace Ftp.Transfers.Mirroring;

/// <summary>The pairs of one directory.</summary>
internal sealed record FolderPairs(Folder Folder, List<Pair> Pairs)
{
    /// <summary>The names that the filter leaves out.</summary>
    public HashSet<string> LeftOut { get; } = [];

    public FoundFile SourceOf(Pair pair) => new(StorePath.Join(Folder.Source, pair.Source!.Name), pair.Source);

    public FoundFile TargetOf(Pair pair) => new(StorePath.Join(Folder.Target, pair.Name), pair.Target!);
}

/// <summary>Gathers the facts that a plan needs: which names belong together, and the best times to be had.</summary>
internal sealed class MirrorSurvey(JobContext job, MirrorOptions options, NamePairing pairing)
{
    private readonly FileSelector selector = new(job, options.Filter with { OnlyLatest = false });
    private bool? targetKeepsTimes;

    public async Task<(List<FolderPairs> Folders, MirrorPlan Plan)> SurveyAsync(
        StorePair stores, List<FolderListing> listings, CancellationToken cancel)
    {
        List<FolderPairs> folders = [];
        foreach (var listing in listings)
        {
            if (options.FollowLinks)
                await FollowLinksAsync(stores.Source, listing, cancel);
            folders.Add(new FolderPairs(listing.Folder, await pairing.PairAsync(stores.Target, listing, cancel)));
            await FilterAsync(stores, folders[^1], cancel);
        }
        var plan = PlanFor(stores);
        var timed = folders.SelectMany(folder => Enumerable.Range(0, folder.Pairs.Count)
            .Where(i => plan.NeedsTimes(folder.Pairs[i]) && !folder.LeftOut.Contains(folder.Pairs[i].Name))
            .Select(i => (Folder: folder, Index: i))).ToList();
        await RefineAsync(stores, timed, cancel);
        // A time that is copied before the zone is known would later pass for that of a newer or an older file.
        var needsZone = folders.Find(folder => folder.Pairs.Exists(pair => options.OnlyNewer
            ? pair.Source is { Kind: EntryKind.File, IsWallClock: true } || DependsOnZone(pair)
            : DependsOnZone(pair)));
        if (needsZone is { Folder: var place } && !options.DryRun)
        {
            if (stores.Source.Capabilities.UtcOffset is null)
                await job.MeasureClockAsync(stores, stores.Source, place.Source, cancel);
            if (stores.Target.Capabilities.UtcOffset is null && place.HasTarget)
                await job.MeasureClockAsync(stores, stores.Target, place.Target, cancel);
            await RefineAsync(stores, timed, cancel);
            plan = PlanFor(stores);
        }
        var (holder, index) = timed.Find(file => plan.Order(file.Folder.Pairs[file.Index]) == TimeOrder.Older);
        if (holder is not null)
            targetKeepsTimes ??= await KeepsTimesAsync(stores.Target, holder.TargetOf(holder.Pairs[index]), cancel);
        return (folders, plan with { TargetSetsOwnTimes = targetKeepsTimes == false });

        bool DependsOnZone(Pair pair) => plan.NeedsTimes(pair) && plan.Order(pair) == TimeOrder.DependsOnZone
            && (options.OnlyNewer || pair.Target!.IsWallClock || IsWholeZonesApart(pair));
    }

    private static bool IsWholeZonesApart(Pair pair) =>
        (pair.Source!.Modified!.Value.ToUnixTimeSeconds() - pair.Target!.Modified!.Value.ToUnixTimeSeconds())
            % 900 == 0;

    private static async Task RefineAsync(
        StorePair stores, List<(FolderPairs Folder, int Index)> files, CancellationToken cancel)
    {
        if (files.Count == 0)
            return;
        var sources = await stores.Source.RefineTimesAsync(
            files.ConvertAll(file => file.Folder.SourceOf(file.Folder.Pairs[file.Index])), cancel);
        var targets = await stores.Target.RefineTimesAsync(
            files.ConvertAll(file => file.Folder.TargetOf(file.Folder.Pairs[file.Index])), cancel);
        foreach (var ((folder, index), source, target) in files.Zip(sources, targets))
            folder.Pairs[index] = folder.Pairs[index] with { Source = source, Target = target };
    }

    // A link that cannot be followed stays a link. Without tags, only one that leads down is sure not to loop.
    private static async Task FollowLinksAsync(IFileStore store, FolderListing listing, CancellationToken cancel)
    {
        foreach (var (index, link) in listing.Source.Index().Where(item => item.Item.Kind == EntryKind.Link).ToList())
        {
            var path = StorePath.Join(listing.Folder.Source, link.Name);
            if (!await store.IsDirectoryAsync(path, cancel))
            {
                if (await store.StatFileAsync(path, cancel) is { } file)
                    listing.Source[index] = file with { Name = link.Name };
                continue;
            }
            var directory = new FileEntry(link.Name, EntryKind.Directory)
            {
                Tag = await store.TagOfAsync(path, cancel),
            };
            if (!listing.Folder.IsLoop(directory, inSource: true))
                listing.Source[index] = directory;
        }
    }

    private MirrorPlan PlanFor(StorePair stores) =>
        new(options, stores.Source.Capabilities, stores.Target.Capabilities);

    // A file that only the target has is judged by its own age and size.
    private async Task FilterAsync(StorePair stores, FolderPairs folder, CancellationToken cancel)
    {
        List<FoundFile> sources = [], extras = [];
        foreach (var pair in folder.Pairs)
        {
            var path = folder.Folder.PathOf((pair.Source ?? pair.Target)!.Name);
            if ((pair.Source is { } source && !selector.AllowsPath(path, source))
                || (pair.Target is { } target && !selector.AllowsPath(path, target)))
            {
                folder.LeftOut.Add(pair.Name);
            }
            else if (pair.Source?.Kind == EntryKind.File)
            {
                sources.Add(folder.SourceOf(pair));
            }
            else if (pair is { Source: null, Target.Kind: EntryKind.File } && options.Delete)
            {
                extras.Add(folder.TargetOf(pair));
            }
        }
        var (ours, theirs) = (await selector.LeftOutAsync(stores, stores.Source, sources, cancel),
            await selector.LeftOutAsync(stores, stores.Target, extras, cancel));
        if (ours.Count + theirs.Count == 0)
            return;
        folder.LeftOut.UnionWith(folder.Pairs.Where(pair => pair.Source is null
            ? theirs.Contains(folder.TargetOf(pair).Path)
            : ours.Contains(folder.SourceOf(pair).Path)).Select(pair => pair.Name));
    }

    // Giving a file the time that it has changes nothing, and shows whether copies keep theirs.
    private async Task<bool> KeepsTimesAsync(IFileStore target, FoundFile file, CancellationToken cancel)
    {
        if (target.Capabilities.IsLocal || !file.Entry.IdentifiesVersion)
            return target.Capabilities.IsLocal;
        var time = file.Entry.InUtc(target.Capabilities.UtcOffset).Modified!.Value;
        return options.DryRun
            ? target.Capabilities.CanSetTimes
            : await target.TrySetModifiedAsync(file.Path, time, cancel);
    }
}
