using System.Runtime.InteropServices;
using System.Text;
using Ftp.Platform.Descriptors;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Platform.Files;

/// <summary>The Linux calls behind <see cref="Disk"/>.</summary>
internal static partial class NativeFiles
{
    private const int SearchAccess = 1, WriteAccess = 2, LockAloneWithoutWaiting = 2 | 4, DuplicateCloseOnExec = 1030;
    private const int ReadWrite = 2, NoTerminal = 0x100, Truncate = 0x200, CloseOnExec = 0x80000, PathOnly = 0x200000;
    private const int AnyoneMayWrite = 0x1B6, LongestPath = 4096, LargestAttribute = 64 << 10;
    private const string AccessList = "system.posix_acl_access";

    public static bool MayWrite(string path) => access(path, WriteAccess) == 0;

    public static bool MayEnter(string path) => access(path, SearchAccess) == 0;

    public static string? RealPath(string path)
    {
        Span<byte> result = stackalloc byte[LongestPath];
        return realpath(path, result) == 0 ? null : Encoding.UTF8.GetString(result[..result.IndexOf((byte)0)]);
    }

    public static SafeFileHandle OpenPath(string path) => new(Open(path, PathOnly), ownsHandle: true);

    public static SafeFileHandle Open(string path, FileMode mode, FileAccess access, UnixFileMode? permissions)
    {
        var purpose = access switch
        {
            FileAccess.Read => (int)OpenFlags.Read,
            FileAccess.Write => (int)OpenFlags.Write,
            _ => ReadWrite,
        };
        var creation = mode switch
        {
            FileMode.Open => 0,
            FileMode.CreateNew => (int)(OpenFlags.Create | OpenFlags.Exclusive),
            FileMode.Create => (int)OpenFlags.Create | Truncate,
            _ => (int)OpenFlags.Create,
        };
        return new(Open(path, purpose | creation, (int?)permissions ?? AnyoneMayWrite), ownsHandle: true);
    }

    public static Stream Append(string path) =>
        new DescriptorStream(Open(path, (int)(OpenFlags.Write | OpenFlags.Create | OpenFlags.Append)), owned: true);

    /// <summary>False only if another holds the lock. Not every file system has locks.</summary>
    public static bool TryLock(SafeFileHandle file) =>
        flock(file, LockAloneWithoutWaiting) == 0 || Errno.Last != Errno.TryAgain;

    public static void Rename(string path, string newPath) => Require(rename(path, newPath));

    public static void Flush(SafeFileHandle file, bool toDisk)
    {
        if (toDisk && fsync((int)file.DangerousGetHandle()) != 0 && !CannotFlush(Errno.Last))
            throw Errno.Failure(Errno.Last);
        // Closing any descriptor of a file makes the file system report, and the lock stays with the first.
        var copy = fcntl(file, DuplicateCloseOnExec, 0);
        Require(copy);
        if (close(copy) != 0 && Errno.Last != Errno.Interrupted)
            throw Errno.Failure(Errno.Last);
    }

    public static void FlushFolder(string path)
    {
        if (open(path, CloseOnExec, 0) is not (>= 0 and var folder))
            return;
        var error = fsync(folder) == 0 ? 0 : Errno.Last;
        Descriptor.Close(folder);
        if (error != 0 && !CannotFlush(error))
            throw Errno.Failure(error);
    }

    /// <summary>Gives one file the owner and group of another, as far as this user may.</summary>
    public static void CopyOwner(string from, string to)
    {
        if (FileStatus.At(from, followsLink: false) is { } status && lchown(to, status.User, status.Group) != 0)
            _ = lchown(to, uint.MaxValue, status.Group);
    }

    /// <summary>
    /// Copies the ACL, the SELinux label and the user's attributes. Capabilities belong to the content.
    /// </summary>
    public static void CopyAttributes(string from, string to)
    {
        // The folder's default ACL must not open the new file to more people than could read the old one.
        _ = lremovexattr(to, AccessList);
        if (llistxattr(from, [], 0) <= 0)
            return;
        var buffer = new byte[LargestAttribute];
        var names = Encoding.UTF8.GetString(buffer, 0, (int)Math.Max(0, llistxattr(from, buffer, buffer.Length)));
        foreach (var name in names.Split('\0'))
        {
            if (name is not (AccessList or "system.nfs4_acl" or "security.selinux" or ['u', 's', 'e', 'r', '.', ..]))
                continue;
            var length = lgetxattr(from, name, buffer, buffer.Length);
            if (length >= 0 && lsetxattr(to, name, buffer, length, 0) != 0 && name == AccessList)
                throw Errno.Failure(Errno.Last);
        }
    }

    public static void SetAttribute(string path, string name, string? value) => _ = value is null
        ? lremovexattr(path, name)
        : lsetxattr(path, name, Encoding.UTF8.GetBytes(value), Encoding.UTF8.GetByteCount(value), 0);

    public static string? GetAttribute(string path, string name)
    {
        Span<byte> value = stackalloc byte[1024];
        return lgetxattr(path, name, value, value.Length) is >= 0 and var length
            ? Encoding.UTF8.GetString(value[..(int)length])
            : null;
    }

    private static bool CannotFlush(int error) => error is Errno.Invalid or Errno.NotSupported;

    private static int Open(string path, int flags, int permissions = AnyoneMayWrite)
    {
        if (path.Contains('\0'))
            throw Errno.Failure(Errno.Invalid);
        var descriptor = open(path, flags | NoTerminal | CloseOnExec, permissions);
        Require(descriptor);
        return descriptor;
    }

    private static void Require(int result)
    {
        if (result < 0)
            throw Errno.Failure(Errno.Last);
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int access(string path, int mode);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint realpath(string path, Span<byte> result);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int lchown(string path, uint user, uint group);

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int open(string path, int flags, int permissions);

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int rename(string path, string newPath);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int flock(SafeFileHandle file, int operation);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int fcntl(SafeFileHandle file, int command, int argument);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int fsync(int descriptor);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int close(int descriptor);

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int lsetxattr(string path, string name, ReadOnlySpan<byte> value, nint size, int flags);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint lgetxattr(string path, string name, Span<byte> value, nint size);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint llistxattr(string path, Span<byte> names, nint size);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int lremovexattr(string path, string name);
}
