using System.Text.RegularExpressions;

namespace Ftp.Listings;

/// <summary>The lines of OS/2: <c>  1234      A          09-13-99   12:26  name</c>.</summary>
internal static partial class Os2Line
{
    public static FtpEntry? Parse(string line)
    {
        if (Form().Match(line) is not { Success: true, Groups: var parts })
            return null;
        var entry = parts["folder"].Success
            ? new FtpEntry(parts["name"].Value, FtpEntryKind.Directory)
            : new FtpEntry(parts["name"].Value, FtpEntryKind.File) { Size = ListingValues.Number(parts["size"].Value) };
        var clock = ListingValues.ClockOf(parts["time"].ValueSpan);
        return entry.WithLocalTime(ListingValues.NumericTime(parts["date"].Value, clock), clock?.Precision);
    }

    [GeneratedRegex("""
        ^(?>[ ]*) (?<size> [0-9]{1,19} ) ( (?>[ ]+) ( (?<folder> DIR ) | [ARHS]{1,4} ) ){0,5}
        (?>[ ]+) (?<date> [0-9]{2} - [0-9]{2} - [0-9]{2,4} ) (?>[ ]+) (?<time> [0-9]{1,2} : [0-9]{2} )
        [ ]{2} (?<name> .+ )
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Form();
}
