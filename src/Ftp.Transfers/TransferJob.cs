using System.Runtime.CompilerServices;
using Ftp.Transfers.Collecting;
using Ftp.Transfers.Finding;
using Ftp.Transfers.Mirroring;
using Ftp.Transfers.Scheduling;

namespace Ftp.Transfers;

/// <summary>
/// Copies, mirrors and collects files from one store to another, with reconnects and parallel connections. A job has
/// its own settings, so several can run at once, each on stores of its own. It leaves the stores open.
/// </summary>
/// <remarks>
/// A method for many files goes on after one has failed, and throws <see cref="JobFailedException"/> at the end. Only
/// cancellation, or a store that is out of reach, ends it early.
/// </remarks>
/// <param name="source">Where files are read.</param>
/// <param name="target">Where they are written.</param>
/// <param name="options">The settings.</param>
public sealed class TransferJob(IFileStore source, IFileStore target, TransferOptions? options = null)
    : IAsyncDisposable
{
    private readonly JobContext job = new(source, target, options ?? new TransferOptions());

    /// <summary>How far the job has got. Any thread may ask.</summary>
    public JobProgress Progress => job.Progress;

    /// <summary>Whether a failure has made it start no more files.</summary>
    public bool HasStopped => job.HasStopped;

    /// <summary>Copies one file, and goes on with a part that an earlier run left.</summary>
    /// <exception cref="StoreException">The file's own failure.</exception>
    public Task CopyAsync(string sourcePath, string targetPath, CancellationToken cancel) =>
        CopyAsync(new CopyRequest(sourcePath, targetPath) { Resume = ResumeMode.Part }, cancel);

    /// <summary>Copies one file as the request says.</summary>
    /// <exception cref="StoreException">The file's own failure.</exception>
    public async Task CopyAsync(CopyRequest request, CancellationToken cancel)
    {
        var known = job.Progress.Failures;
        Add(request);
        await RunAsync(cancel);
        if (job.Progress.Failures > known)
            throw job.LastFailure!;
    }

    /// <summary>Queues a copy. Local files get their names in the order in which they were queued.</summary>
    public void Add(CopyRequest request) => job.Add(request);

    /// <summary>Runs the copies that are queued. <see cref="ThrowIfFailed"/> tells how they went.</summary>
    public async Task RunAsync(CancellationToken cancel = default)
    {
        await LeaveContext();
        await job.RunAsync(cancel);
    }

    /// <summary>Runs the caller's own work as part of the job: its failure is counted. False if it failed.</summary>
    public Task<bool> TryAsync(Func<Task> work) => job.TryAsync(work);

    /// <summary>Counts a failure, and passes it to the observer.</summary>
    public void Fail(StoreException failure) => job.Fail(failure);

    /// <summary>Throws <see cref="JobFailedException"/> if anything has failed so far.</summary>
    public void ThrowIfFailed() => job.ThrowIfFailed();

    /// <summary>Makes a directory of the target match one of the source.</summary>
    public Task MirrorAsync(
        string sourcePath, string targetPath, MirrorOptions? options = null, CancellationToken cancel = default) =>
        RunAsync(() => new Mirror(job, options ?? new MirrorOptions()).RunAsync(sourcePath, targetPath, cancel));

    /// <summary>Empties a drop folder into a <see cref="LocalStore"/>, and never loses a file.</summary>
    public Task CollectAsync(string pattern, CollectOptions? options = null, CancellationToken cancel = default) =>
        RunAsync(() => new Collector(job, options ?? new CollectOptions(), cancel).RunAsync(pattern));

    /// <summary>Finds the files of the source that a shell pattern stands for.</summary>
    public Glob CreateGlob(bool includesDirectories = false) =>
        new(job.Stores.Source, job.Fail) { IncludesDirectories = includesDirectories };

    /// <summary>The files of the source that a filter lets through.</summary>
    public Task<List<FoundFile>> SelectAsync(
        IReadOnlyList<FoundFile> files, FileFilter filter, CancellationToken cancel = default) =>
        new FileSelector(job, filter).SelectAsync(job.Stores, files, cancel);

    /// <summary>Visits all below a directory of the source, a directory before its contents, but no link.</summary>
    public Task WalkAsync(string path, Action<FoundFile> visit, CancellationToken cancel = default) =>
        RunAsync(() => TreeWalker.VisitAllAsync(job, path, (_, file) => visit(file), cancel));

    /// <summary>Deletes a directory of the source with all in it, if all of it can be listed.</summary>
    /// <param name="path">The directory. Links in it are not followed.</param>
    /// <param name="confirm">Is given the numbers of files and directories in it, and may say no.</param>
    /// <param name="cancel">Stops the job.</param>
    public Task DeleteTreeAsync(
        string path, Func<int, int, bool>? confirm = null, CancellationToken cancel = default) =>
        RunAsync(() => Deletions.DeleteTreeAsync(job, path, confirm, cancel));

    /// <summary>
    /// Deletes the temporary files that runs which have ended left in a directory of the target, if it may.
    /// </summary>
    public async Task RemoveLeftoversAsync(string directory, CancellationToken cancel = default)
    {
        var listing = job.Stores.Target.ListAsync(directory, cancel);
        if (!await listing.SucceedsAsync())
            return;
        foreach (var entry in (await listing).Entries.Where(entry => TemporaryName.IsLeftover(entry.Name, job.Clock)))
            await job.Stores.Target.DeleteFileAsync(StorePath.Join(directory, entry.Name), cancel).SucceedsAsync();
    }

    /// <summary>Closes the second connection of a job whose source is its target.</summary>
    public ValueTask DisposeAsync() => job.OwnClone?.DisposeAsync() ?? default;

    // The disk blocks, so a job must not run on a user interface's thread.
    private static ConfiguredTaskAwaitable LeaveContext() => Task.CompletedTask.ConfigureAwait(
        SynchronizationContext.Current is null ? ConfigureAwaitOptions.None : ConfigureAwaitOptions.ForceYielding);

    private async Task RunAsync(Func<Task> work)
    {
        await LeaveContext();
        await work();
        job.ThrowIfFailed();
    }
}
