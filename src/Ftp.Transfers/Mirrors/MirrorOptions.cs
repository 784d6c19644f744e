namespace Ftp.Transfers.Mirrors;

/// <summary>What makes a file that both sides have worth copying.</summary>
internal enum Comparison
{
    SizeAndTime,
    SizeOnly,
    Checksum,

    /// <summary>Every file is copied.</summary>
    None,
}

internal sealed record MirrorOptions
{
    public bool IsUpload { get; init; }

    public Comparison Comparison { get; init; }

    /// <summary>Never replaces a file by an older one, or by one of the same age.</summary>
    public bool OnlyNewer { get; init; }

    /// <summary>The target gives each file the time of its arrival, so its being newer means nothing.</summary>
    public bool TargetSetsOwnTimes { get; init; }

    public bool Delete { get; init; }

    /// <summary>If more than this would go, nothing does.</summary>
    public int? MaxDelete { get; init; }

    public bool DryRun { get; init; }

    public PathFilter Filter { get; init; } = new([]);
}
