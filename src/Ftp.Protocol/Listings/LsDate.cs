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

    private Clock? TimeOfDay { get; init; }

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

    /// <summary>
    /// The date with the next word, if that could be more of it: a time after a year, a year after a time, or AM or PM.
    /// The word could also be the start of the name, and one line cannot tell.
    /// </summary>
    public LsDate? WithNextWord(in Columns columns)
    {
        var word = columns[Last + 1];
        if (Time is not { } time || HasZone || word.IsEmpty || columns.After(Last + 1).Length < 2)
            return null;
        if (TimeOfDay is not { } clock)
            return ClockOf(word) is { } added ? Of(First, Last + 1, time.Year, time.Month, time.Day, added) : null;
        if (word is "AM" or "PM" or "am" or "pm" && clock.Hour is >= 1 and <= 12)
            return Of(First, Last + 1, time.Year, time.Month, time.Day, clock.InHalf(word[0]));
        return Year(word) is { } year ? Of(First, Last + 1, year, time.Month, time.Day, clock) : null;
    }

    private static LsDate? At(in Columns columns, int first, DateTimeOffset now)
    {
        var size = columns[first - 1];
        if (size is not ([>= '0' and <= '9', ..] or [.., >= '0' and <= '9']))
            return null;
        var date = WithMonthName(columns, first, now) ?? InOneWord(columns, first, now) ?? YearFirst(columns, first);
        // A size that touches the group is weak evidence, so the date after it must be a sound one.
        return char.IsAsciiDigit(size[0]) || date?.Time is not null ? date : null;
    }

    private static LsDate Of(int first, int last, int? year, int? month, int? day, Clock? clock) =>
        new(first, last, ListingValues.Time(year, month, day, clock ?? Clock.None),
            clock?.Precision ?? FtpTimePrecision.Day)
        {
            TimeOfDay = clock,
        };

    // "Sep 13" or "13. Sep". The month may be in any language, so an unknown word passes for one.
    private static LsDate? WithMonthName(in Columns columns, int first, DateTimeOffset now)
    {
        var dayIsSecond = Day(columns[first + 1]) is not null;
        var name = columns[dayIsSecond ? first : first + 1];
        if (Day(columns[dayIsSecond ? first + 1 : first]) is not { } day
            || (name.Length > 2 && name[2..].ContainsAnyInRange('0', '9')))
        {
            return null;
        }
        var month = Months.NumberOf(name) ?? (day > 12 ? SmallNumber(name) : null);
        var date = WithYearOrClock(columns, first, first + 2, month, day, now);
        // "Sep 13, 2020 12:26". The comma shows that this is not ls, which gives a year or a time but not both.
        var hasComma = columns[first + 1] is [.., ','];
        return hasComma && date is { TimeOfDay: null } && ClockOf(columns[first + 3]) is { } clock
            ? Of(first, first + 3, Year(columns[first + 2]), month, day, clock)
            : date;
    }

    // What follows the month and the day: a year, a time, or a time with seconds and a year.
    private static LsDate? WithYearOrClock(
        in Columns columns, int first, int last, int? month, int? day, DateTimeOffset now)
    {
        if (Year(columns[last]) is { } year)
            return Of(first, last, year, month, day, null);
        // Some devices cut the last digit off the time.
        var isCut = columns[last] is [>= '0' and <= '2', >= '0' and <= '9', ':', >= '0' and <= '5'];
        if ((isCut ? Clock.None : ClockOf(columns[last])) is not { } clock)
            return null;
        var hasYear = clock.Precision == FtpTimePrecision.Second
            && Year(columns[last + 1]) is not null && columns.After(last + 1).Length > 1;
        return hasYear
            ? Of(first, last + 1, Year(columns[last + 1]), month, day, clock)
            : Of(first, last, LatestYear(month, day, clock, now), month, day, clock);
    }

    // "2020-09-13", "13.09.2020" or "13-Sep-20" with or without a time, or "09-13" with a time or a year.
    private static LsDate? InOneWord(in Columns columns, int first, DateTimeOffset now)
    {
        var word = columns[first];
        if (word is [_, _, '-', _, _] && SmallNumber(word[..2]) is { } month && SmallNumber(word[3..]) is { } day)
            return WithYearOrClock(columns, first, first + 1, month, day, now);
        if (!ShortDate.Matches(word))
            return null;
        var clock = ClockOf(columns[first + 1]);
        var time = ShortDate.Read(word.ToString(), clock ?? Clock.None, now);
        if (clock is not { Precision: var precision })
            return new(first, first, time, FtpTimePrecision.Day);
        // In full, GNU ls prints "2020-09-13 12:26:40.000000000 +0200".
        var zone = columns[first + 2];
        if (precision != FtpTimePrecision.Second || zone is not ['+' or '-', _, _, _, _]
            || SmallNumber(zone[1..]) is not { } offset || columns.After(first + 2).Length < 2)
        {
            return new(first, first + 1, time, precision) { TimeOfDay = clock };
        }
        var ahead = TimeSpan.FromMinutes((offset / 100 * 60) + (offset % 100)) * (zone[0] == '-' ? -1 : 1);
        return new(first, first + 2, time?.Year is > 1 and < 9999 ? time - ahead : null, precision) { HasZone = true };
    }

    // "2020年 9月 13日"
    private static LsDate? YearFirst(in Columns columns, int first) =>
        columns[first].Length > 4 && Year(columns[first]) is { } year && Day(columns[first + 2]) is { } day
            ? Of(first, first + 2, year, Months.NumberOf(columns[first + 1]), day, null)
            : null;

    // ls leaves out the year of a recent time. The server's clock may be up to a day ahead, by its zone.
    private static int? LatestYear(int? month, int? day, Clock clock, DateTimeOffset now)
    {
        const int LongestWaitForLeapDay = 8;
        for (var year = now.Year + 1; year >= now.Year - LongestWaitForLeapDay; year--)
        {
            if (ListingValues.Time(year, month, day, clock) is { } time && time - now <= TimeSpan.FromDays(1))
                return year;
        }
        return null;
    }

    private static int? Day(ReadOnlySpan<char> word) =>
        WithoutUnit(word.TrimEnd(".,"), "日일") is { Length: <= 2 } digits
        && SmallNumber(digits) is >= 1 and <= 31 and var day ? day : null;

    private static int? Year(ReadOnlySpan<char> word) =>
        WithoutUnit(word, "年년") is { Length: 4 } digits ? SmallNumber(digits) : null;
}
