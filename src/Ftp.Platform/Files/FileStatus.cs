using System.Runtime.InteropServices;

namespace Ftp.Platform.Files;

/// <summary>The file types of st_mode.</summary>
internal enum FileType
{
    Fifo = 0x1,
    CharacterDevice = 0x2,
    Folder = 0x4,
    BlockDevice = 0x6,
    Regular = 0x8,
    Link = 0xA,
    Socket = 0xC,
}

/// <summary>What statx tells about a file. Modified is in seconds since 1970.</summary>
internal readonly partial record struct FileStatus(
    FileType Type, int Permissions, uint Links, uint User, uint Group, long Size, long Modified,
    ulong Device, ulong Inode)
{
    private const int CurrentFolder = -100, NoFollow = 0x100, EmptyPath = 0x1000, BasicFacts = 0x7FF;

    // By its number, since musl has no function for it before 1.2.5.
    private static nint StatxCall => RuntimeInformation.ProcessArchitecture switch
    {
        Architecture.X64 => 332,
        Architecture.X86 or Architecture.Ppc64le => 383,
        Architecture.Arm or Architecture.Armv6 => 397,
        Architecture.S390x => 379,
        _ => 291,
    };

    /// <summary>
    /// The status of an open file or, given a name that ends in NUL, of that entry of an open folder.
    /// </summary>
    public static FileStatus Of(SafeHandle file, ReadOnlySpan<byte> name = default) =>
        Statx(StatxCall, file, name.IsEmpty ? "\0"u8 : name, NoFollow | EmptyPath, BasicFacts, out var raw) == 0
            ? From(raw)
            : throw Errno.Failure(Errno.Last);

    /// <summary>Null if it cannot be had, as off Linux.</summary>
    public static FileStatus? At(string path, bool followsLink = true) =>
        OperatingSystem.IsLinux()
        && Statx(StatxCall, CurrentFolder, path, followsLink ? 0 : NoFollow, BasicFacts, out var raw) == 0
            ? From(raw)
            : null;

    /// <summary>What a path leads to, on any Unix. Null if nothing.</summary>
    public static FileType? TypeAt(string path)
    {
        // It begins with two numbers, of which the second is the mode.
        Span<int> status = stackalloc int[64];
        return SystemNative_Stat(path, status) == 0 ? (FileType)((status[1] >> 12) & 0xF) : null;
    }

    private static FileStatus From(in RawStatus raw) => new((FileType)(raw.Mode >> 12), raw.Mode & 0xFFF, raw.Links,
        raw.User, raw.Group, raw.Size, raw.Modified, raw.Device, raw.Inode);

    // Laid out alike on every processor.
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct RawStatus
    {
        [FieldOffset(16)] public uint Links;
        [FieldOffset(20)] public uint User;
        [FieldOffset(24)] public uint Group;
        [FieldOffset(28)] public ushort Mode;
        [FieldOffset(32)] public ulong Inode;
        [FieldOffset(40)] public long Size;
        [FieldOffset(112)] public long Modified;
        [FieldOffset(136)] public ulong Device;
    }

    [LibraryImport("libc", EntryPoint = "syscall", SetLastError = true)]
    private static partial nint Statx(
        nint call, SafeHandle folder, ReadOnlySpan<byte> name, nint flags, nint mask, out RawStatus raw);

    [LibraryImport("libc", EntryPoint = "syscall", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint Statx(nint call, nint folder, string path, nint flags, nint mask, out RawStatus raw);

    // The runtime's own stat, whose result is laid out alike on every system, as that of libc is not.
    [LibraryImport("libSystem.Native", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SystemNative_Stat(string path, Span<int> status);
}
