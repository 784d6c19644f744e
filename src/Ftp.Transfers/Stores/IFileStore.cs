namespace Ftp.Transfers;

/// <summary>
/// A place that holds files: a disk, a server, memory. An instance does one thing at a time, and makes one attempt at
/// each. After a lost connection, the next call connects again. Failures are <see cref="StoreException"/>s.
/// </summary>
/// <remarks>
/// Paths use slashes, and relative ones start in the store's directory, which is ".". Members with a default body are
/// for what not every store can do. Those that change something return the server's reply, if there is one to show.
/// </remarks>
public interface IFileStore : IAsyncDisposable
{
    /// <summary>What is known of the store so far.</summary>
    StoreCapabilities Capabilities { get; }

    /// <summary>
    /// Another instance with this one's directory and settings, which can work at the same time. It connects when it is
    /// first used. Disposing of it leaves this one open.
    /// </summary>
    IFileStore Clone();

    /// <summary>Connects now, if there is no connection.</summary>
    Task ConnectAsync(CancellationToken cancel) => Task.CompletedTask;

    /// <summary>
    /// Describes a file or directory, following links. Null if it is not there. Throws if the store cannot tell.
    /// </summary>
    Task<FileEntry?> StatAsync(string path, CancellationToken cancel);

    /// <summary>
    /// The exact size and time of many files, as far as they can be had without listing. Null for the rest, and for
    /// those that are not there.
    /// </summary>
    async Task<IReadOnlyList<FileEntry?>> StatFilesAsync(IReadOnlyList<string> paths, CancellationToken cancel)
    {
        List<FileEntry?> entries = [];
        foreach (var path in paths)
            entries.Add(await StatAsync(path, cancel) is { Kind: EntryKind.File } file ? file : null);
        return entries;
    }

    /// <summary>The same listed files, with the best times to be had.</summary>
    Task<IReadOnlyList<FileEntry>> RefineTimesAsync(IReadOnlyList<FoundFile> files, CancellationToken cancel) =>
        Task.FromResult<IReadOnlyList<FileEntry>>([.. files.Select(file => file.Entry)]);

    /// <summary>Whether the path is a directory that can be entered, or a link to one.</summary>
    async Task<bool> IsDirectoryAsync(string path, CancellationToken cancel) =>
        await StatAsync(path, cancel) is { Kind: EntryKind.Directory };

    /// <summary>The <see cref="FileEntry.Tag"/> of a directory, or of the one that a link leads to.</summary>
    async Task<string?> TagOfAsync(string directory, CancellationToken cancel) =>
        (await StatAsync(directory, cancel))?.Tag;

    /// <summary>Lists a directory without following the links in it. One that cannot be read throws.</summary>
    Task<DirectoryListing> ListAsync(string path, CancellationToken cancel);

    /// <summary>
    /// Lists many directories in a few round trips. Those that cannot be listed whole in this way are null.
    /// </summary>
    Task<IReadOnlyList<DirectoryListing?>> ListManyAsync(IReadOnlyList<string> paths, CancellationToken cancel) =>
        Task.FromResult<IReadOnlyList<DirectoryListing?>>(new DirectoryListing?[paths.Count]);

    /// <summary>Opens a file. The store can do nothing else until the reader is disposed of.</summary>
    Task<IFileReader> OpenReadAsync(string path, ReadOptions options, CancellationToken cancel);

    /// <summary>
    /// Writes the rest of a stream to a file, in place. An exception from the stream comes through as it is.
    /// </summary>
    Task<WriteResult> WriteAsync(string path, Stream content, WriteOptions options, CancellationToken cancel);

    /// <summary>Creates a directory, whose parent must exist.</summary>
    Task<string?> CreateDirectoryAsync(string path, CancellationToken cancel);

    /// <summary>Deletes a file or a link.</summary>
    Task<string?> DeleteFileAsync(string path, CancellationToken cancel);

    /// <summary>Deletes an empty directory.</summary>
    Task<string?> DeleteDirectoryAsync(string path, CancellationToken cancel);

    /// <summary>Renames or moves. Stores differ on whether this replaces an existing file.</summary>
    Task<string?> RenameAsync(string path, string newPath, CancellationToken cancel);

    /// <summary>False if the account may not rename a file at this path, which need not exist.</summary>
    Task<bool> CanRenameAsync(string path, CancellationToken cancel) => Task.FromResult(true);

    /// <summary>Sets when a file last changed. False if the store cannot or will not.</summary>
    Task<bool> TrySetModifiedAsync(string path, DateTimeOffset time, CancellationToken cancel) =>
        Task.FromResult(false);

    /// <summary>Sets a file's permissions.</summary>
    Task<string?> SetModeAsync(string path, UnixFileMode mode, CancellationToken cancel) =>
        throw new StoreException(StoreError.NotSupported, $"{path}: permissions cannot be set");

    /// <summary>Creates a symbolic link, if <see cref="StoreCapabilities.CanCreateLinks"/>.</summary>
    Task CreateLinkAsync(string path, string target, CancellationToken cancel) =>
        throw new StoreException(StoreError.NotSupported, $"{path}: a symbolic link cannot be made");

    /// <summary>
    /// Whether a listed directory is a link. Asked only if <see cref="StoreCapabilities.MayHideLinks"/>.
    /// </summary>
    Task<bool> IsLinkAsync(string path, CancellationToken cancel) => Task.FromResult(false);

    /// <summary>A checksum that the store computes itself; null if it has none.</summary>
    /// <param name="path">The file.</param>
    /// <param name="size">Its size if known, which says how long the answer may take.</param>
    /// <param name="cancel">Stops the wait.</param>
    Task<Checksum?> GetChecksumAsync(string path, long? size, CancellationToken cancel) =>
        Task.FromResult<Checksum?>(null);

    /// <summary>
    /// The paths that the store itself finds for a pattern or in a directory; null if it will not say.
    /// </summary>
    Task<IReadOnlyList<string>?> MatchAsync(string pattern, CancellationToken cancel) =>
        Task.FromResult<IReadOnlyList<string>?>(null);

    /// <summary>
    /// Tries to learn <see cref="StoreCapabilities.UtcOffset"/>, perhaps by creating and removing an entry in this
    /// directory.
    /// </summary>
    Task MeasureClockAsync(string directory, CancellationToken cancel) => Task.CompletedTask;

    /// <summary>Releases what was prepared for a next transfer, which is not coming.</summary>
    void EndBatch()
    {
    }
}

/// <summary>A store on a server, with a working directory.</summary>
public interface IRemoteStore : IFileStore
{
    /// <summary>The server's name or address.</summary>
    string Host { get; }

    /// <summary>Whether there is a connection now, as far as is known.</summary>
    bool IsConnected { get; }

    /// <summary>The full name of the directory in which relative paths start.</summary>
    Task<string> GetCurrentDirectoryAsync(CancellationToken cancel);

    /// <summary>Changes that directory for this instance, and for the clones that are made later.</summary>
    Task<string?> ChangeDirectoryAsync(string path, CancellationToken cancel);
}
