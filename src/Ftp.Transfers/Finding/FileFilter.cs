namespace Ftp.Transfers;

/// <summary>
/// A rule in rsync's manner. A leading slash ties the pattern to the root and a trailing one to directories; * stops
/// at a slash and ** does not.
/// </summary>
/// <param name="Includes">Whether what matches is taken or left out.</param>
/// <param name="Pattern">The pattern.</param>
public sealed record FilterRule(bool Includes, string Pattern);

/// <summary>Chooses files. What it leaves out is neither copied nor deleted.</summary>
public sealed record FileFilter
{
    /// <summary>The first rule that matches decides. What none matches is taken.</summary>
    public IReadOnlyList<FilterRule> Rules { get; init; } = [];

    /// <summary>Leaves out younger files, which may still be arriving.</summary>
    public TimeSpan? MinAge { get; init; }

    /// <summary>Leaves out older files.</summary>
    public TimeSpan? MaxAge { get; init; }

    /// <summary>Leaves out smaller files.</summary>
    public long? MinSize { get; init; }

    /// <summary>Leaves out larger files.</summary>
    public long? MaxSize { get; init; }

    /// <summary>Of a list of files, takes only the newest. A mirror ignores it.</summary>
    public bool OnlyLatest { get; init; }

    internal bool NeedsTimes => MinAge > TimeSpan.Zero || MaxAge is not null || OnlyLatest;

    internal bool NeedsSizes => MinSize is not null || MaxSize is not null;
}
