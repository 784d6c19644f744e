using System.Runtime.InteropServices;
using Ftp.Platform;
using Ftp.Platform.Files;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Server.Native;

/// <summary>What an upload does to its open file, besides writing.</summary>
internal static partial class WrittenFile
{
    private const int SetOpenFileLock = 37, SetIdBits = 0xC00, AccessBits = 0x1FF, LargestAttribute = 64 << 10;
    private const short WriteLock = 1;

    private static ReadOnlySpan<byte> AccessList => "system.posix_acl_access\0"u8;

    /// <summary>
    /// Locks the whole file until it is closed. False only if another holds a lock: not every file system has them.
    /// This is not flock, which would turn away each .NET program that only reads the file.
    /// </summary>
    public static bool TryLock(SafeFileHandle file) =>
        fcntl(file, SetOpenFileLock, new LockRange(WriteLock, 0, 0, 0, 0)) == 0
        || Errno.Last is not (Errno.TryAgain or Errno.AccessDenied);

    /// <summary>Only the owner and root may do this. For anyone else, the kernel does it at the first write.</summary>
    public static void ClearSetIdBits(SafeFileHandle file)
    {
        var permissions = FileStatus.Of(file).Permissions;
        if ((permissions & SetIdBits) != 0)
            _ = fchmod(file, permissions & ~SetIdBits);
    }

    /// <summary>Copies the permissions and the ACL, and the owner and group as far as this user may.</summary>
    public static void CopyAccess(SafeFileHandle from, SafeFileHandle to)
    {
        var status = FileStatus.Of(from);
        if (fchown(to, status.User, status.Group) != 0)
            _ = fchown(to, uint.MaxValue, status.Group);
        // The folder's default ACL must not open the new file to more people than could read the old one.
        _ = fremovexattr(to, AccessList);
        if (fchmod(to, status.Permissions & AccessBits) != 0 && Errno.Last != Errno.NotSupported)
            throw Errno.Failure(Errno.Last);
        var list = new byte[LargestAttribute];
        var length = fgetxattr(from, AccessList, list, list.Length);
        if (length > 0 && fsetxattr(to, AccessList, list, length, 0) != 0)
            throw Errno.Failure(Errno.Last);
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct LockRange(short Type, short Whence, long Start, long Length, int Process);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int fcntl(SafeHandle file, int command, in LockRange range);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int fchmod(SafeHandle file, int mode);

    [LibraryImport("libc")]
    private static partial int fchown(SafeHandle file, uint user, uint group);

    [LibraryImport("libc")]
    private static partial int fremovexattr(SafeHandle file, ReadOnlySpan<byte> name);

    [LibraryImport("libc")]
    private static partial nint fgetxattr(SafeHandle file, ReadOnlySpan<byte> name, Span<byte> value, nint size);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int fsetxattr(
        SafeHandle file, ReadOnlySpan<byte> name, ReadOnlySpan<byte> value, nint size, int flags);
}
