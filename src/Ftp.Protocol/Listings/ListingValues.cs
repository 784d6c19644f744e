using System.Globalization;

namespace Ftp.Listings;

/// <summary>The numbers and times that the dialects have in common. Each reader returns null for nonsense.</summary>
internal static class ListingValues
{
    public static long? Number(ReadOnlySpan<char> text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>A part of a date, of one to four digits.</summary>
    public static int? SmallNumber(ReadOnlySpan<char> text) => text.Length <= 4 ? (int?)Number(text) : null;

    public static UnixFileMode? OctalMode(ReadOnlySpan<char> text)
    {
        if (text.Length is 0 or > 7 || text.ContainsAnyExceptInRange('0', '7'))
            return null;
        var bits = 0;
        foreach (var digit in text)
            bits = (bits * 8) + (digit - '0');
        return (UnixFileMode)(bits & 0xFFF);
    }

    /// <summary>H:MM or H:MM:SS. A fraction of a second is dropped.</summary>
    public static Clock? ClockOf(ReadOnlySpan<char> text)
    {
        var colon = text.IndexOf(':');
        if (colon is not (1 or 2) || text.Length < colon + 3
            || SmallNumber(text[..colon]) is not { } hour || SmallNumber(text.Slice(colon + 1, 2)) is not { } minute)
        {
            return null;
        }
        var rest = text[(colon + 3)..];
        if (rest.IsEmpty)
            return new Clock(hour, minute, 0, FtpTimePrecision.Minute);
        return rest is [':', _, _] or [':', _, _, '.', ..] && SmallNumber(rest[1..3]) is { } second
            ? new Clock(hour, minute, second, FtpTimePrecision.Second)
            : null;
    }

    public static DateTimeOffset? Time(int? year, int? month, int? day, Clock? clock) =>
        year is >= 1 and < 9999 && month is >= 1 and <= 12 && clock is { IsValid: true } time
        && day >= 1 && day <= DateTime.DaysInMonth(year.Value, month.Value)
            ? new DateTimeOffset(year.Value, month.Value, day.Value, 0, time.Minute, time.Second, TimeSpan.Zero)
                .AddHours(time.Hour)
            : null;

    /// <summary>A date of three numbers, in a dialect that puts the month first wherever it can be.</summary>
    public static DateTimeOffset? NumericTime(string date, Clock? clock) =>
        ShortDate.Read(date, DateOrder.MonthFirst, clock) ?? ShortDate.Read(date, DateOrder.DayFirst, clock)
        ?? (date.AsSpan().IndexOfAny("-/.") == 4 ? ShortDate.Read(date, DateOrder.YearFirst, clock) : null);

    /// <summary>A number without the East Asian sign for its unit, which may be in an old encoding.</summary>
    public static ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> word, string signs) =>
        word.IndexOfAnyInRange('\uDC80', '\uDCFF') is > 0 and var sign ? word[..sign] : word.TrimEnd(signs);

    /// <summary>Adds a time that the server gave by its own clock.</summary>
    public static FtpEntry WithLocalTime(this FtpEntry entry, DateTimeOffset? time, FtpTimePrecision? precision) =>
        time is not null && precision is { } known
            ? entry with { Modified = time, Precision = known, IsServerLocalTime = true }
            : entry;
}

/// <summary>A time of day as a listing shows it, which may be an impossible one.</summary>
internal readonly record struct Clock(int Hour, int Minute, int Second, FtpTimePrecision Precision)
{
    /// <summary>For a date that comes without a time.</summary>
    public static Clock None => new(0, 0, 0, FtpTimePrecision.Day);

    public bool IsValid => (Hour < 24 && Minute < 60 && Second < 60) || (Hour, Minute, Second) == (24, 0, 0);

    /// <summary>The time that a 12-hour clock means, by the first letter of AM or PM.</summary>
    public Clock InHalf(char half) =>
        Hour > 12 ? this : this with { Hour = (Hour % 12) + (half is 'P' or 'p' ? 12 : 0) };
}
