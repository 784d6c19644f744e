using System.Text.RegularExpressions;

namespace Ftp.Listings;

/// <summary>The lines of OS/400 and IBM i: <c>OWNER  1234 09/13/20 12:26:40 *STMF      name</c>.</summary>
internal sealed partial class Os400Lines(IReadOnlyList<string> listing, DateTimeOffset now)
{
    // The type is padded to this width, so a space beyond it belongs to the name.
    private const int TypeColumn = 11;

    private List<DateOrder>? orders;

    public FtpEntry? Parse(string line)
    {
        if (Start().Match(line) is not { Success: true, Groups: var parts } start)
            return null;
        var (type, rest) = (parts["type"].Value, line[start.Length..]);
        var name = rest[Math.Min(rest.Length - rest.TrimStart(' ').Length, TypeColumn - type.Length)..];
        var kind = name.EndsWith('/') ? FtpEntryKind.Directory : KindOf(type);
        name = name.TrimEnd('/');
        if (name == "")
            return null;
        var entry = new FtpEntry(name, kind)
        {
            // The size of any other object is the space that it takes, not what a transfer brings.
            Size = type is "*STMF" or "*DOC" ? ListingValues.Number(parts["size"].ValueSpan) : null,
            Owner = parts["owner"].Success ? parts["owner"].Value : null,
        };
        var (date, clock) = (parts["date"].Value, ListingValues.ClockOf(parts["time"].ValueSpan));
        return entry.WithLocalTime(ShortDate.Read(date, clock, now, orders ??= PossibleOrders()), clock?.Precision);
    }

    private static FtpEntryKind KindOf(string type) => type switch
    {
        "*DIR" or "*DDIR" or "*LIB" or "*FLR" => FtpEntryKind.Directory,
        "*STMF" or "*DSTMF" or "*DOC" or "*FILE" or "*MEM" => FtpEntryKind.File,
        "*SYMLNK" => FtpEntryKind.Link,
        _ => FtpEntryKind.Other,
    };

    // The order is a setting of the system, so one date that rules an order out does so for all.
    private List<DateOrder> PossibleOrders()
    {
        var dates = listing.Select(line => Start().Match(line).Groups["date"].Value).Distinct()
            .Where(date => ShortDate.Orders.Any(order => Fits(date, order))).ToList();
        return [.. ShortDate.Orders.Where(order => dates.TrueForAll(date => Fits(date, order)))];

        static bool Fits(string date, DateOrder order) => ShortDate.Read(date, order, Clock.None) is not null;
    }

    // The members of a file have no size or date.
    [GeneratedRegex("""
        ^(?<owner> [^ ]{1,10} )? (?>[ ]+)
        ( (?<size> [0-9]+ ) [ ]+ (?<date> [-/.0-9]{8,10} ) [ ]+ (?<time> [0-9:]{5,8} ) [ ]+ | (?=\*MEM) )
        (?<type> \* [A-Z]{2,9} ) (?=[ ])
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Start();
}
