using System.IO.Abstractions;
using System.Text;
using Ftp.Platform.Windows;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Platform.Files;

/// <summary>
/// Local files as the kernel sees them, where System.IO has other ideas: it folds "link/.." as text, needs every
/// folder above the current one to be open, takes a lock at each open, and drops the errors of fsync and close.
/// </summary>
internal sealed class Disk(IFileSystem files)
{
    public const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const int MostLinks = 40;
    private const string WindowsDevices = @"\\.\";

    // Where relative paths start, and what keeps that name valid. Null follows the process's current folder.
    private (string Path, SafeFileHandle? Handle)? start;

    public IFileSystem Files => files;

    // Native calls must not reach past a mock.
    private bool IsNative => files is FileSystem && OperatingSystem.IsLinux();

    /// <summary>The same disk, with relative paths tied to a folder whatever the process does later.</summary>
    public Disk At(string folder)
    {
        if (!IsNative || folder.StartsWith('/') || NativeFiles.MayEnter(files.Directory.GetCurrentDirectory()))
            return new Disk(files) { start = (files.Path.GetFullPath(Resolve(folder)), start?.Handle) };
        var handle = NativeFiles.OpenPath(Resolve(folder));
        return new Disk(files) { start = ($"/proc/self/fd/{handle.DangerousGetHandle()}", handle) };
    }

    /// <summary>A spelling of the path that System.IO takes to mean what the kernel would.</summary>
    public string Resolve(string path)
    {
        if (path.Length == 0 || path.Contains('\0'))
            return path;
        if (OperatingSystem.IsWindows() && files is FileSystem)
            return ResolveOnWindows(path);
        if (!IsNative)
            return start is { Path: var folder } ? files.Path.Combine(folder, path) : path;
        var full = path[0] == '/' ? path : $"{start?.Path ?? CurrentFolder()}/{path}";
        var end = $"{full}/".LastIndexOf("/../", StringComparison.Ordinal) + "/..".Length;
        if (end < "/..".Length)
            return full;
        // If the way up leads nowhere, neither may the result.
        return (NativeFiles.RealPath(full[..end]) ?? full[..end].Replace("/..", "/.../.")) + full[end..];
    }

    /// <summary>True for a link too, wherever it leads.</summary>
    public bool Exists(string path) => files.Path.Exists(Resolve(path));

    public bool IsFile(string path) => files.File.Exists(Resolve(path));

    public bool IsFolder(string path) => files.Directory.Exists(Resolve(path));

    public bool IsLink(string path) => LinkTarget(path) is not null;

    /// <summary>Whether the path is a device, a FIFO or a socket, or leads to one.</summary>
    public bool IsSpecial(string path) => files is FileSystem && (OperatingSystem.IsWindows()
        ? Resolve(path).StartsWith(WindowsDevices, StringComparison.Ordinal)
        : FileStatus.TypeAt(Resolve(path)) is not (null or FileType.Regular or FileType.Folder));

    /// <summary>The name of the file that a path leads to, if the disk spells that in another way.</summary>
    public string? OtherSpelling(string path)
    {
        if (!LocalSystem.IgnoresCase || files is not FileSystem || !IsFile(path))
            return null;
        var name = Path.GetFileName(path);
        if (OperatingSystem.IsWindows())
            return Kernel32.StoredName(Resolve(path)) is var stored && stored != name ? stored : null;
        var twins = NamesIn(FolderOf(path)).Where(twin => LocalSystem.NameComparer.Equals(twin, name)).ToList();
        return twins.Contains(name) ? null : twins.FirstOrDefault();
    }

    /// <summary>False only if it is known that this user may not write there.</summary>
    public bool MayWrite(string path) => !IsNative || NativeFiles.MayWrite(Resolve(path));

    public string FolderOf(string path) =>
        files.Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : ".";

    /// <summary>The path, and then each path that the links at its end lead to. The last need not exist.</summary>
    public List<string> FollowLinks(string path)
    {
        List<string> way = [path];
        while (LinkTarget(way[^1]) is { } target)
        {
            if (way.Count > MostLinks)
                throw Errno.Failure(Errno.TooManyLinks);
            way.Add(files.Path.Combine(FolderOf(way[^1]), target));
        }
        return way;
    }

    /// <summary>The names in a folder, in no order.</summary>
    public IEnumerable<string> NamesIn(string folder) =>
        files.Directory.EnumerateFileSystemEntries(Resolve(folder)).Select(path => files.Path.GetFileName(path));

    /// <summary>Unbuffered, and with no lock. On the real disk it is a FileStream, which the kernel can fill.</summary>
    public Stream Open(string path, FileMode mode, FileAccess access, UnixFileMode? permissions = null)
    {
        if (IsNative)
            return new FileStream(NativeFiles.Open(Resolve(path), mode, access, permissions), access, bufferSize: 0);
        return OpenPortably(path, mode, access, FileShare.ReadWrite | FileShare.Delete, permissions);
    }

    /// <summary>Opens a file that no other caller of this method may have open. Null if one has.</summary>
    public Stream? OpenLocked(string path, FileMode mode, UnixFileMode? permissions = null)
    {
        try
        {
            if (!IsNative)
            {
                var share = OperatingSystem.IsWindows() ? FileShare.Delete : FileShare.None;
                return OpenPortably(path, mode, FileAccess.ReadWrite, share, permissions);
            }
            var file = (FileStream)Open(path, mode, FileAccess.ReadWrite, permissions);
            // Whoever held the lock may have renamed or deleted the file before letting go.
            if (NativeFiles.TryLock(file.SafeFileHandle)
                && FileStatus.At(Resolve(path))?.Inode == FileStatus.Of(file.SafeFileHandle).Inode)
            {
                return file;
            }
            file.Dispose();
            return null;
        }
        catch (IOException failure) when (Errno.IsLocked(failure))
        {
            return null;
        }
    }

    /// <summary>Opens a file, a device or a FIFO. The wait for a FIFO's other end can be cancelled.</summary>
    public Stream OpenToRead(string path, CancellationToken cancel = default)
    {
        if (IsFolder(path))
            throw new IOException("Is a directory", Errno.IsAFolder);
        return IsFifo(path)
            ? Fifo.Open(Resolve(path), OpenFlags.Read, cancel)
            : Open(path, FileMode.Open, FileAccess.Read);
    }

    /// <summary>Opens a file, a device or a FIFO so that each write goes to its end, whoever else writes.</summary>
    public Stream OpenToAppend(string path, CancellationToken cancel = default)
    {
        if (!IsNative)
            return Open(path, IsSpecial(path) ? FileMode.Open : FileMode.Append, FileAccess.Write);
        return IsFifo(path) ? Fifo.Open(Resolve(path), OpenFlags.Write, cancel) : NativeFiles.Append(Resolve(path));
    }

    /// <summary>Makes a folder, and those above it, that only this user may enter.</summary>
    public void CreatePrivateFolder(string path)
    {
        if (LocalSystem.HasFileModes)
            files.Directory.CreateDirectory(Resolve(path), OwnerOnly | UnixFileMode.UserExecute);
        else
            files.Directory.CreateDirectory(Resolve(path));
    }

    public void Delete(string path) => files.File.Delete(Resolve(path));

    /// <summary>Replaces a file that has the new name.</summary>
    public void Rename(string path, string newPath)
    {
        if (IsNative)
            NativeFiles.Rename(Resolve(path), Resolve(newPath));
        else if (IsFolder(path))
            files.Directory.Move(Resolve(path), Resolve(newPath));
        else
            files.File.Move(Resolve(path), Resolve(newPath), overwrite: true);
    }

    /// <summary>False if the new name is taken.</summary>
    public bool TryRenameToFreeName(string path, string newPath)
    {
        try
        {
            files.File.Move(Resolve(path), Resolve(newPath), overwrite: false);
            return true;
        }
        catch (IOException) when (Exists(newPath))
        {
            return false;
        }
    }

    /// <summary>Gives a file the owner, mode, ACL and attributes of one that it is about to replace.</summary>
    public void Inherit(string old, string replacement)
    {
        const UnixFileMode Privileges = UnixFileMode.SetUser | UnixFileMode.SetGroup;
        (old, replacement) = (Resolve(old), Resolve(replacement));
        if (IsNative)
        {
            NativeFiles.CopyOwner(old, replacement);
            NativeFiles.CopyAttributes(old, replacement);
        }
        Tolerate(() =>
        {
            if (!OperatingSystem.IsWindows())
                files.File.SetUnixFileMode(replacement, files.File.GetUnixFileMode(old) & ~Privileges);
        });
    }

    public string? GetAttribute(string path, string name) =>
        IsNative ? NativeFiles.GetAttribute(Resolve(path), name) : null;

    /// <summary>Null removes it. Not every file system keeps attributes.</summary>
    public void SetAttribute(string path, string name, string? value)
    {
        if (IsNative)
            NativeFiles.SetAttribute(Resolve(path), name, value);
    }

    public DateTimeOffset ModifiedOf(Stream file, string path) => file is FileStream real
        ? files.File.GetLastWriteTimeUtc(real.SafeFileHandle)
        : files.File.GetLastWriteTimeUtc(Resolve(path));

    public void TrySetModified(Stream file, string path, DateTimeOffset time) => Tolerate(() =>
    {
        if (file is FileStream real)
            files.File.SetLastWriteTimeUtc(real.SafeFileHandle, time.UtcDateTime);
        else
            files.File.SetLastWriteTimeUtc(Resolve(path), time.UtcDateTime);
    });

    /// <summary>
    /// Throws what closing the file would, which is when NFS and AFS report a full quota. The file stays open.
    /// </summary>
    public void Flush(Stream file, bool toDisk)
    {
        if (file is not FileStream real)
            file.Flush();
        else if (IsNative)
            NativeFiles.Flush(real.SafeFileHandle, toDisk);
        else
            real.Flush(toDisk);
    }

    /// <summary>Makes the names beside this one last through a power cut.</summary>
    public void FlushFolderOf(string path)
    {
        if (IsNative)
            NativeFiles.FlushFolder(Resolve(FolderOf(path)));
    }

    /// <summary>Replaces a small file so that a reader, or a crash, finds either the old text or the new.</summary>
    public void WriteAtomically(string path, string temporary, IEnumerable<string> lines)
    {
        Delete(temporary);
        using (var stream = Open(temporary, FileMode.CreateNew, FileAccess.Write, OwnerOnly))
        {
            stream.Write(Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => line + "\n"))));
            Flush(stream, toDisk: true);
        }
        Rename(temporary, path);
    }

    /// <summary>For what is only a nicety: not every file system has modes and times, or lets us set them.</summary>
    public static void Tolerate(Action nicety)
    {
        try
        {
            nicety();
        }
        catch (Exception failure) when (Errno.IsOfFiles(failure))
        {
            // The contents are what counts.
        }
    }

    // Newer versions take a device's name for a device only where it stands alone.
    private string ResolveOnWindows(string path)
    {
        if (WindowsNames.IsDevice(path) && !path.AsSpan().ContainsAny('.', '/', '\\'))
            return WindowsDevices + path.TrimEnd(':');
        return path.AsSpan().IsWhiteSpace()
            ? throw Errno.Failure(Errno.NoSuchFile)
            : Path.GetFullPath(path, start?.Path ?? Environment.CurrentDirectory);
    }

    private string CurrentFolder() =>
        files.Directory.GetCurrentDirectory() is var folder && NativeFiles.MayEnter(folder) ? folder : "/proc/self/cwd";

    private bool IsFifo(string path) => IsNative && FileStatus.At(Resolve(path)) is { Type: FileType.Fifo };

    private string? LinkTarget(string path) => Exists(path) && !(OperatingSystem.IsWindows() && IsSpecial(path))
        ? files.FileInfo.New(Resolve(path)).LinkTarget
        : null;

    private Stream OpenPortably(
        string path, FileMode mode, FileAccess access, FileShare share, UnixFileMode? permissions)
    {
        // System.IO calls this access denied, and a mock may allow it.
        if (IsFolder(path))
            throw Errno.Failure(Errno.IsAFolder);
        var options = new FileStreamOptions { Mode = mode, Access = access, Share = share, BufferSize = 0 };
        if (permissions is not null && !OperatingSystem.IsWindows())
            options.UnixCreateMode = permissions;
        return files is FileSystem
            ? new FileStream(Resolve(path), options)
            : files.FileStream.New(Resolve(path), options);
    }
}
