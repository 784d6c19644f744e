using static Ftp.Listings.ListingValues;

namespace Ftp.Listings;

/// <summary>
/// The date in a line of <c>ls -l</c>, and the columns that it takes. The columns before it vary and the name after it
/// can be anything, so finding the date is what makes sense of the line.
/// </summary>
internal readonly record struct LsDate(int First, int Last, DateTimeOffset? Time, FtpTimePrecision Precision)
{
    /// <summary>Whether the line gave its zone, so that the time is truly UTC.</summary>
    public bool HasZone { get; private init; }

    /// <summary>The first date that follows a size.</summary>
    public static LsDate? Find(in Columns columns, DateTimeOffset now)
    {
        for (var first = 3; first < columns.Count; first++)
        {
            if (At(columns, first, now) is { } date)
                return date;
        }
        // Tried last, because a link count, an owner, a group and a size can read "1 jan 10 2020".
        return At(columns, 2, now) is { Time: not null } early ? early : null;
    }

    private static LsDate? At(in Columns columns, int first, DateTimeOffset now) =>
        columns[first - 1] is [>= '0' and <= '9', ..]
            ? WithMonthName(columns, first, now) ?? Iso(columns, first) ?? YearFirst(columns, first)
            : null;

    // "Sep 13" or "13. Sep", and then a year, a time, or a time with seconds and a year.
    private static LsDate? WithMonthName(in Columns columns, int first, DateTimeOffset now)
    {
        var dayIsSecond = Day(columns[first + 1]) is not null;
        if (Day(columns[dayIsSecond ? first + 1 : first]) is not { } day)
            return null;
        var (month, last) = (Months.NumberOf(columns[dayIsSecond ? first : first + 1]), first + 2);
        if (Year(columns[last]) is { } year)
            return new(first, last, ListingValues.Time(year, month, day, Clock.None), FtpTimePrecision.Day);
        if (ClockOf(columns[last]) is not { } clock)
            return null;
        var hasYear = clock.Precision == FtpTimePrecision.Second
            && Year(columns[last + 1]) is not null && columns.After(last + 1).Length > 1;
        return hasYear
            ? new(first, last + 1, ListingValues.Time(Year(columns[last + 1]), month, day, clock), clock.Precision)
            : new(first, last, Latest(month, day, clock, now), clock.Precision);
    }

    // "2020-09-13 12:26", or in full "2020-09-13 12:26:40.000000000 +0200".
    private static LsDate? Iso(in Columns columns, int first)
    {
        var date = columns[first];
        var isDate = date is [_, _, _, _, '-' or '/', _, _, '-' or '/', _, _];
        if (!isDate || ClockOf(columns[first + 1]) is not { } clock)
            return null;
        var time = ListingValues.Time(SmallNumber(date[..4]), SmallNumber(date[5..7]), SmallNumber(date[8..]), clock);
        var zone = columns[first + 2];
        if (clock.Precision != FtpTimePrecision.Second || zone is not ['+' or '-', _, _, _, _]
            || SmallNumber(zone[1..]) is not { } offset || columns.After(first + 2).Length < 2)
        {
            return new(first, first + 1, time, clock.Precision);
        }
        var ahead = TimeSpan.FromMinutes((offset / 100 * 60) + (offset % 100)) * (zone[0] == '-' ? -1 : 1);
        return new(first, first + 2, time?.Year is > 1 and < 9999 ? time - ahead : null, clock.Precision)
        {
            HasZone = true,
        };
    }

    // "2020年 9月 13日"
    private static LsDate? YearFirst(in Columns columns, int first) =>
        columns[first] is [.., '年' or '년'] && Year(columns[first]) is { } year && Day(columns[first + 2]) is { } day
            ? new(first, first + 2,
                ListingValues.Time(year, Months.NumberOf(columns[first + 1]), day, Clock.None), FtpTimePrecision.Day)
            : null;

    // ls leaves out the year of a recent time. The server's clock may be up to a day ahead, by its zone.
    private static DateTimeOffset? Latest(int? month, int day, Clock clock, DateTimeOffset now)
    {
        const int LongestWaitForLeapDay = 8;
        for (var year = now.Year + 1; year >= now.Year - LongestWaitForLeapDay; year--)
        {
            if (ListingValues.Time(year, month, day, clock) is { } time && time - now <= TimeSpan.FromDays(1))
                return time;
        }
        return null;
    }

    private static int? Day(ReadOnlySpan<char> word) =>
        word.Length <= 3 && SmallNumber(word.TrimEnd(".,日일")) is >= 1 and <= 31 and var day ? day : null;

    private static int? Year(ReadOnlySpan<char> word) =>
        word is [_, _, _, _] or [_, _, _, _, '年' or '년'] ? SmallNumber(word[..4]) : null;
}
