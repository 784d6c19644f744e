using System.Text.RegularExpressions;
using static Ftp.Listings.ListingValues;

namespace Ftp.Listings;

/// <summary>The order of the parts of a date.</summary>
internal enum DateOrder
{
    MonthFirst,
    DayFirst,
    YearFirst,
}

/// <summary>A date in one word, such as 09/13/20, whose order is a setting of the server.</summary>
internal static partial class ShortDate
{
    public static IReadOnlyList<DateOrder> Orders { get; } =
        [DateOrder.MonthFirst, DateOrder.DayFirst, DateOrder.YearFirst];

    public static bool Matches(ReadOnlySpan<char> word) => Form().IsMatch(word);

    /// <summary>Null if two of the orders make sense of the date, and disagree.</summary>
    public static DateTimeOffset? Read(
        string date, Clock? clock, DateTimeOffset now, IEnumerable<DateOrder>? orders = null)
    {
        var readings = (orders ?? Orders).Select(order => Read(date, order, clock))
            .OfType<DateTimeOffset>().Distinct().ToList();
        if (readings.Count > 1)
            readings.RemoveAll(time => time - now > TimeSpan.FromDays(1));
        return readings is [var only] ? only : null;
    }

    /// <summary>Null if the date cannot be in this order.</summary>
    public static DateTimeOffset? Read(string date, DateOrder order, Clock? clock)
    {
        if (date.Split('-', '/', '.') is not [var first, var second, var third])
            return null;
        // Dots, and a month's name in the middle, follow the day unless they follow a whole year.
        if ((date.Contains('.') || SmallNumber(second) is null) && first.Length <= 2 && order != DateOrder.DayFirst)
            return null;
        var (year, month, day) = order switch
        {
            DateOrder.MonthFirst => (third, first, second),
            DateOrder.DayFirst => (third, second, first),
            _ => (first, second, third),
        };
        // OS/2 counts years from 1900, so that 2003 is 103.
        var century = year.Length > 3 ? 0 : SmallNumber(year) < 70 ? 2000 : 1900;
        return Time(century + SmallNumber(year), SmallNumber(month) ?? Months.NumberOf(month), SmallNumber(day), clock);
    }

    [GeneratedRegex(@"^([0-9]{4}|[0-9]{1,2}|\p{L}{3})([-/.])([0-9]{1,2}|\p{L}{3})\2([0-9]{4}|[0-9]{1,2})$")]
    private static partial Regex Form();
}
