using Ftp.Transfers;

namespace Ftp.Sftp.Packets;

/// <summary>What a packet says about a file. Each part is optional.</summary>
internal readonly record struct Attributes
{
    private const uint HasSize = 1, HasOwner = 2, HasMode = 4, HasTimes = 8, HasExtensions = 0x8000_0000;
    private const uint TypeBits = 0xF000, PermissionBits = 0xFFF;

    public long? Size { get; init; }

    public (uint User, uint Group)? Owner { get; init; }

    /// <summary>As st_mode: the type and the permissions.</summary>
    public uint? Mode { get; init; }

    /// <summary>In seconds since 1970.</summary>
    public uint? Modified { get; init; }

    /// <summary>Null if the server does not say.</summary>
    public EntryKind? Kind => (Mode & TypeBits) switch
    {
        null or 0 => null,
        0x8000 => EntryKind.File,
        0x4000 => EntryKind.Directory,
        0xA000 => EntryKind.Link,
        _ => EntryKind.Other,
    };

    /// <summary>Null for a time that version 3 cannot carry.</summary>
    public static Attributes? OfTime(DateTimeOffset? time) =>
        time?.ToUnixTimeSeconds() is >= 0 and <= uint.MaxValue and var seconds
            ? new Attributes { Modified = (uint)seconds }
            : null;

    public static Attributes Read(ref FieldReader fields)
    {
        var flags = fields.UInt32();
        if ((flags & ~(HasSize | HasOwner | HasMode | HasTimes | HasExtensions)) != 0)
            throw new BadPacketException("file attributes that version 3 does not have");
        var attributes = new Attributes
        {
            Size = (flags & HasSize) != 0 && fields.UInt64() is <= long.MaxValue and var size ? (long)size : null,
            Owner = (flags & HasOwner) != 0 ? (fields.UInt32(), fields.UInt32()) : null,
            Mode = (flags & HasMode) != 0 ? fields.UInt32() : null,
            // The time of the last access comes first.
            Modified = (flags & HasTimes) != 0 ? (uint)(fields.UInt64() & uint.MaxValue) : null,
        };
        for (var left = (flags & HasExtensions) != 0 ? 2L * fields.UInt32() : 0; left > 0; left--)
            fields.Bytes();
        return attributes;
    }

    public Request WriteTo(Request request)
    {
        request.Add((Size is null ? 0 : HasSize) | (Mode is null ? 0 : HasMode) | (Modified is null ? 0 : HasTimes));
        if (Size is { } size)
            request.Add(size);
        if (Mode is { } mode)
            request.Add(mode);
        if (Modified is { } time)
            request.Add(time).Add(time);
        return request;
    }

    public FileEntry ToEntry(string name, EntryKind ifUnknown = EntryKind.File) => new(name, Kind ?? ifUnknown)
    {
        Size = Size,
        Modified = Modified is { } seconds ? DateTimeOffset.FromUnixTimeSeconds(seconds) : null,
        Mode = (UnixFileMode?)(Mode & PermissionBits),
    };
}
