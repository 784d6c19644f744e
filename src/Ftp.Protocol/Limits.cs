namespace Ftp;

/// <summary>
/// Bounds on what a peer or a file may make us hold. Each is far above real use; docs/limits.md lists them.
/// </summary>
internal static class Limits
{
    public const int LineBytes = 64 << 10;
    public const int ReplyBytes = 1 << 20;

    /// <summary>For a STAT reply, which holds a whole listing.</summary>
    public const int StatusReplyBytes = 16 << 20;

    /// <summary>Replies that answer nothing, before the one that does.</summary>
    public const int StrayReplies = 1000;

    public const int ListingBytes = 64 << 20;
    public const int ListingLines = 500_000;
    public const int FolderDepth = 100;

    public static string Spell(int bytes) => bytes >= 1 << 20 ? $"{bytes >> 20} MiB" : $"{bytes >> 10} KiB";
}
