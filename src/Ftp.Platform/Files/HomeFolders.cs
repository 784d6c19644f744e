using System.Runtime.InteropServices;

namespace Ftp.Platform.Files;

/// <summary>What ~user stands for.</summary>
internal static partial class HomeFolders
{
    /// <summary>Null if there is no such user.</summary>
    public static string? Of(string user)
    {
        // In struct passwd, two pointers, two 32-bit ids and another pointer come before the folder.
        var offset = (3 * nint.Size) + 8;
        return OperatingSystem.IsLinux() && getpwnam(user) is not 0 and var entry
            ? Marshal.PtrToStringUTF8(Marshal.ReadIntPtr(entry, offset))
            : null;
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint getpwnam(string name);
}
