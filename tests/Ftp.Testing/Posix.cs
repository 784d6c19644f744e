using System.Runtime.InteropServices;

namespace Ftp.Testing;

/// <summary>The system calls that the base library does not offer.</summary>
internal static partial class Posix
{
    public const uint Nobody = 65534;

    [LibraryImport("libc", EntryPoint = "geteuid")]
    public static partial uint UserId();

    [LibraryImport("libc", EntryPoint = "getegid")]
    public static partial uint GroupId();

    [LibraryImport("libc", EntryPoint = "kill")]
    public static partial int Kill(int id, int signal);

    [LibraryImport("libc", EntryPoint = "lchown", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int ChangeOwner(string path, uint user, uint group);
}
