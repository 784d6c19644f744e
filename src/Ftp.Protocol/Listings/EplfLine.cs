namespace Ftp.Listings;

/// <summary>The Easily Parsed LIST Format: <c>+m1600000000,r,s1234,</c> and then a tab and the name.</summary>
internal static class EplfLine
{
    public static FtpEntry? Parse(string line)
    {
        var tab = line.IndexOf('\t');
        if (!line.StartsWith('+') || tab < 0 || tab == line.Length - 1)
            return null;
        var entry = new FtpEntry(line[(tab + 1)..], FtpEntryKind.Other);
        return line[1..tab].Split(',').Aggregate(entry, WithFact);
    }

    private static FtpEntry WithFact(FtpEntry entry, string fact) => fact switch
    {
        "/" => entry with { Kind = FtpEntryKind.Directory },
        "r" when entry.Kind == FtpEntryKind.Other => entry with { Kind = FtpEntryKind.File },
        ['s', .. var size] => entry with { Size = ListingValues.Number(size) },
        ['m', .. var seconds] => entry with { Modified = Time(ListingValues.Number(seconds)) },
        ['u', 'p', .. var mode] => entry with { Mode = ListingValues.OctalMode(mode) },
        _ => entry,
    };

    private static DateTimeOffset? Time(long? seconds) => seconds <= DateTimeOffset.MaxValue.ToUnixTimeSeconds()
        ? DateTimeOffset.FromUnixTimeSeconds(seconds.Value)
        : null;
}
