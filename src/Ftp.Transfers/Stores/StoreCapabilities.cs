namespace Ftp.Transfers;

/// <summary>What a store is like. The defaults describe a Unix file system that one caller uses.</summary>
public sealed record StoreCapabilities
{
    /// <summary>It is on this machine, so there is no connection to lose.</summary>
    public bool IsLocal { get; init; }

    /// <summary>The most instances that may work at once, counting this one.</summary>
    public int MaxConnections { get; init; } = 1;

    /// <summary>How many to use when the caller names no number.</summary>
    public int DefaultConnections { get; init; } = 1;

    /// <summary>Clones share one connection, so they cost nothing and cannot be refused.</summary>
    public bool SharesConnection { get; init; }

    /// <summary>Paths are names joined by slashes, and sizes count bytes. Not so on mainframes and VMS.</summary>
    public bool HasSlashPaths { get; init; } = true;

    /// <summary>It is known to keep text with LF line ends.</summary>
    public bool HasUnixText { get; init; } = true;

    /// <summary>It is known to ignore case in names.</summary>
    public bool IgnoresCase { get; init; }

    /// <summary>It may list a link to a directory as a directory.</summary>
    public bool MayHideLinks { get; init; }

    /// <summary>It tells a directory's <see cref="FileEntry.Tag"/> at next to no cost.</summary>
    public bool HasTags { get; init; }

    /// <summary>It can create symbolic links.</summary>
    public bool CanCreateLinks { get; init; }

    /// <summary>Its files may have Unix permissions.</summary>
    public bool HasModes { get; init; } = true;

    /// <summary>It is known to set times when asked.</summary>
    public bool CanSetTimes { get; init; } = true;

    /// <summary>
    /// How far the times with <see cref="FileEntry.IsWallClock"/> are ahead of UTC; null while that is unknown.
    /// </summary>
    public TimeSpan? UtcOffset { get; init; }
}
