namespace Ftp.Platform.Files;

/// <summary>Flags of open(2).</summary>
[Flags]
internal enum OpenFlags
{
    Read = 0,
    Write = 1,
    Create = 0x40,
    Exclusive = 0x80,
    Append = 0x400,
}
