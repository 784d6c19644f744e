using Ftp.Transfers.Sessions;

namespace Ftp.Transfers.Trees;

/// <summary>All reasoning about which of two files is newer.</summary>
internal static class FileTimes
{
    private const string ProbeName = "clock.ftp-part";
    private static readonly TimeSpan ZoneStep = TimeSpan.FromMinutes(15);

    public static bool IsExact(FtpEntry entry) =>
        entry is { Modified: not null, Precision: FtpTimePrecision.Second, IsServerLocalTime: false };

    /// <summary>
    /// Positive if the first is newer, negative if the second is, and 0 if the coarser of their precisions cannot tell
    /// them apart; null if a time is unknown. A time that was cut to the minute stands for that whole minute.
    /// </summary>
    public static int? Compare(FtpEntry first, FtpEntry second)
    {
        if (first.Modified is not { } one || second.Modified is not { } two)
            return null;
        var (a, b) = (one.ToUnixTimeSeconds(), two.ToUnixTimeSeconds());
        return a >= b + Span(second) ? 1 : b >= a + Span(first) ? -1 : 0;
    }

    /// <summary>Turns what the server's clock showed into UTC, given how far that clock is ahead.</summary>
    public static FtpEntry InZone(FtpEntry entry, TimeSpan? ahead) =>
        entry is { IsServerLocalTime: true, Modified.Year: > 1 and < 9999 } && ahead is not null
            ? entry with { Modified = entry.Modified - ahead, IsServerLocalTime = false }
            : entry;

    /// <summary>
    /// How far the times in LIST are ahead of UTC, seen on a folder made for the purpose. Null if none can be made.
    /// </summary>
    public static async Task<TimeSpan?> MeasureZoneAsync(Session session, string folder, CancellationToken cancel)
    {
        var probe = RemotePath.Join(folder, ProbeName);
        // A run that was killed may have left one, whose time says nothing.
        if (!await Changes.SucceedsAsync(session.MakeFolderAsync(probe, cancel))
            && !(await Changes.SucceedsAsync(session.RemoveFolderAsync(probe, cancel))
                && await Changes.SucceedsAsync(session.MakeFolderAsync(probe, cancel))))
        {
            return null;
        }
        try
        {
            var now = session.Settings.Clock.GetUtcNow();
            var listed = await session.FindAsync(probe, cancel);
            return listed is { Modified: { } shown, Precision: not FtpTimePrecision.Day }
                ? ZoneStep * Math.Round((shown - now) / ZoneStep)
                : null;
        }
        finally
        {
            await Changes.SucceedsAsync(session.RemoveFolderAsync(probe, CancellationToken.None));
        }
    }

    private static long Span(FtpEntry entry) => entry.Precision switch
    {
        FtpTimePrecision.Day => 24 * 60 * 60,
        FtpTimePrecision.Minute => 60,
        _ => 1,
    };
}
