using System.Collections.Concurrent;
using Ftp.Transfers.Finding;
using Ftp.Transfers.Scheduling;

namespace Ftp.Transfers.Mirroring;

/// <summary>
/// Carries plans out, directory by directory, listing and copying at once. Deletions wait until everything has been
/// listed: only then is it known how many there are, and that no file has merely moved to a directory that failed.
/// </summary>
internal sealed class Mirror
{
    private const UnixFileMode PlainPermissions = (UnixFileMode)0x1FF;

    // The second pass may make a directory, and the third the look-alike names in it.
    private const int LastPass = 3;

    private readonly JobContext job;
    private readonly MirrorOptions options;
    private readonly int pass;
    private readonly TreeWalker walker;
    private readonly NamePairing pairing;
    private readonly MirrorSurvey survey;
    private readonly DeletionProof proof;
    private readonly ConcurrentQueue<Deletion> deletions = new();
    private readonly ConcurrentStack<(string Path, UnixFileMode Mode)> directoryModes = new();
    private bool makesWay;

    public Mirror(JobContext job, MirrorOptions options, int pass = 1)
    {
        (this.job, this.options, this.pass) = (job, options, pass);
        walker = new TreeWalker(job, VisitAsync) { RelistsShortSources = options.Delete };
        pairing = new NamePairing(job)
        {
            MayHoldBack = pass < LastPass && !options.DryRun,
            AsksAboutEveryFile = options.OnlyNewer || options.KeepExisting,
        };
        survey = new MirrorSurvey(job, options, pairing);
        proof = new DeletionProof(job, walker);
    }

    public async Task RunAsync(string source, string target, CancellationToken cancel)
    {
        if (options.Delete && (options.KeepExisting || options.RemoveSource))
        {
            throw new StoreException(StoreError.NotSupported,
                "a mirror that deletes cannot also keep existing files or remove its sources");
        }
        walker.Enter([await OpenRootsAsync(source, target, cancel)]);
        await job.RunAsync(cancel);
        var hasDeleted = await DeleteAsync(cancel);
        // What stood in the way of something of another kind has gone, or a look-alike name has arrived.
        if (((hasDeleted && makesWay) || pairing.HasHeldBack) && !options.DryRun && !job.HasStopped)
            await new Mirror(job, options with { Delete = false }, pass + 1).RunAsync(source, target, cancel);
        // Last, and from the bottom up, since a mode may close a directory to us.
        while (directoryModes.TryPop(out var directory))
            await job.TryAsync(() => job.Stores.Target.SetModeAsync(directory.Path, directory.Mode, cancel));
    }

    private async Task<Folder> OpenRootsAsync(string source, string target, CancellationToken cancel)
    {
        var (from, to, _) = job.Stores;
        await from.ConnectAsync(cancel);
        await to.ConnectAsync(cancel);
        if (source != "." && !await from.IsDirectoryAsync(source, cancel))
        {
            throw from.Failure(
                source, !from.Capabilities.IsLocal ? "no such folder on the server, or it cannot be entered"
                : await from.StatAsync(source, cancel) is null ? "No such file or directory" : "Not a directory");
        }
        var hasTarget = target == "." || await to.IsDirectoryAsync(target, cancel);
        if (!hasTarget && to.Capabilities.IsLocal && await to.StatAsync(target, cancel) is not null)
            throw to.Failure(target, "Not a directory");
        if (!hasTarget)
            job.Step(StepKind.CreateDirectory, target);
        if (!hasTarget && !options.DryRun)
            await to.CreateDirectoriesAsync(target, cancel);
        var needsTags = options.FollowLinks || from.Capabilities.HasTags;
        return new Folder("", source, target)
        {
            HasTarget = hasTarget,
            Tags = (needsTags ? await from.TagOfAsync(source, cancel) : null,
                hasTarget && to.Capabilities.HasTags ? await to.TagOfAsync(target, cancel) : null),
        };
    }

    private async Task VisitAsync(StorePair stores, List<FolderListing> listings, CancellationToken cancel)
    {
        var (folders, plan) = await survey.SurveyAsync(stores, listings, cancel);
        List<Folder> below = [];
        foreach (var folder in folders)
        {
            // A part is how an interrupted download goes on.
            var parts = folder.Pairs.Exists(pair => pair.Source is null && StorePath.IsPart(pair.Name))
                ? folder.Pairs.Where(pair => pair.Source is not null && plan.Decide(pair, 0).Verdict != Verdict.Keep)
                    .Select(pair => StorePath.WithSuffix(pair.Name, StorePath.PartSuffix)).ToHashSet()
                : [];
            var depth = folder.Folder.Depth;
            foreach (var pair in folder.Pairs)
            {
                var step = folder.LeftOut.Contains(pair.Name) || parts.Contains(pair.Name)
                    ? new Step(Verdict.Spare)
                    : plan.Decide(pair, depth);
                if (Take(folder, pair, step) is { } next)
                    below.Add(next);
            }
        }
        walker.Enter(below);
    }

    // Returns the directory to look at next, if there is one.
    private Folder? Take(FolderPairs pairs, Pair pair, Step step)
    {
        var (folder, path) = (pairs.Folder, StorePath.Join(pairs.Folder.Target, pair.Name));
        if (pair.Source is null && TemporaryName.IsTagged(pair.Name) && StorePath.IsPart(pair.Name))
        {
            RemoveLeftover(folder, path);
            return null;
        }
        // A later pass is only for what the earlier could not make.
        if (pass > 1 && step.Verdict != Verdict.Enter && (pair.Target is not null || step.Verdict == Verdict.Skip))
            return null;
        switch (step.Verdict)
        {
            case Verdict.Keep:
                job.Step(StepKind.Keep, path);
                KeepMode(pair, path);
                break;
            case Verdict.Copy:
                Copy(pairs, pair);
                break;
            case Verdict.Compare:
                job.Add((stores, cancel) => CompareAsync(stores, pairs, pair, cancel));
                break;
            case Verdict.Link:
                job.Step(StepKind.Link, path);
                if (!options.DryRun)
                    job.Add((stores, cancel) => LinkAsync(stores.Target, path, pair, cancel));
                break;
            case Verdict.Enter:
                KeepMode(pair, path);
                return folder.Below(pair.Name, pair.Source, pair.Target);
            case Verdict.CreateDirectory:
                job.Step(StepKind.CreateDirectory, path);
                KeepMode(pair, path);
                return CreateDirectory(folder.Below(pair.Name, pair.Source, null));
            case Verdict.Delete:
                var deletion = new Deletion(path, pair.Target!.Kind == EntryKind.Directory, folder.Deletion);
                deletions.Enqueue(deletion);
                makesWay |= pair.Source is not null;
                if (folder.HasSource)
                    proof.Add(folder, pair, deletion);
                return deletion.IsDirectory
                    ? folder.Below(pair.Name, null, pair.Target) with { Deletion = deletion }
                    : null;
            case Verdict.Spare:
                folder.Deletion?.CallOff();
                break;
            case Verdict.Skip:
                job.Step(StepKind.Skip, path, step.Reason);
                break;
            case Verdict.Refuse:
                job.Fail(job.Stores.Target.Failure(path, step.Reason!, step.Kind));
                break;
        }
        return null;
    }

    // The upload of another run is left alone while that run may be alive.
    private void RemoveLeftover(Folder folder, string path)
    {
        if (options.DryRun || !TemporaryName.IsStale(path, job.Clock))
            folder.Deletion?.CallOff();
        else
            job.Add((stores, cancel) => stores.Target.DeleteFileAsync(path, cancel).SucceedsAsync());
    }

    private Folder? CreateDirectory(Folder folder)
    {
        if (options.DryRun || folder.Depth > TreeWalker.MostDepth)
            return folder;
        if (job.Stores.Target is LocalStore local)
        {
            // Here it costs nothing, so the directories stay together and are listed in one round trip.
            try
            {
                local.EnsureDirectory(folder.Target);
                return folder;
            }
            catch (StoreException failure)
            {
                walker.Fail(failure);
                return null;
            }
        }
        walker.Run(folder.Target, async (stores, cancel) =>
        {
            await stores.Target.CreateDirectoryAsync(folder.Target, cancel);
            walker.Enter([folder]);
        });
        return null;
    }

    private void KeepMode(Pair pair, string path)
    {
        if (WantedMode(pair) is not { } mode || mode == (pair.Target?.Mode & PlainPermissions) || options.DryRun)
            return;
        if (pair.Source!.Kind == EntryKind.Directory)
            directoryModes.Push((path, mode));
        else if (pair.Source.Kind == EntryKind.File)
            job.Add((stores, cancel) => stores.Target.SetModeAsync(path, mode, cancel));
    }

    private UnixFileMode? WantedMode(Pair pair) =>
        options.PreservePermissions && job.Stores.Target.Capabilities.HasModes
            ? pair.Source!.Mode & PlainPermissions
            : null;

    private void Copy(FolderPairs pairs, Pair pair)
    {
        var (source, target) = (pairs.SourceOf(pair).Path, StorePath.Join(pairs.Folder.Target, pair.Name));
        job.Step(StepKind.Copy, target);
        if (options.DryRun)
            return;
        var isLocal = job.Stores.Target is LocalStore;
        var request = new CopyRequest(source, target)
        {
            Listed = pair.Source,
            Resume = ResumeMode.Part,
            ReplacesLink = true,
            RemovesSource = options.RemoveSource,
            Mode = options.KeepExisting && isLocal ? WriteMode.Unique : WriteMode.Replace,
            // What a cut leaves would be newer than its source, and so be kept for good.
            Staging = pair.Target is not null || options.OnlyNewer ? Staging.Preferred : Staging.None,
            Permissions = WantedMode(pair) ?? (isLocal ? null : pair.Target?.Mode & PlainPermissions),
        };
        if (options.KeepExisting && !isLocal && pair.Target is not null)
        {
            job.Add(async (stores, cancel) =>
                job.Add(request with { Target = await stores.Target.FreeNameAsync(target, cancel) }));
            return;
        }
        var folder = pairs.Folder;
        job.Add(request, options.Delete ? isCopied => proof.NoteCopy(folder, source, isCopied) : null);
    }

    private async Task CompareAsync(StorePair stores, FolderPairs pairs, Pair pair, CancellationToken cancel)
    {
        var (source, target) = (pairs.SourceOf(pair).Path, pairs.TargetOf(pair).Path);
        var theirs = await stores.Source.GetChecksumAsync(source, pair.Source!.Size, cancel);
        var (store, path) = theirs is null ? (stores.Source, source) : (stores.Target, target);
        theirs ??= await stores.Target.GetChecksumAsync(target, pair.Target!.Size, cancel)
            ?? throw new StoreException(
                StoreError.NotSupported, $"{source} cannot be compared: the server has no checksum command");
        await using (var reader = await store.OpenReadAsync(path, new ReadOptions(), cancel))
        {
            if (await Checksum.ComputeAsync(reader.Content, theirs.Algorithm, cancel) == theirs)
            {
                job.Step(StepKind.Keep, target);
                KeepMode(pair, target);
                return;
            }
        }
        Copy(pairs, pair);
    }

    private static async Task LinkAsync(IFileStore store, string path, Pair pair, CancellationToken cancel)
    {
        if (pair.Target is not null)
            await store.DeleteFileAsync(path, cancel);
        await store.CreateLinkAsync(path, store.Spell(pair.Source!.LinkTarget!), cancel);
    }

    // Whether the deletions went ahead.
    private async Task<bool> DeleteAsync(CancellationToken cancel)
    {
        if (deletions.All(deletion => deletion.IsCalledOff) || job.HasStopped)
            return false;
        if (!walker.IsIncomplete)
            await proof.CheckAsync(options.DryRun, cancel);
        var due = deletions.Count(deletion => deletion.IsDue);
        if (walker.IsIncomplete || due > options.MaxDelete)
        {
            var reason = walker.IsIncomplete
                ? "not everything could be listed"
                : $"{due} entries would go and the limit is {options.MaxDelete}";
            job.Fail(new StoreException(StoreError.Refused, $"nothing was deleted, because {reason}"));
            return false;
        }
        await Deletions.RunAsync(job, stores => stores.Target, [.. deletions], options.DryRun, cancel);
        return true;
    }
}
