namespace Ftp.Transfers;

/// <summary>How the time of one file stands to that of another.</summary>
public enum TimeOrder
{
    /// <summary>The coarser of the two precisions cannot tell them apart.</summary>
    Same,

    /// <summary>The first is newer.</summary>
    Newer,

    /// <summary>The first is older.</summary>
    Older,

    /// <summary>One of them has no time.</summary>
    Unknown,

    /// <summary>It depends on a store's time zone, which is unknown.</summary>
    DependsOnZone,
}

/// <summary>All reasoning about which of two files is newer.</summary>
public static class FileTimes
{
    // Zones are whole quarter hours, from 12 hours behind UTC to 14 ahead.
    private const long ZoneStep = 15 * 60, MostBehind = 12 * 3600, MostAhead = 14 * 3600;

    /// <summary>Compares two files, each with the <see cref="StoreCapabilities.UtcOffset"/> of its store.</summary>
    public static TimeOrder Compare(FileEntry first, TimeSpan? firstOffset, FileEntry second, TimeSpan? secondOffset)
    {
        if (first.Modified is null || second.Modified is null)
            return TimeOrder.Unknown;
        var (one, two) = (first.InUtc(firstOffset), second.InUtc(secondOffset));
        var order = Compare(one, two, shift: 0);
        if (one.IsWallClock || two.IsWallClock)
        {
            var (least, most) = one.IsWallClock && two.IsWallClock ? (-MostAhead - MostBehind, MostAhead + MostBehind)
                : one.IsWallClock ? (-MostAhead, MostBehind) : (-MostBehind, MostAhead);
            // Times that agree as they stand were copied, and did not fall together by chance.
            return order == TimeOrder.Same || Compare(one, two, least) == Compare(one, two, most)
                ? order
                : TimeOrder.DependsOnZone;
        }
        // A time that was copied before the zone was known reads the same on both sides.
        return Span(first) == 1 && Span(second) == 1 && Compare(first, second, shift: 0) == TimeOrder.Same
            ? TimeOrder.Same
            : order;
    }

    /// <summary>
    /// For a store whose zone cannot be learnt. A download was given the time that the store showed, in whole seconds,
    /// and a file that has been saved since has a finer one. So a download can be compared whatever the zone.
    /// </summary>
    /// <returns>Null if the local file may have been edited.</returns>
    public static TimeOrder? CompareWithDownload(FileEntry remote, FileEntry local) =>
        local.Modified?.Ticks % TimeSpan.TicksPerSecond == 0 && remote.Modified is not null
            ? Compare(remote, local, shift: 0)
            : null;

    /// <summary>
    /// The zone of a clock that showed this time just now; null if no zone explains it. Its minutes may be missing.
    /// </summary>
    public static TimeSpan? ZoneOf(DateTimeOffset shown, DateTimeOffset now)
    {
        var seconds = (long)Math.Round((shown - now).TotalSeconds / ZoneStep) * ZoneStep;
        return seconds is >= -MostBehind and <= MostAhead ? TimeSpan.FromSeconds(seconds) : null;
    }

    /// <summary>Compares a file with a moment.</summary>
    internal static TimeOrder Compare(FileEntry file, TimeSpan? offset, DateTimeOffset moment)
    {
        if (file.InUtc(offset) is not { Modified: not null } entry)
            return TimeOrder.Unknown;
        var limit = new FileEntry("") { Modified = moment };
        var (earliest, latest) = entry.IsWallClock ? (-MostAhead, MostBehind) : (0, 0);
        return Compare(entry, limit, earliest) is var order && order == Compare(entry, limit, latest)
            ? order
            : TimeOrder.DependsOnZone;
    }

    // A time that was cut to the minute stands for that whole minute.
    private static TimeOrder Compare(FileEntry first, FileEntry second, long shift)
    {
        var (a, b) = (first.Modified!.Value.ToUnixTimeSeconds() + shift, second.Modified!.Value.ToUnixTimeSeconds());
        return a >= b + Span(second) ? TimeOrder.Newer : b >= a + Span(first) ? TimeOrder.Older : TimeOrder.Same;
    }

    private static long Span(FileEntry entry) => entry.Precision switch
    {
        TimePrecision.Day => 24 * 60 * 60,
        TimePrecision.Minute => 60,
        _ => 1,
    };
}
