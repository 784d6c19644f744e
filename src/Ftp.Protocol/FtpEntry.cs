namespace Ftp;

/// <summary>What a name in a listing stands for.</summary>
public enum FtpEntryKind
{
    /// <summary>A regular file.</summary>
    File,

    /// <summary>A directory.</summary>
    Directory,

    /// <summary>A symbolic link, to a file or a directory.</summary>
    Link,

    /// <summary>A device, a FIFO or a socket.</summary>
    Other,
}

/// <summary>How much of a listed time is known. The rest is zero.</summary>
public enum FtpTimePrecision
{
    /// <summary>To the second.</summary>
    Second,

    /// <summary>To the minute.</summary>
    Minute,

    /// <summary>Only the date.</summary>
    Day,
}

/// <summary>One line of a listing. What the server did not say is null.</summary>
/// <param name="Name">The name, which comes from the server: check it before using it as a local path.</param>
/// <param name="Kind">What it is.</param>
public sealed record FtpEntry(string Name, FtpEntryKind Kind)
{
    /// <summary>The exact size in bytes. A size in blocks or records is left out.</summary>
    public long? Size { get; init; }

    /// <summary>When it last changed.</summary>
    public DateTimeOffset? Modified { get; init; }

    /// <summary>How exact <see cref="Modified"/> is.</summary>
    public FtpTimePrecision Precision { get; init; }

    /// <summary>
    /// Whether <see cref="Modified"/> is what the server's clock showed, in an unknown zone, read as UTC.
    /// </summary>
    public bool IsServerLocalTime { get; init; }

    /// <summary>The permissions.</summary>
    public UnixFileMode? Mode { get; init; }

    /// <summary>The owner's name or number.</summary>
    public string? Owner { get; init; }

    /// <summary>The group's name or number.</summary>
    public string? Group { get; init; }

    /// <summary>Where a link points.</summary>
    public string? LinkTarget { get; init; }

    /// <summary>For a directory, MLSD's "unique" fact, which is the same under each of its names.</summary>
    internal string? UniqueId { get; init; }
}
