using Ftp.Control;
using Ftp.Platform;
using Ftp.Platform.Files;
using Ftp.Server.Native;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Server.Files;

/// <summary>A name in a listing, with what is known of it. Only a link has a target.</summary>
internal sealed record NamedFile(string Name, FileStatus Status, string? Target = null);

/// <summary>
/// The files that a session can reach, by virtual path. Names that are not UTF-8 pass through unchanged. A failure is
/// an IOException with the system's error number.
/// </summary>
internal sealed class UserFiles(FileTree tree) : IDisposable
{
    public FileStatus Status(string path) => tree.Status(Bytes(path));

    public FileStatus? TryStatus(string path) => OrNull<FileStatus?>(() => Status(path));

    /// <summary>The entry at a path, a link as itself, under the name that it is to be shown by.</summary>
    public NamedFile Entry(string path, string shownAs) => Named(shownAs, tree.Entry(Bytes(path)));

    /// <summary>Like Entry, but null if it is not there to be seen.</summary>
    public NamedFile? Find(string path, string shownAs = "") => OrNull(() => Entry(path, shownAs));

    /// <summary>What the path leads to, or the link itself if it leads nowhere.</summary>
    public NamedFile Follow(string path, string shownAs) =>
        TryStatus(path) is { } status ? new NamedFile(shownAs, status) : Entry(path, shownAs);

    public bool IsFolder(string path) => TryStatus(path)?.Type == FileType.Folder;

    /// <summary>Throws unless the path is a folder that the user may enter.</summary>
    public void RequireEnterable(string path) => Status($"{path}/.");

    public List<string> Names(string folder)
    {
        using var open = tree.OpenFolder(Bytes(folder));
        return [.. open.Names().Select(name => WireEncoding.Default.Decode(name))];
    }

    /// <summary>
    /// A folder's entries, sorted by name. One that vanishes meanwhile is left out; other faults throw.
    /// </summary>
    public List<NamedFile> Entries(string folder)
    {
        using var open = tree.OpenFolder(Bytes(folder));
        List<NamedFile> entries = [];
        foreach (var name in open.Names())
        {
            try
            {
                entries.Add(Named(WireEncoding.Default.Decode(name), open.Entry(name)));
            }
            catch (IOException failure) when (failure.HResult == Errno.NoSuchFile)
            {
                continue;
            }
        }
        entries.Sort((one, other) => string.CompareOrdinal(one.Name, other.Name));
        return entries;
    }

    /// <summary>Opens a regular file. A device or a FIFO could hold a session for ever, and is refused.</summary>
    public SafeFileHandle OpenFile(string path, OpenFlags flags, out long size)
    {
        var file = tree.Open(Bytes(path), flags);
        try
        {
            size = SizeOfRegular(FileStatus.Of(file));
            return file;
        }
        catch (IOException)
        {
            file.Dispose();
            throw;
        }
    }

    public static long SizeOfRegular(FileStatus status) => status.Type switch
    {
        FileType.Regular => status.Size,
        FileType.Folder => throw Errno.Failure(Errno.IsAFolder),
        _ => throw new IOException("Not a regular file"),
    };

    /// <summary>The start of a file, or nothing if it cannot be read.</summary>
    public byte[] ReadSmallFile(string path) => OrNull(() =>
    {
        using var file = OpenFile(path, OpenFlags.Read, out var size);
        var bytes = new byte[Math.Min(size, ServerLimits.SmallFileBytes)];
        return bytes[..RandomAccess.Read(file, bytes, 0)];
    }) ?? [];

    public SafeFileHandle? CreateNew(string path, OpenFlags flags) => tree.CreateNew(Bytes(path), flags);

    /// <summary>Takes back a file that we made, unless someone has filled it or put another in its place.</summary>
    public void RemoveIfUnused(string path, SafeFileHandle file) => OrNull(() =>
    {
        if (Entry(path, "").Status is { Size: 0 } there && there.Inode == FileStatus.Of(file).Inode)
            Remove(path, isFolder: false);
        return path;
    });

    public void TryRemove(string path) => OrNull(() =>
    {
        Remove(path, isFolder: false);
        return path;
    });

    /// <summary>Makes the names in a folder last through a power cut, if the user may read the folder.</summary>
    public void FlushFolder(string path)
    {
        using var folder = OrNull(() => tree.Open(Bytes(path), OpenFlags.Read));
        if (folder is not null)
            NativeFiles.Flush(folder, toDisk: true);
    }

    public void MakeFolder(string path) => tree.MakeFolder(Bytes(path));

    public void Remove(string path, bool isFolder) => tree.Remove(Bytes(path), isFolder);

    public void Rename(string from, string to) => tree.Rename(Bytes(from), Bytes(to));

    public void SetPermissions(string path, int permissions) => tree.SetPermissions(Bytes(path), permissions);

    public void SetModified(string path, DateTimeOffset time) =>
        tree.SetModified(Bytes(path), time.ToUnixTimeSeconds());

    public void Dispose() => tree.Dispose();

    private static byte[] Bytes(string path) => WireEncoding.Default.Encode(path);

    private static NamedFile Named(string name, FolderEntry entry) =>
        new(name, entry.Status, entry.Target is null ? null : WireEncoding.Default.Decode(entry.Target));

    private static T? OrNull<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return default;
        }
    }
}
