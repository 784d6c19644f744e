using System.Collections.Concurrent;
using System.IO.Abstractions;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Files;
using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trees;

namespace Ftp.Transfers.Mirrors;

/// <summary>A step that is being taken, or in a dry run would be. The path is in the target.</summary>
internal delegate void StepTaken(StepKind kind, string path, string? reason);

/// <summary>
/// Carries plans out, folder by folder, listing and transferring at once. Deletions wait until everything has been
/// listed: only then is it known how many there are, and that no file has merely moved to a folder that failed.
/// </summary>
internal sealed class Mirror(Batch batch, MoveSettings settings, MirrorOptions options, StepTaken taken)
{
    private readonly ConcurrentQueue<Removal> removals = new();
    private MirrorSurvey? survey;
    private bool isFlawed, mustRunAgain;

    private delegate Task Work(Session session, CancellationToken cancel);

    private IFileSystem Files => settings.Files;

    public async Task RunAsync(Session session, string local, string remote, CancellationToken cancel)
    {
        survey = new MirrorSurvey(Files, options, remote, Flaw);
        var root = await OpenRootsAsync(session, local, remote, cancel);
        Visit([root]);
        await batch.RunAsync(cancel);
        if (!await DeleteAsync(session, cancel) || !mustRunAgain || options.DryRun)
            return;
        // What stood in the way of something of another kind has gone.
        var rest = options with { Delete = false, Comparison = Comparison.SizeOnly };
        await new Mirror(batch, settings, rest, (kind, path, reason) =>
        {
            if (kind is StepKind.Copy or StepKind.Link or StepKind.MakeFolder)
                taken(kind, path, reason);
        }).RunAsync(session, local, remote, cancel);
    }

    private async Task<FolderPair> OpenRootsAsync(
        Session session, string local, string remote, CancellationToken cancel)
    {
        var hasLocal = Files.Directory.Exists(local);
        var hasRemote = remote == "." || await session.IsFolderAsync(remote, cancel);
        if (!hasLocal && (options.IsUpload || Files.Path.Exists(local)))
            throw Failure.Local(local, Files.Path.Exists(local) ? "Not a directory" : "No such file or directory");
        if (!hasRemote && !options.IsUpload)
            throw Failure.Remote($"{remote}: no such folder on the server, or it cannot be entered");
        if (!hasLocal || !hasRemote)
            taken(StepKind.MakeFolder, options.IsUpload ? remote : local, null);
        if (!options.DryRun && !hasLocal)
            Failure.Naming(local, () => Files.Directory.CreateDirectory(local));
        if (!options.DryRun && !hasRemote)
            await session.MakeFoldersAsync(remote, cancel);
        var lineage = hasRemote ? await Lineage.OfRootAsync(session, remote, cancel) : new Lineage(Id: null);
        return new FolderPair("", local, remote, lineage) { HasLocal = hasLocal, HasRemote = hasRemote };
    }

    private void Flaw(Exception failure)
    {
        isFlawed = true;
        batch.Fail(failure);
    }

    private void Visit(IEnumerable<FolderPair> folders)
    {
        foreach (var group in folders.Chunk(RemoteFolders.FoldersAtOnce))
            Survey(group[0].Remote, (session, cancel) => ListQuicklyAsync(session, group, cancel));
    }

    // Whatever goes wrong here leaves part of the tree unseen.
    private void Survey(string folder, Work work) => batch.Add(async (session, cancel) =>
    {
        try
        {
            await work(session, cancel);
        }
        catch (Exception failure) when (failure is not FtpConnectionException { IsFinal: true })
        {
            isFlawed = true;
            if (failure is FtpException refusal and not FtpTlsException)
                throw RemoteFolders.Naming(folder, refusal);
            throw;
        }
    }, isUrgent: true);

    private async Task ListQuicklyAsync(Session session, FolderPair[] folders, CancellationToken cancel)
    {
        var listed = Array.FindAll(folders, folder => folder.HasRemote);
        var listings = await session.ListQuicklyAsync(Array.ConvertAll(listed, folder => folder.Remote), cancel);
        var found = listed.Zip(listings).Where(pair => pair.Second is not null)
            .Concat(folders.Where(folder => !folder.HasRemote).Select(folder => (folder, (FtpListing?)null)));
        var plans = await survey!.PlanAsync(session, found, cancel);
        var doubted = plans.ToLookup(plan => plan.Folder.HasRemote && DeletesLocally(plan.Steps));
        foreach (var folder in listed.Where((_, i) => listings[i] is null))
            Survey(folder.Remote, (worker, stop) => ListAsync(worker, folder, earlier: null, stop));
        foreach (var (folder, _, _) in doubted[true])
        {
            var earlier = listings[Array.IndexOf(listed, folder)];
            Survey(folder.Remote, (worker, stop) => ListAsync(worker, folder, earlier, stop));
        }
        Visit([.. doubted[false].SelectMany(plan => Apply(plan.Folder, plan.Steps))]);
    }

    // No listing can show every kind of cut, so only what two of them lack is deleted.
    private async Task ListAsync(Session session, FolderPair folder, FtpListing? earlier, CancellationToken cancel)
    {
        var listing = await session.ListAsync(folder.Remote, cancel);
        if (earlier is not null)
            listing = listing.Including(earlier);
        foreach (var (_, steps, isProven) in await survey!.PlanAsync(session, [(folder, listing)], cancel))
        {
            var deletes = DeletesLocally(steps) && listing.IsComplete;
            if (deletes && earlier is null && !isFlawed)
            {
                await ListAsync(session, folder, listing, cancel);
                return;
            }
            if (deletes && !isProven)
                Flaw(Failure.Remote($"the listing of {folder.Remote} may be cut: it did not end as a whole one does"));
            Visit(Apply(folder, steps));
        }
    }

    private bool DeletesLocally(List<Step> steps) =>
        !options.IsUpload && steps.Exists(step => step.Kind is StepKind.Delete or StepKind.DeleteFolder);

    // Returns the folders to look at next.
    private List<FolderPair> Apply(FolderPair folder, List<Step> steps)
    {
        List<FolderPair> below = [];
        foreach (var step in steps)
        {
            try
            {
                if (Take(folder, step) is { } next)
                    below.Add(next);
            }
            catch (Failure failure)
            {
                Flaw(failure);
            }
        }
        return below;
    }

    private FolderPair? Take(FolderPair folder, Step step)
    {
        var remoteEntry = (options.IsUpload ? step.Target : step.Source) ?? (step.Source ?? step.Target)!;
        var path = options.IsUpload ? folder.RemoteOf(remoteEntry.Name) : folder.LocalOf(step.Name);
        if (step.Kind is StepKind.Enter or StepKind.MakeFolder or StepKind.DeleteFolder && folder.Lineage.IsTooDeep)
            throw Lineage.TooDeep(path);
        if (step.Kind is StepKind.Keep or StepKind.Copy or StepKind.Link or StepKind.MakeFolder or StepKind.Skip)
            taken(step.Kind, path, step.Reason);
        switch (step.Kind)
        {
            case StepKind.Copy when !options.DryRun:
                batch.Add(MoveOf(folder, step, remoteEntry));
                break;
            case StepKind.Compare:
                batch.Add((session, cancel) => CompareAsync(session, MoveOf(folder, step, remoteEntry), path, cancel));
                break;
            case StepKind.Link when !options.DryRun:
                Failure.Naming(path, () =>
                {
                    Files.File.Delete(path);
                    Files.File.CreateSymbolicLink(path, LocalNames.For(step.Source!.LinkTarget!));
                });
                break;
            case StepKind.Enter:
                return folder.Below(remoteEntry);
            case StepKind.MakeFolder:
                var fresh = folder.Below(remoteEntry);
                return MakeFolder(fresh with { HasLocal = options.IsUpload, HasRemote = !options.IsUpload });
            case StepKind.Delete or StepKind.DeleteFolder:
                var removal = new Removal(path, step.Kind == StepKind.DeleteFolder, folder.Removal);
                removals.Enqueue(removal);
                mustRunAgain |= step.Source is not null;
                if (!removal.IsFolder)
                    return null;
                var doomed = folder.Below(step.Target!);
                return doomed with { HasLocal = !options.IsUpload, HasRemote = options.IsUpload, Removal = removal };
            case StepKind.Spare:
                folder.Removal?.CallOff();
                break;
            case StepKind.Refuse:
                batch.Fail(new Failure(options.IsUpload ? ExitCode.Remote : ExitCode.Local, $"{path}: {step.Reason}"));
                break;
        }
        return null;
    }

    private FolderPair? MakeFolder(FolderPair folder)
    {
        if (options.DryRun)
            return folder;
        if (!options.IsUpload)
        {
            Failure.Naming(folder.Local, () => Files.Directory.CreateDirectory(folder.Local));
            return folder;
        }
        Survey(folder.Remote, async (session, cancel) =>
        {
            await session.MakeFolderAsync(folder.Remote, cancel);
            await ListQuicklyAsync(session, [folder], cancel);
        });
        return null;
    }

    private FileMove MoveOf(FolderPair folder, Step step, FtpEntry remoteEntry)
    {
        var (source, local, remote) = (step.Source!, folder.LocalOf(step.Name), folder.RemoteOf(remoteEntry.Name));
        return options.IsUpload
            ? new FileUpload(settings, local, remote)
            {
                ExpectedSize = source.Size,
                Modified = settings.Preserve ? source.Modified : null,
                // What a cut leaves would be newer than its source, and so be kept for good.
                IsAtomic = step.Target is not null || options.OnlyNewer,
                KeepMode = step.Target?.Mode,
            }
            : new FileDownload(settings, local, remote)
            {
                ExpectedSize = source.Size,
                Listed = source,
                Resume = Resume.Part,
                NamedByServer = true,
            };
    }

    private async Task CompareAsync(Session session, FileMove move, string path, CancellationToken cancel)
    {
        var theirs = await Digests.AskAsync(session, move.Remote, move.ExpectedSize, cancel)
            ?? throw Failure.Remote($"{move.Remote} cannot be compared: the server has no checksum command");
        await using var contents = Failure.Naming(move.Local, () => Files.OpenToRead(move.Local));
        var isSame = await Digests.ComputeAsync(contents, theirs.Algorithm, cancel) == theirs.Value;
        taken(isSame ? StepKind.Keep : StepKind.Copy, path, null);
        if (!isSame && !options.DryRun)
            batch.Add(move);
    }

    // Whether the deletions went ahead.
    private async Task<bool> DeleteAsync(Session session, CancellationToken cancel)
    {
        var all = removals.ToList();
        var due = all.FindAll(removal => !removal.IsCalledOff);
        if (due.Count == 0 || batch.HasStopped)
            return false;
        if (isFlawed || due.Count > options.MaxDelete)
        {
            var reason = isFlawed
                ? "not everything could be listed"
                : $"{due.Count} entries would go and --max-delete is {options.MaxDelete}";
            batch.Fail(Failure.Remote($"nothing was deleted, because {reason}"));
            return false;
        }
        if (options is { IsUpload: true, DryRun: false })
            await Removals.RunRemoteAsync(batch, session, all, Removed, cancel);
        else
            await Removals.RunAsync(batch, session, all, (_, removal, _) => RemoveLocally(removal), cancel);
        return true;
    }

    private Task RemoveLocally(Removal removal)
    {
        Action<string> delete = removal.IsFolder ? Files.Directory.Delete : Files.File.Delete;
        if (!options.DryRun)
            Failure.Naming(removal.Path, () => delete(removal.Path));
        Removed(removal);
        return Task.CompletedTask;
    }

    private void Removed(Removal removal) =>
        taken(removal.IsFolder ? StepKind.DeleteFolder : StepKind.Delete, removal.Path, null);
}
