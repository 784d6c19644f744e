using static Ftp.Listings.ListingValues;

namespace Ftp.Listings;

/// <summary>The lines of HP NonStop: <c>NAME  101  1234 13-Sep-20 12:26:40 255, 10 "NUNU"</c>.</summary>
internal static class GuardianLine
{
    public static bool IsHeading(string line)
    {
        var columns = new Columns(line);
        return columns[0] is "File" && columns[1] is "Code" && columns[2] is "EOF";
    }

    public static FtpEntry? Parse(string line)
    {
        var columns = new Columns(line);
        if (columns.Count is not (7 or 8) || columns[columns.Count - 1] is not ['"', .., '"']
            || Number(columns[2]) is not { } size || !ShortDate.Matches(columns[3])
            || ClockOf(columns[4]) is not { } clock)
        {
            return null;
        }
        return new FtpEntry(columns[0].ToString(), FtpEntryKind.File) { Size = size }
            .WithLocalTime(NumericTime(columns[3].ToString(), clock), clock.Precision);
    }
}
