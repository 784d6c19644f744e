using Ftp.Sync.Arguments;
using Ftp.Transfers;

namespace Ftp.Sync.Finding;

/// <summary>One file on both sides. A side that lacks it has no entry, and the path that it would get.</summary>
/// <param name="Rules">The options in force for it.</param>
/// <param name="LocalPath">The full path, after any renaming.</param>
/// <param name="RemotePath">The path from the remote working folder.</param>
internal sealed record Pair(FileRules Rules, string LocalPath, string RemotePath)
{
    public FileEntry? Local { get; init; }

    public FileEntry? Remote { get; init; }

    /// <summary>Where the local file is now, if it is to be renamed.</summary>
    public string? RenamedFrom { get; init; }

    /// <summary>The user gave its name in full, so a local link of that name may be written through.</summary>
    public bool IsNamed { get; init; }

    public bool HasRemoteFolder { get; init; }

    /// <summary>How the local date stands to the remote one.</summary>
    public TimeOrder Order { get; init; } = TimeOrder.Unknown;

    /// <summary>The way that the dates call for, whatever the rules allow. Null if they cannot be compared.</summary>
    public Ways? Due => Local is null ? Ways.Get : Remote is null ? Ways.Put : Order switch
    {
        TimeOrder.Newer => Ways.Put,
        TimeOrder.Older => Ways.Get,
        TimeOrder.Same => Ways.None,
        _ => null,
    };

    /// <summary>Why neither copy may be touched, where the dates do not say.</summary>
    public string? Doubt { get; init; }

    /// <summary>The way that it will move.</summary>
    public Ways Way => (Due ?? Ways.None) & Rules.Ways;
}
