using Ftp.Transfers.Finding;
using Ftp.Transfers.Scheduling;

namespace Ftp.Transfers.Mirroring;

/// <summary>Something that is to go, once all of its tree has been seen.</summary>
internal sealed class Deletion(string path, bool isDirectory, Deletion? parent)
{
    private bool isWithheld;

    public string Path => path;

    public bool IsDirectory => isDirectory;

    public bool IsCalledOff { get; private set; }

    public bool IsDue => !IsCalledOff && !IsSheltered;

    /// <summary>It is in a directory whose contents stay.</summary>
    public bool IsSheltered => parent is not null && (parent.isWithheld || parent.IsSheltered);

    /// <summary>It stays, and so do the directories above it.</summary>
    public void CallOff()
    {
        IsCalledOff = true;
        parent?.CallOff();
    }

    /// <summary>It stays with all that is in it.</summary>
    public void Withhold()
    {
        isWithheld = true;
        CallOff();
    }

    /// <summary>It was a link and has gone, so what it seemed to hold stays.</summary>
    public void MarkAsDeletedLink() => isWithheld = IsCalledOff = true;
}

/// <summary>Deletes trees, and never through a link. In each list, a directory comes before its contents.</summary>
internal static class Deletions
{
    public static async Task DeleteTreeAsync(
        JobContext job, string root, Func<int, int, bool>? confirm, CancellationToken cancel)
    {
        List<Deletion> all = [new(root, isDirectory: true, parent: null)];
        Dictionary<string, Deletion> directories = new() { [root] = all[0] };
        var isComplete = await TreeWalker.VisitAllAsync(job, root, (folder, file) =>
        {
            all.Add(new Deletion(file.Path, file.Entry.Kind == EntryKind.Directory, directories[folder.Source]));
            if (all[^1].IsDirectory)
                directories[file.Path] = all[^1];
        }, cancel);
        if (!isComplete)
        {
            job.Fail(
                new StoreException(StoreError.Refused, "nothing was deleted, because not everything could be listed"));
        }
        else if (confirm?.Invoke(all.Count - directories.Count, directories.Count - 1) != false)
        {
            await RunAsync(job, stores => stores.Source, all, isDryRun: false, cancel);
        }
    }

    public static async Task RunAsync(
        JobContext job, Func<StorePair, IFileStore> side, List<Deletion> all, bool isDryRun, CancellationToken cancel)
    {
        if (side(job.Stores).Capabilities.MayHideLinks && !isDryRun)
            await UnmaskLinksAsync(job, side(job.Stores), all, cancel);
        foreach (var file in all.Where(deletion => deletion is { IsDue: true, IsDirectory: false }))
            job.Add((stores, stop) => DeleteAsync(side(stores), file, stop));
        await job.RunAsync(cancel);
        foreach (var directory in all.Where(deletion => deletion.IsDirectory).Reverse())
        {
            if (directory.IsDue && !job.HasStopped)
                await job.TryAsync(() => DeleteAsync(side(job.Stores), directory, cancel));
        }

        async Task DeleteAsync(IFileStore store, Deletion deletion, CancellationToken stop)
        {
            try
            {
                if (!isDryRun && deletion.IsDirectory)
                    await store.DeleteDirectoryAsync(deletion.Path, stop);
                else if (!isDryRun)
                    await store.DeleteFileAsync(deletion.Path, stop);
                job.Step(deletion.IsDirectory ? StepKind.DeleteDirectory : StepKind.Delete, deletion.Path);
            }
            catch (StoreException failure) when (failure.IsRefusal)
            {
                deletion.CallOff();
                throw failure.At(deletion.Path);
            }
        }
    }

    // Some servers list a link to a directory as a directory, and still delete it as a file.
    private static async Task UnmaskLinksAsync(
        JobContext job, IFileStore store, List<Deletion> all, CancellationToken cancel)
    {
        foreach (var directory in all.Where(deletion => deletion is { IsDirectory: true, IsSheltered: false }))
        {
            if (directory.IsCalledOff)
            {
                if (await store.IsLinkAsync(directory.Path, cancel))
                    directory.Withhold();
            }
            else if (await store.DeleteFileAsync(directory.Path, cancel).SucceedsAsync())
            {
                directory.MarkAsDeletedLink();
                job.Step(StepKind.DeleteDirectory, directory.Path);
            }
        }
    }
}
