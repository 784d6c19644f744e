namespace Ftp.Transfers;

/// <summary>What a name stands for.</summary>
public enum EntryKind
{
    /// <summary>A regular file.</summary>
    File,

    /// <summary>A directory.</summary>
    Directory,

    /// <summary>A symbolic link, or something that may be a file or a directory.</summary>
    Link,

    /// <summary>A device, a FIFO or a socket.</summary>
    Other,
}

/// <summary>How much of a time is known. The rest is zero.</summary>
public enum TimePrecision
{
    /// <summary>To the second, or better.</summary>
    Second,

    /// <summary>To the minute.</summary>
    Minute,

    /// <summary>Only the date.</summary>
    Day,
}

/// <summary>A file or directory as a store showed it at one moment. What the store did not say is null.</summary>
/// <param name="Name">The last step of its path. It comes from the store, and may not be safe to use as one.</param>
/// <param name="Kind">What it is.</param>
public sealed record FileEntry(string Name, EntryKind Kind = EntryKind.File)
{
    /// <summary>The size in bytes.</summary>
    public long? Size { get; init; }

    /// <summary>When it last changed.</summary>
    public DateTimeOffset? Modified { get; init; }

    /// <summary>How exact <see cref="Modified"/> is.</summary>
    public TimePrecision Precision { get; init; }

    /// <summary>
    /// <see cref="Modified"/> is what the store's clock showed, read as UTC. It is off by
    /// <see cref="StoreCapabilities.UtcOffset"/>.
    /// </summary>
    public bool IsWallClock { get; init; }

    /// <summary>The permissions.</summary>
    public UnixFileMode? Mode { get; init; }

    /// <summary>The owner's name or number.</summary>
    public string? Owner { get; init; }

    /// <summary>The group's name or number.</summary>
    public string? Group { get; init; }

    /// <summary>Where a link points.</summary>
    public string? LinkTarget { get; init; }

    /// <summary>
    /// For a file, a tag that changes with its content, such as an ETag. For a directory, one that is the same under
    /// each of its names.
    /// </summary>
    public string? Tag { get; init; }

    /// <summary>Whether it tells this version of a file from a later one of the same size.</summary>
    public bool IdentifiesVersion => Tag is not null || this is { Modified: not null, Precision: TimePrecision.Second };

    /// <summary>The same entry with its time in UTC, if the store's offset is known.</summary>
    public FileEntry InUtc(TimeSpan? utcOffset) =>
        IsWallClock && utcOffset is not null && Modified is { Year: > 1 and < 9999 }
            ? this with { Modified = Modified - utcOffset, IsWallClock = false }
            : this;

    /// <summary>Whether two looks at one file in one store show different versions of it.</summary>
    public bool Contradicts(FileEntry other) =>
        (Size is not null && other.Size is not null && Size != other.Size)
        || (Tag is not null && other.Tag is not null && Tag != other.Tag)
        || (Modified is not null && other.Modified is not null && Precision == other.Precision
            && Modified != other.Modified);
}

/// <summary>An entry with its path in the store.</summary>
/// <param name="Path">The path, ready to be passed to the store.</param>
/// <param name="Entry">What is known of it.</param>
public sealed record FoundFile(string Path, FileEntry Entry);

/// <summary>The contents of a directory.</summary>
/// <param name="Entries">The entries, hidden ones too, without "." and "..".</param>
public sealed record DirectoryListing(IReadOnlyList<FileEntry> Entries)
{
    /// <summary>Why entries are or may be missing, each as a message that names the directory.</summary>
    public IReadOnlyList<string> Problems { get; init; } = [];

    /// <summary>The names in it that cannot be used, each with the reason. They are not among the entries.</summary>
    public IReadOnlyList<(string Name, string Reason)> UnusableNames { get; init; } = [];

    /// <summary>Among the problems are lines in no known format, so the bare names may tell more.</summary>
    public bool HasUnreadableLines { get; init; }

    /// <summary>It came in a way that would not show a cut, so it justifies no deletion.</summary>
    public bool MayBeCut { get; init; }

    /// <summary>The <see cref="FileEntry.Tag"/> of the directory itself.</summary>
    public string? Tag { get; init; }

    /// <summary>Whether nothing is known to be missing.</summary>
    public bool IsComplete => Problems.Count == 0 && UnusableNames.Count == 0;
}
