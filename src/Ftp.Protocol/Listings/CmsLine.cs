using static Ftp.Listings.ListingValues;

namespace Ftp.Listings;

/// <summary>
/// The lines of z/VM: <c>PROFILE  EXEC     V   72   14   1 2020-09-13 12:26:40 DISK1</c>. A name and a type make up a
/// file's name. Sizes are in records, and so are left out.
/// </summary>
internal static class CmsLine
{
    public static FtpEntry? Parse(string line, DateTimeOffset now)
    {
        var columns = new Columns(line);
        var isFolder = columns[1] is "DIR" && columns[2] is "-";
        var date = isFolder ? 5 : 6;
        if (!(isFolder || (columns[2] is "F" or "V" && Number(columns[3]) is not null)) || columns.Count > date + 3
            || !ShortDate.Matches(columns[date]) || ClockOf(columns[date + 1]) is not { } clock)
        {
            return null;
        }
        var entry = isFolder
            ? new FtpEntry(columns[0].ToString(), FtpEntryKind.Directory)
            : new FtpEntry($"{columns[0]}.{columns[1]}", FtpEntryKind.File);
        return entry.WithLocalTime(ShortDate.Read(columns[date].ToString(), clock, now), clock.Precision);
    }
}
