using System.Runtime.InteropServices;
using System.Text;

namespace Ftp.Platform.Files;

/// <summary>What System.IO cannot tell about a file or do to it. Off Linux each has a harmless answer.</summary>
internal static partial class NativeFiles
{
    private const int WriteAccess = 2;

    /// <summary>Whether the path is a device, a FIFO or a socket, or leads to one.</summary>
    public static bool IsSpecial(string path) =>
        FileStatus.At(path) is { Type: not (FileType.Regular or FileType.Folder) };

    public static bool IsFifo(string path) => FileStatus.At(path) is { Type: FileType.Fifo };

    /// <summary>False only if it is known that this user may not write there.</summary>
    public static bool MayWrite(string path) => !OperatingSystem.IsLinux() || access(path, WriteAccess) == 0;

    /// <summary>Gives one file the owner and group of another, as far as this user may.</summary>
    public static void CopyOwner(string from, string to)
    {
        if (FileStatus.At(from, followsLink: false) is { } status && lchown(to, status.User, status.Group) != 0)
            _ = lchown(to, uint.MaxValue, status.Group);
    }

    /// <summary>Makes the names in a folder last through a power cut.</summary>
    public static void FlushFolder(string path)
    {
        const int ReadOnlyCloseOnExec = 0x80000;
        if (!OperatingSystem.IsLinux() || open(path, ReadOnlyCloseOnExec) is not (>= 0 and var folder))
            return;
        var error = fsync(folder) == 0 ? 0 : Errno.Last;
        Descriptors.Descriptor.Close(folder);
        if (error is not (0 or Errno.Invalid))
            throw Errno.Failure(error);
    }

    /// <summary>Sets an extended attribute, or removes it for null. Not every file system keeps them.</summary>
    public static void SetAttribute(string path, string name, string? value)
    {
        if (OperatingSystem.IsLinux())
        {
            _ = value is null
                ? lremovexattr(path, name)
                : lsetxattr(path, name, value, Encoding.UTF8.GetByteCount(value), 0);
        }
    }

    public static string? GetAttribute(string path, string name)
    {
        Span<byte> value = stackalloc byte[256];
        return OperatingSystem.IsLinux() && lgetxattr(path, name, value, value.Length) is >= 0 and var length
            ? Encoding.UTF8.GetString(value[..(int)length])
            : null;
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int access(string path, int mode);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int lchown(string path, uint user, uint group);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int open(string path, int flags);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int fsync(int descriptor);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int lsetxattr(string path, string name, string value, nint size, int flags);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint lgetxattr(string path, string name, Span<byte> value, nint size);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int lremovexattr(string path, string name);
}
