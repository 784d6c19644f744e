using System.Runtime.InteropServices;
using System.Text;
using Ftp.Platform;
using Ftp.Platform.Files;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Server.Native;

/// <summary>
/// A folder that acts as the root of every path given to it. The kernel does the resolving (openat2 with
/// RESOLVE_IN_ROOT), so no dot-dot, link or concurrent rename leads outside. Paths are bytes, absolute and without NUL.
/// </summary>
internal sealed partial class FileTree : IDisposable
{
    private const int OpenAt2 = 437, CurrentFolder = -100, RemoveFolderFlag = 0x200, Retries = 100;
    private const int CloseOnExec = 0x80000, PathOnly = 0x200000, NoWaitAndNoTerminal = 0x800 | 0x100;
    private const ulong NoMagicLinks = 0x02, InRoot = 0x10;
    private const int AnyoneMayWrite = 0x1B6, AnyoneMayDoAll = 0x1FF, LeaveTime = (1 << 30) - 2;

    private readonly SafeFileHandle root;
    private readonly bool isWholeSystem;

    public FileTree(string folder)
    {
        isWholeSystem = folder == "/";
        var how = new OpenHow(PathOnly | CloseOnExec, 0, 0);
        var descriptor = syscall(OpenAt2, CurrentFolder, Encoding.UTF8.GetBytes($"{folder}/.\0"), how, OpenHow.Size);
        if (descriptor < 0 && Errno.Last == Errno.NotImplemented)
            throw new IOException("this kernel lacks openat2, which came with Linux 5.6");
        root = Own(descriptor);
    }

    /// <summary>Opens whatever is there without waiting, as a FIFO would make it. The caller checks the type.</summary>
    public SafeFileHandle Open(byte[] path, OpenFlags flags) =>
        Own(Resolve(path, (int)flags | NoWaitAndNoTerminal, flags.HasFlag(OpenFlags.Create) ? AnyoneMayWrite : 0));

    /// <summary>Makes a file for writing, or returns null if the name is taken.</summary>
    public SafeFileHandle? CreateNew(byte[] path, OpenFlags flags)
    {
        var descriptor = Resolve(path, (int)(flags | OpenFlags.Create | OpenFlags.Exclusive), AnyoneMayWrite);
        return descriptor < 0 && Errno.Last == Errno.Exists ? null : Own(descriptor);
    }

    public OpenFolder OpenFolder(byte[] path) => new(Own(Resolve([.. path, .. "/."u8], 0)));

    /// <summary>The status of what the path leads to, through links.</summary>
    public FileStatus Status(byte[] path)
    {
        using var file = Own(Resolve(path, PathOnly));
        return FileStatus.Of(file);
    }

    /// <summary>The entry itself, even if it is a link.</summary>
    public FolderEntry Entry(byte[] path)
    {
        using var parent = new OpenFolder(Parent(path, out var name));
        return parent.Entry(name[..^1]);
    }

    public void MakeFolder(byte[] path)
    {
        using var parent = Parent(path, out var name);
        Require(mkdirat(parent, name, AnyoneMayDoAll));
    }

    public void Remove(byte[] path, bool isFolder)
    {
        using var parent = Parent(path, out var name);
        Require(unlinkat(parent, name, isFolder ? RemoveFolderFlag : 0));
    }

    public void Rename(byte[] from, byte[] to)
    {
        using var oldParent = Parent(from, out var oldName);
        using var newParent = Parent(to, out var newName);
        Require(renameat(oldParent, oldName, newParent, newName));
    }

    public void SetPermissions(byte[] path, int permissions)
    {
        using var file = Own(Resolve(path, PathOnly));
        Require(chmod(SystemPath(path, file), permissions));
    }

    public void SetModified(byte[] path, long seconds)
    {
        using var file = Own(Resolve(path, PathOnly));
        Require(utimensat(CurrentFolder, SystemPath(path, file), [0, LeaveTime, (nint)seconds, 0], 0));
    }

    public void Dispose() => root.Dispose();

    private nint Resolve(ReadOnlySpan<byte> path, int flags, int mode = 0)
    {
        byte[] terminated = [.. path, 0];
        var how = new OpenHow((uint)(flags | CloseOnExec), (uint)mode, NoMagicLinks | (isWholeSystem ? 0 : InRoot));
        for (var attempt = 0; ; attempt++)
        {
            // The kernel asks for another try when a rename anywhere may have moved a dot-dot under it.
            var descriptor = syscall(OpenAt2, root.DangerousGetHandle(), terminated, how, OpenHow.Size);
            if (descriptor >= 0 || Errno.Last is not (Errno.TryAgain or Errno.Interrupted) || attempt == Retries)
                return descriptor;
        }
    }

    // The calls that take a parent and a name do not follow that name. Only dot-dot could step out, so it is refused.
    private SafeFileHandle Parent(ReadOnlySpan<byte> path, out byte[] name)
    {
        var start = path.LastIndexOf((byte)'/') + 1;
        if (path[start..].SequenceEqual(".."u8))
            throw Errno.Failure(Errno.Invalid);
        name = [.. start == path.Length ? "."u8 : path[start..], 0];
        return Own(Resolve(path[..start], PathOnly));
    }

    // Older kernels cannot change a file through an O_PATH descriptor, only through its name in /proc. A chroot has no
    // /proc, but there the path itself is safe.
    private byte[] SystemPath(byte[] path, SafeFileHandle file) =>
        isWholeSystem ? [.. path, 0] : Encoding.ASCII.GetBytes($"/proc/self/fd/{file.DangerousGetHandle()}\0");

    private static SafeFileHandle Own(nint descriptor) =>
        descriptor >= 0 ? new SafeFileHandle(descriptor, ownsHandle: true) : throw Errno.Failure(Errno.Last);

    private static void Require(int result)
    {
        if (result != 0)
            throw Errno.Failure(Errno.Last);
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct OpenHow(ulong Flags, ulong Mode, ulong Resolve)
    {
        public const int Size = 24;
    }

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint syscall(nint number, nint folder, ReadOnlySpan<byte> path, in OpenHow how, nint size);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int mkdirat(SafeHandle folder, ReadOnlySpan<byte> name, int mode);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int unlinkat(SafeHandle folder, ReadOnlySpan<byte> name, int flags);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int renameat(
        SafeHandle from, ReadOnlySpan<byte> name, SafeHandle to, ReadOnlySpan<byte> newName);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int chmod(ReadOnlySpan<byte> path, int mode);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int utimensat(int folder, ReadOnlySpan<byte> path, ReadOnlySpan<nint> times, int flags);
}
