using System.Runtime.InteropServices;
using Ftp.Platform;
using Ftp.Platform.Files;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Server.Native;

/// <summary>An entry of a folder. Only a link has a target.</summary>
internal readonly record struct FolderEntry(FileStatus Status, byte[]? Target);

/// <summary>Reads a folder through its descriptor, with names as the bytes that they are.</summary>
internal sealed partial class OpenFolder(SafeFileHandle handle) : IDisposable
{
    // Places in struct linux_dirent64.
    private const int LengthOffset = 16, NameOffset = 19;

    /// <summary>Every name but dot and dot-dot, in no order.</summary>
    public IEnumerable<byte[]> Names()
    {
        var records = new byte[8 * 1024];
        for (nint filled; (filled = getdents64(handle, records, records.Length)) != 0;)
        {
            if (filled < 0)
                throw Errno.Failure(Errno.Last);
            for (var at = 0; at < filled; at += BitConverter.ToUInt16(records, at + LengthOffset))
            {
                var name = records[(at + NameOffset)..Array.IndexOf(records, (byte)0, at + NameOffset)];
                if (name is not ([(byte)'.'] or [(byte)'.', (byte)'.']))
                    yield return name;
            }
        }
    }

    public FolderEntry Entry(byte[] name)
    {
        byte[] terminated = [.. name, 0];
        var status = FileStatus.Of(handle, terminated);
        if (status.Type != FileType.Link)
            return new(status, null);
        Span<byte> target = stackalloc byte[4096];
        var length = (int)readlinkat(handle, terminated, target, target.Length);
        return length >= 0 ? new(status, target[..length].ToArray()) : throw Errno.Failure(Errno.Last);
    }

    public void Dispose() => handle.Dispose();

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint getdents64(SafeHandle folder, Span<byte> records, nint size);

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint readlinkat(SafeHandle folder, ReadOnlySpan<byte> name, Span<byte> target, nint size);
}
