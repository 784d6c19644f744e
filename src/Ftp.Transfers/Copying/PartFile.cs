using Ftp.Platform;
using Ftp.Platform.Files;

namespace Ftp.Transfers.Copying;

/// <summary>A locked file beside a local target, which takes the target's place when it is whole.</summary>
internal sealed class PartFile : IDisposable
{
    private readonly Disk disk;
    private readonly string target;

    private PartFile(Disk disk, string target, string path, Stream stream) =>
        (this.disk, this.target, Path, Stream) = (disk, target, path, stream);

    public string Path { get; }

    public Stream Stream { get; }

    private bool Replaces => disk.IsFile(target) && !disk.IsLink(target);

    /// <summary>Opens the part that an earlier run left. Null if there is none.</summary>
    public static PartFile? Find(Disk disk, string target, string path) =>
        disk.IsFile(path) && !disk.IsLink(path) && !disk.IsSpecial(path)
            ? Lock(disk, target, path, FileMode.Open, null)
            : null;

    /// <summary>Makes an empty part. One that will replace a file is private until it has that file's mode.</summary>
    public static PartFile Create(Disk disk, string target, string path, bool isPrivate)
    {
        if (disk.Exists(path))
        {
            // The lock shows that it is a leftover, and not the work of a download that is still running.
            using var leftover = Find(disk, target, path);
            disk.Delete(path);
        }
        return Lock(disk, target, path, FileMode.CreateNew, isPrivate ? Disk.OwnerOnly : null);
    }

    /// <summary>Gives it its mode and time, and makes sure that the disk has taken it.</summary>
    public void Finish(bool replaces, DateTimeOffset? modified, UnixFileMode? permissions, bool isDurable)
    {
        replaces &= Replaces;
        if (replaces)
            disk.Inherit(target, Path);
        if (permissions is { } mode && LocalSystem.HasFileModes)
            disk.Files.File.SetUnixFileMode(disk.Resolve(Path), mode);
        // A crash soon after the rename must not leave an empty file where the old one was.
        disk.Flush(Stream, toDisk: replaces || isDurable);
        if (modified is { } time)
            disk.TrySetModified(Stream, Path, time);
    }

    /// <summary>Takes the target's name. A file that cannot be renamed over is overwritten.</summary>
    public void Replace()
    {
        try
        {
            disk.Rename(Path, target);
        }
        catch (Exception failure) when (Errno.IsOfFiles(failure) && Replaces
            && Errno.Of(failure) is Errno.Busy or Errno.OtherDevice or Errno.AccessDenied or Errno.NotPermitted)
        {
            Overwrite();
        }
    }

    /// <summary>Takes the first of these names that is free, and returns it.</summary>
    public string TakeFreeName(IEnumerable<string> names) =>
        names.FirstOrDefault(name => !disk.Exists(name) && disk.TryRenameToFreeName(Path, name))
        ?? throw LocalStore.Failure(target, "no unique name is left");

    public void Delete()
    {
        Disk.Tolerate(() => disk.Delete(Path));
        Dispose();
    }

    public void Dispose() => Stream.Dispose();

    private static PartFile Lock(Disk disk, string target, string path, FileMode mode, UnixFileMode? permissions)
    {
        Stream? stream = null;
        try
        {
            stream = disk.OpenLocked(path, mode, permissions);
        }
        catch (IOException) when (mode == FileMode.CreateNew && disk.Exists(path))
        {
            // Another run has just made it.
        }
        return new PartFile(disk, target, path, stream ?? throw new PartInUseException(path));
    }

    private void Overwrite()
    {
        try
        {
            using var file = disk.Open(target, FileMode.Open, FileAccess.Write);
            Stream.Position = 0;
            Stream.CopyTo(file);
            file.SetLength(Stream.Length);
            disk.Flush(file, toDisk: true);
            disk.TrySetModified(file, target, disk.ModifiedOf(Stream, Path));
        }
        catch (Exception failure) when (Errno.IsOfFiles(failure))
        {
            throw LocalStore.Failure(target, $"{Errno.Describe(failure)}; the whole download is in {Path}");
        }
        Delete();
    }
}

/// <summary>Another run is downloading to the same name.</summary>
internal sealed class PartInUseException : StoreException
{
    public PartInUseException(string path) : base(StoreError.Refused, $"{path}: another download is writing it") =>
        IsLocal = true;
}
