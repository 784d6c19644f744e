namespace Ftp.Transfers;

/// <summary>
/// Tries a store's queries again after a transient failure. A change whose answer was lost may have been made, so it
/// is sent again only after a look shows that it was not. Reads and writes pass through: a job resumes those.
/// </summary>
internal sealed class RetryingStore(IFileStore store, RetryPolicy retry) : IFileStore
{
    public IFileStore Inner => store;

    public StoreCapabilities Capabilities => store.Capabilities;

    public IFileStore Clone() => new RetryingStore(store.Clone(), retry);

    public Task ConnectAsync(CancellationToken cancel) => RunAsync(() => store.ConnectAsync(cancel), cancel);

    public Task<FileEntry?> StatAsync(string path, CancellationToken cancel) =>
        retry.RunAsync(() => store.StatAsync(path, cancel), cancel);

    public Task<IReadOnlyList<FileEntry?>> StatFilesAsync(IReadOnlyList<string> paths, CancellationToken cancel) =>
        retry.RunAsync(() => store.StatFilesAsync(paths, cancel), cancel);

    public Task<IReadOnlyList<FileEntry>> RefineTimesAsync(IReadOnlyList<FoundFile> files, CancellationToken cancel) =>
        retry.RunAsync(() => store.RefineTimesAsync(files, cancel), cancel);

    public Task<bool> IsDirectoryAsync(string path, CancellationToken cancel) =>
        retry.RunAsync(() => store.IsDirectoryAsync(path, cancel), cancel);

    public Task<string?> TagOfAsync(string directory, CancellationToken cancel) =>
        retry.RunAsync(() => store.TagOfAsync(directory, cancel), cancel);

    public Task<DirectoryListing> ListAsync(string path, CancellationToken cancel) =>
        retry.RunAsync(() => store.ListAsync(path, cancel), cancel);

    public Task<IReadOnlyList<DirectoryListing?>> ListManyAsync(
        IReadOnlyList<string> paths, CancellationToken cancel) =>
        retry.RunAsync(() => store.ListManyAsync(paths, cancel), cancel);

    public Task<IFileReader> OpenReadAsync(string path, ReadOptions options, CancellationToken cancel) =>
        store.OpenReadAsync(path, options, cancel);

    public Task<WriteResult> WriteAsync(string path, Stream content, WriteOptions options, CancellationToken cancel) =>
        store.WriteAsync(path, content, options, cancel);

    public Task<string?> CreateDirectoryAsync(string path, CancellationToken cancel) => retry.RunOnceAsync(
        () => store.CreateDirectoryAsync(path, cancel), $"making {path}", () => IsDirectoryAsync(path, cancel), cancel);

    public Task<string?> DeleteFileAsync(string path, CancellationToken cancel) => retry.RunOnceAsync(
        () => store.DeleteFileAsync(path, cancel), $"deleting {path}",
        async () => await StatAsync(path, cancel) is null, cancel);

    public Task<string?> DeleteDirectoryAsync(string path, CancellationToken cancel) => retry.RunOnceAsync(
        () => store.DeleteDirectoryAsync(path, cancel), $"removing {path}",
        async () => !await IsDirectoryAsync(path, cancel), cancel);

    public Task<string?> RenameAsync(string path, string newPath, CancellationToken cancel) => retry.RunOnceAsync(
        () => store.RenameAsync(path, newPath, cancel), $"renaming {path}",
        async () => await StatAsync(path, cancel) is null && await StatAsync(newPath, cancel) is not null, cancel);

    public Task<bool> CanRenameAsync(string path, CancellationToken cancel) =>
        retry.RunAsync(() => store.CanRenameAsync(path, cancel), cancel);

    public Task<bool> TrySetModifiedAsync(string path, DateTimeOffset time, CancellationToken cancel) =>
        retry.RunAsync(() => store.TrySetModifiedAsync(path, time, cancel), cancel);

    public Task<string?> SetModeAsync(string path, UnixFileMode mode, CancellationToken cancel) =>
        retry.RunAsync(() => store.SetModeAsync(path, mode, cancel), cancel);

    public Task CreateLinkAsync(string path, string target, CancellationToken cancel) =>
        RunAsync(() => store.CreateLinkAsync(path, target, cancel), cancel);

    public Task<bool> IsLinkAsync(string path, CancellationToken cancel) =>
        retry.RunAsync(() => store.IsLinkAsync(path, cancel), cancel);

    public Task<Checksum?> GetChecksumAsync(string path, long? size, CancellationToken cancel) =>
        retry.RunAsync(() => store.GetChecksumAsync(path, size, cancel), cancel);

    public Task<IReadOnlyList<string>?> MatchAsync(string pattern, CancellationToken cancel) =>
        retry.RunAsync(() => store.MatchAsync(pattern, cancel), cancel);

    public Task MeasureClockAsync(string directory, CancellationToken cancel) =>
        RunAsync(() => store.MeasureClockAsync(directory, cancel), cancel);

    public void EndBatch() => store.EndBatch();

    public ValueTask DisposeAsync() => store.DisposeAsync();

    private Task<bool> RunAsync(Func<Task> work, CancellationToken cancel) => retry.RunAsync(async () =>
    {
        await work();
        return true;
    }, cancel);
}
