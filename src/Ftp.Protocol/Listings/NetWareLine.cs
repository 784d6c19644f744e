namespace Ftp.Listings;

/// <summary>NetWare's variant of ls: <c>d [RWCEAFMS] owner 512 Sep 13 12:26 name</c>.</summary>
internal static class NetWareLine
{
    public static FtpEntry? Parse(string line, DateTimeOffset now)
    {
        if (line is not (['d' or '-', '[', ..] or ['d' or '-', ' ', '[', ..]))
            return null;
        var columns = new Columns(line);
        var rights = line[1] == ' ' ? 1 : 0;
        if (columns[rights] is not [.., ']'] || LsDate.Find(columns, now) is not { } date)
            return null;
        // Old versions pad the column before the name.
        var name = columns.After(date.Last).TrimStart(' ');
        if (name.IsEmpty)
            return null;
        var owner = date.First - 2;
        var entry = new FtpEntry(name.ToString(), line[0] == 'd' ? FtpEntryKind.Directory : FtpEntryKind.File)
        {
            Size = ListingValues.Number(columns[date.First - 1]),
            Owner = owner > rights ? columns[owner].ToString() : null,
        };
        return entry.WithLocalTime(date.Time, date.Precision);
    }
}
