using System.IO.Abstractions;
using Ftp.Platform;
using Ftp.Platform.Files;
using Ftp.Transfers.Copying;

namespace Ftp.Transfers;

/// <summary>The files of this machine, or of an <see cref="IFileSystem"/> that stands in for them.</summary>
public sealed class LocalStore : IFileStore
{
    private const string NotText = "the name is not UTF-8, so the file cannot be opened; rename it";

    /// <param name="directory">Where relative paths start, even if the process changes its directory later.</param>
    /// <param name="files">The real file system by default.</param>
    public LocalStore(string directory = ".", IFileSystem? files = null) =>
        Disk = Run(directory, () => new Disk(files ?? new FileSystem()).At(directory));

    /// <inheritdoc/>
    public StoreCapabilities Capabilities { get; } = new()
    {
        IsLocal = true,
        MaxConnections = int.MaxValue,
        SharesConnection = true,
        HasUnixText = !LocalSystem.HasCrLfText,
        IgnoresCase = LocalSystem.IgnoresCase,
        // Windows allows it only to an administrator.
        CanCreateLinks = LocalSystem.HasFileModes,
        HasModes = LocalSystem.HasFileModes,
        UtcOffset = TimeSpan.Zero,
    };

    internal Disk Disk { get; }

    private IFileSystem Files => Disk.Files;

    /// <inheritdoc/>
    public IFileStore Clone() => this;

    /// <inheritdoc/>
    public Task<FileEntry?> StatAsync(string path, CancellationToken cancel) => RunAsync(path, () =>
    {
        var final = Disk.Resolve(Disk.FollowLinks(path)[^1]);
        if (Files.Directory.Exists(final))
            return Describe(Files.DirectoryInfo.New(final)) with { Name = StorePath.Name(path) };
        return final != "" && Files.FileInfo.New(final) is { Exists: true } file
            ? Describe(file) with { Name = StorePath.Name(path) }
            : null;
    });

    /// <inheritdoc/>
    public Task<DirectoryListing> ListAsync(string path, CancellationToken cancel) => RunAsync(path, () =>
    {
        var directory = Files.DirectoryInfo.New(Disk.Resolve(path));
        List<FileEntry> entries = [];
        List<(string, string)> unusable = [];
        List<string> problems = [];
        foreach (var item in directory.EnumerateFileSystemInfos())
        {
            if (item.Exists || item.LinkTarget is not null)
                entries.Add(Describe(item));
            else if (item.Name.Contains('\uFFFD'))
                unusable.Add((item.Name, NotText));
            else
                problems.Add($"{StorePath.Join(path, item.Name)}: it is listed, but cannot be looked at");
        }
        return new DirectoryListing(entries) { UnusableNames = unusable, Problems = problems, Tag = TagOf(directory) };
    });

    /// <inheritdoc/>
    public Task<IFileReader> OpenReadAsync(string path, ReadOptions options, CancellationToken cancel) =>
        RunAsync<IFileReader>(path, () =>
        {
            if (path.Contains('\uFFFD') && !Disk.Exists(path))
                throw Failure(path, NotText);
            var file = Disk.OpenToRead(path, cancel);
            var isRegular = file.CanSeek && (file.Length > 0 || !Disk.IsSpecial(path));
            return new StreamFileReader(file, options, () => isRegular
                ? new FileEntry(StorePath.Name(path)) { Size = file.Length, Modified = Disk.ModifiedOf(file, path) }
                : new FileEntry(StorePath.Name(path), EntryKind.Other));
        });

    /// <inheritdoc/>
    public async Task<WriteResult> WriteAsync(
        string path, Stream content, WriteOptions options, CancellationToken cancel)
    {
        var isUnique = options.Mode == WriteMode.Unique;
        var name = isUnique ? FreeName(path) : path;
        var mode = isUnique ? FileMode.CreateNew : FileMode.OpenOrCreate;
        await using var file = Run(name, () => Disk.Open(name, mode, FileAccess.Write));
        options.OnAccepted?.Invoke();
        var start = options.Mode == WriteMode.Append ? file.Length : options.Offset;
        Run(name, () => file.SetLength(start));
        file.Position = start;
        await new MeteredStream(content, progress: options.Progress).CopyToAsync(file, cancel);
        Run(name, () => Disk.Flush(file, toDisk: false));
        if (options.Modified is { } time)
            Disk.TrySetModified(file, name, time);
        return new WriteResult(file.Length - start) { StoredSize = file.Length, UniquePath = isUnique ? name : null };
    }

    /// <inheritdoc/>
    public Task<string?> CreateDirectoryAsync(string path, CancellationToken cancel) => ChangeAsync(path, () =>
    {
        if (Disk.Exists(path))
            throw Failure(path, "File exists");
        if (!Disk.IsFolder(Disk.FolderOf(path)))
            throw new DirectoryNotFoundException();
        Files.Directory.CreateDirectory(Disk.Resolve(path));
    });

    /// <inheritdoc/>
    public Task<string?> DeleteFileAsync(string path, CancellationToken cancel) =>
        ChangeAsync(path, () => Disk.Delete(Disk.Exists(path) ? path : throw new FileNotFoundException()));

    /// <inheritdoc/>
    public Task<string?> DeleteDirectoryAsync(string path, CancellationToken cancel) =>
        ChangeAsync(path, () => Files.Directory.Delete(Disk.Resolve(path)));

    /// <inheritdoc/>
    public Task<string?> RenameAsync(string path, string newPath, CancellationToken cancel) =>
        ChangeAsync(path, () => Disk.Rename(path, newPath));

    /// <inheritdoc/>
    public Task<bool> TrySetModifiedAsync(string path, DateTimeOffset time, CancellationToken cancel)
    {
        try
        {
            Files.File.SetLastWriteTimeUtc(Disk.Resolve(Disk.FollowLinks(path)[^1]), time.UtcDateTime);
            return Task.FromResult(true);
        }
        catch (Exception failure) when (Errno.IsOfFiles(failure))
        {
            return Task.FromResult(false);
        }
    }

    /// <inheritdoc/>
    public Task<string?> SetModeAsync(string path, UnixFileMode mode, CancellationToken cancel) =>
        ChangeAsync(path, () =>
        {
            if (!LocalSystem.HasFileModes)
                throw new StoreException(StoreError.NotSupported, $"{path}: permissions cannot be set");
            Files.File.SetUnixFileMode(Disk.Resolve(path), mode);
        });

    /// <inheritdoc/>
    public Task CreateLinkAsync(string path, string target, CancellationToken cancel) =>
        ChangeAsync(path, () => Files.File.CreateSymbolicLink(Disk.Resolve(path), target));

    /// <inheritdoc/>
    public ValueTask DisposeAsync() => default;

    /// <summary>Makes a directory, unless another run just has.</summary>
    internal void EnsureDirectory(string path) => Run(path, () =>
        Files.Directory.CreateDirectory(Disk.IsLink(path) ? throw Failure(path, "File exists") : Disk.Resolve(path)));

    internal static StoreException Failure(string path, string reason, StoreError kind = StoreError.Refused) =>
        new(kind, $"{path}: {reason}") { IsLocal = true };

    internal static StoreException Failure(string path, Exception cause)
    {
        var kind = Errno.Of(cause) switch
        {
            Errno.NoSuchFile => StoreError.NotFound,
            Errno.AccessDenied or Errno.NotPermitted => StoreError.Denied,
            Errno.DiskFull or Errno.OverQuota => StoreError.NoSpace,
            _ => StoreError.Refused,
        };
        return new StoreException(kind, $"{path}: {Errno.Describe(cause)}", cause) { IsLocal = true };
    }

    /// <summary>Runs a local operation, and names the path if it fails.</summary>
    internal static T Run<T>(string path, Func<T> operation)
    {
        try
        {
            return operation();
        }
        catch (Exception failure) when (Errno.IsOfFiles(failure))
        {
            throw Failure(path, failure);
        }
    }

    internal static void Run(string path, Action operation) => Run(path, () =>
    {
        operation();
        return true;
    });

    private static Task<T> RunAsync<T>(string path, Func<T> operation)
    {
        try
        {
            return Task.FromResult(Run(path, operation));
        }
        catch (StoreException failure)
        {
            return Task.FromException<T>(failure);
        }
    }

    private static Task<string?> ChangeAsync(string path, Action change) => RunAsync<string?>(path, () =>
    {
        change();
        return null;
    });

    private string FreeName(string path) => StorePath.Numbered(path).FirstOrDefault(name => !Disk.Exists(name))
        ?? throw Failure(path, "no unique name is left");

    private FileEntry Describe(IFileSystemInfo item)
    {
        // On Windows a file that is synchronised or deduplicated is a reparse point too, but has no target.
        if (item.Attributes.HasFlag(FileAttributes.ReparsePoint) && item.LinkTarget is { } target)
            return new FileEntry(item.Name, EntryKind.Link) { LinkTarget = LocalNames.WithSlashes(target) };
        var size = (item as IFileInfo)?.Length;
        // Devices and FIFOs have no length, which saves asking about every other file.
        var kind = size is null ? EntryKind.Directory
            : size == 0 && Disk.IsSpecial(item.FullName) ? EntryKind.Other : EntryKind.File;
        return new FileEntry(item.Name, kind)
        {
            Size = size,
            Modified = item.LastWriteTimeUtc,
            // The wrappers of System.IO.Abstractions leave the item's own property at zero.
            Mode = LocalSystem.HasFileModes ? Files.File.GetUnixFileMode(item.FullName) : null,
            Tag = size is null ? TagOf(item) : null,
        };
    }

    private string? TagOf(IFileSystemInfo directory) =>
        Files is FileSystem && FileStatus.At(directory.FullName) is { } status
            ? $"{status.Device}:{status.Inode}"
            : null;
}
