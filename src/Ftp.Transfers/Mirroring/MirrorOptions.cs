namespace Ftp.Transfers;

/// <summary>What makes a file that both sides have worth copying.</summary>
public enum Comparison
{
    /// <summary>Another size or another time.</summary>
    SizeAndTime,

    /// <summary>Another size.</summary>
    SizeOnly,

    /// <summary>Another size or another checksum.</summary>
    Checksum,

    /// <summary>Every file is copied.</summary>
    None,
}

/// <summary>The settings of a mirror.</summary>
public sealed record MirrorOptions
{
    /// <summary>How files are compared.</summary>
    public Comparison Comparison { get; init; }

    /// <summary>Never replaces a file by an older one, or by one of the same age.</summary>
    public bool OnlyNewer { get; init; }

    /// <summary>Deletes what the source is proved to lack, once everything else is done.</summary>
    public bool Delete { get; init; }

    /// <summary>If more than this would be deleted, nothing is.</summary>
    public int? MaxDelete { get; init; }

    /// <summary>Reports the steps, and takes none.</summary>
    public bool DryRun { get; init; }

    /// <summary>Which files take part.</summary>
    public FileFilter Filter { get; init; } = new();

    /// <summary>Gives files and directories the permissions of their sources.</summary>
    public bool PreservePermissions { get; init; }

    /// <summary>Copies what the source's links lead to, in place of the links.</summary>
    public bool FollowLinks { get; init; }

    /// <summary>Deletes each source file that is copied, once its copy is verified.</summary>
    public bool RemoveSource { get; init; }

    /// <summary>Replaces no file: a copy whose name is taken gets NAME.1, NAME.2 and so on.</summary>
    public bool KeepExisting { get; init; }
}
