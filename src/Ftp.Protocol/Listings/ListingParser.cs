namespace Ftp.Listings;

/// <summary>A listing, read.</summary>
/// <param name="Entries">What the folder holds, without itself and its parent.</param>
/// <param name="Unreadable">The lines that are neither an entry nor a known heading, total or blank.</param>
/// <param name="NamesItself">Whether the folder was among its own entries, as "." or as a cdir.</param>
internal sealed record ParsedListing(
    IReadOnlyList<FtpEntry> Entries, IReadOnlyList<string> Unreadable, bool NamesItself);

/// <summary>Reads listings. What SYST says is often untrue, so each line shows its own dialect.</summary>
internal static class ListingParser
{
    /// <summary>Reads the lines of LIST or STAT. The present time gives the year to dates that have none.</summary>
    public static ParsedListing ParseList(IEnumerable<string> lines, DateTimeOffset now)
    {
        var all = lines as IReadOnlyList<string> ?? [.. lines];
        var listing = new ListingBuilder();
        var (unix, vms, mvs) = (new UnixLines(all, now, listing.Owners), new VmsLines(listing), new MvsLines());
        var (dos, os400) = (new DosLines(all), new Os400Lines(all, now));
        for (var i = 0; i < all.Count; i++)
        {
            var line = all[i];
            if (unix.Parse(line) is { } common)
                listing.Add(common);
            else if (string.IsNullOrWhiteSpace(line) || UnixLines.IsTotal(line))
                continue;
            else if (i == 0 && UnixLines.IsHeading(line))
                continue;
            else if (FactsLine.Resembles(line))
                AddFacts(listing, line);
            else if ((dos.Parse(line) ?? ParseAlone(line, now)) is { } entry)
                listing.Add(entry);
            else if (vms.Read(all, i) is > 0 and var used)
                i += used - 1;
            else if (DosLines.IsHeading(line) || GuardianLine.IsHeading(line) || mvs.ReadHeading(line))
                continue;
            else
                listing.AddOrReport(os400.Parse(line) ?? mvs.Parse(line), line);
        }
        return listing.Build();
    }

    /// <summary>Reads the lines of MLSD.</summary>
    public static ParsedListing ParseFacts(IEnumerable<string> lines)
    {
        var listing = new ListingBuilder();
        foreach (var line in lines)
        {
            // One space and more is a name without facts, even a name that is all spaces.
            if (line is not ("" or " "))
                AddFacts(listing, line);
        }
        return listing.Build();
    }

    // The dialects in which a line means the same whatever the others say.
    private static FtpEntry? ParseAlone(string line, DateTimeOffset now) =>
        EplfLine.Parse(line) ?? NetWareLine.Parse(line, now) ?? Os2Line.Parse(line)
        ?? CmsLine.Parse(line, now) ?? GuardianLine.Parse(line);

    private static void AddFacts(ListingBuilder listing, string line) =>
        listing.AddOrReport(FactsLine.ParseListed(line, listing.Owners), line);
}
