using Ftp.Platform.Files;
using Ftp.Transfers.Finding;
using Ftp.Transfers.Scheduling;

namespace Ftp.Transfers.Collecting;

/// <summary>
/// Empties a drop folder without ever losing a file: each is fetched, claimed, put on the disk, processed, and only
/// then removed. Of two runs that meet, one processes the file and the other passes it over.
/// </summary>
internal sealed class Collector(JobContext job, CollectOptions options, CancellationToken cancel)
{
    private const int MostNamesakes = 100_000;

    private IFileStore Source => job.Stores.Source;

    private Disk Disk => (job.Stores.Target as LocalStore)?.Disk
        ?? throw new StoreException(StoreError.NotSupported, "files can only be collected to this machine");

    public async Task RunAsync(string pattern)
    {
        job.MostNamesakes = MostNamesakes;
        if (options.MoveTo is { } archive)
            await Source.CreateDirectoriesAsync(archive, cancel);
        var claims = TemporaryName.ClaimSuffix;
        var found = await new Glob(Source, job.Fail)
            .ListAsync([pattern, pattern + claims, $"{pattern}.*{claims}"], cancel);
        found.RemoveAll(file => StorePath.IsPart(TemporaryName.Unclaimed(file.Path))
            || (TemporaryName.IsClaim(file.Path) && !IsStaleClaimFor(pattern, file.Path)));
        // An empty drop folder is no failure, so this slip would go unnoticed for ever.
        if (found.Count == 0 && !Wildcard.IsPattern(pattern) && await Source.IsDirectoryAsync(pattern, cancel))
        {
            throw new StoreException(
                StoreError.InvalidName, $"{pattern} is a folder; its files are {StorePath.Join(pattern, "*")}");
        }
        // A claim is older than the file that has taken its name since.
        foreach (var file in found.OrderBy(file => !TemporaryName.IsClaim(file.Path)).TakeWhile(_ => !job.HasStopped))
            await job.TryAsync(() => CollectAsync(file));
    }

    private bool IsStaleClaimFor(string pattern, string claim) => TemporaryName.IsStale(claim, job.Clock)
        && Wildcard.ExpandBraces(pattern).Exists(word => Wildcard.Matches(
            StorePath.Name(word).ToUpperInvariant(),
            StorePath.Name(TemporaryName.Unclaimed(claim)).ToUpperInvariant()));

    private async Task CollectAsync(FoundFile file)
    {
        var (path, original) = (file.Path, TemporaryName.Unclaimed(file.Path));
        var selector = new FileSelector(job, options.Filter with { OnlyLatest = false });
        if (!selector.AllowsPath(original.TrimStart('/'), file.Entry)
            || await FileVersion.AtAsync(Source, path, withChecksum: true, cancel) is not { } version)
        {
            return;
        }
        // The file may have grown since it was listed.
        if ((await selector.LeftOutAsync(job.Stores, Source, [new(path, version.Entry)], cancel)).Count > 0)
        {
            job.Step(StepKind.Postpone, path, options.Filter.MinAge is null ? "is filtered out" : "is too young");
            return;
        }
        var name = StorePath.ToLocalName(StorePath.Name(original));
        if (!StorePath.IsSafeName(name))
            throw new StoreException(StoreError.Refused, $"{path} cannot be a local name");
        var lockPath = StorePath.WithSuffix($".{name}", ".lock" + StorePath.PartSuffix);
        // Where renaming is not allowed, only this keeps two runs apart.
        using var turn = LocalStore.Run(name, () => Disk.OpenLocked(lockPath, FileMode.OpenOrCreate));
        if (turn is null)
        {
            job.Step(StepKind.Postpone, path, "is being collected by another run");
            return;
        }
        try
        {
            using var claim = new Claim(Source, path, version, job, cancel);
            await FetchAsync(file, name, version, claim);
        }
        finally
        {
            Disk.Tolerate(() => Disk.Delete(lockPath));
        }
    }

    private async Task FetchAsync(FoundFile file, string name, FileVersion version, Claim claim)
    {
        var delivery = new Delivery(name, Disk, version, claim, cancel);
        var request = new CopyRequest(file.Path, name)
        {
            Listed = file.Entry,
            Resume = ResumeMode.Part,
            Mode = WriteMode.Unique,
            ReplacesLink = true,
            Delivery = delivery,
        };
        job.Add(request);
        var isRemoved = false;
        try
        {
            await job.RunAsync(cancel);
            if (delivery.HasChanged)
                job.Step(StepKind.Postpone, file.Path, "has changed");
            else if (delivery.LocalPath is { } local)
                isRemoved = await ProcessAsync(file.Path, local, claim);
        }
        finally
        {
            if (!isRemoved && Source.WithoutRetries() is not IRemoteStore { IsConnected: false })
                await claim.PutBackAsync();
        }
    }

    private async Task<bool> ProcessAsync(string path, string local, Claim claim)
    {
        await (options.Process?.Invoke(local, cancel) ?? Task.CompletedTask);
        // A sender may have had the file open while it was processed.
        if (!claim.IsTaken || (options.Process is not null && !await claim.IsUnchangedAsync()))
        {
            job.Step(StepKind.Postpone, path, "has changed");
            return false;
        }
        var fate = "deleted";
        if (options.MoveTo is { } archive)
            fate = $"moved to {await claim.MoveAsync(archive)}";
        else
            await claim.DeleteAsync();
        job.Step(StepKind.Collect, path, $"{local} and {fate}");
        return true;
    }
}
