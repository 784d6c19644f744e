using System.Text.RegularExpressions;

namespace Ftp.Listings;

/// <summary>The lines of IIS and of DOS's dir: <c>09-13-20  12:26PM       1,234 name</c>.</summary>
internal sealed partial class DosLines(IReadOnlyList<string> listing)
{
    // A tag such as <DIR> is padded to this width, so a space beyond it belongs to the name.
    private const int TagColumn = 15;

    private HashSet<int>? nameColumns;

    public static bool IsHeading(string line) => Heading().IsMatch(line);

    public FtpEntry? Parse(string line)
    {
        var entry = Read(line);
        if (entry is not { Kind: not FtpEntryKind.File, Name: [' ', ..] })
            return entry;
        // A server may also pad more widely. Only another name in the same column shows that this one does not.
        nameColumns ??= [.. listing.Select(other => Read(other) is { Name: [not ' ', ..] } ? NameColumn(other) : -1)];
        return nameColumns.Contains(NameColumn(line)) ? entry : null;
    }

    private static int NameColumn(string line)
    {
        var start = Start().Match(line);
        var (tag, rest) = (start.Groups["tag"].Length, line[start.Length..]);
        return start.Length + (tag == 0 ? 1 : Math.Min(rest.Length - rest.TrimStart(' ').Length, TagColumn - tag));
    }

    private static FtpEntry? Read(string line)
    {
        if (Start().Match(line) is not { Success: true, Groups: var parts })
            return null;
        var (tag, name) = (parts["tag"].Value.ToUpperInvariant(), line[NameColumn(line)..]);
        if (name == "")
            return null;
        var digits = string.Concat(parts["size"].Value.Where(char.IsAsciiDigit));
        var entry = tag switch
        {
            "" => new FtpEntry(name, FtpEntryKind.File) { Size = ListingValues.Number(digits) },
            "<DIR>" => new FtpEntry(name, FtpEntryKind.Directory),
            _ => Link(name),
        };
        var clock = ClockOf(parts["time"].Value, parts["half"].Value);
        return entry.WithLocalTime(ListingValues.NumericTime(parts["date"].Value, clock), clock?.Precision);
    }

    // "name [C:\target]" or "name -> target". No name on Windows holds a ">".
    private static FtpEntry Link(string text)
    {
        if (text.Split([" -> ", " => "], 2, StringSplitOptions.None) is [[_, ..] name, var target])
            return new FtpEntry(name, FtpEntryKind.Link) { LinkTarget = target };
        return text.EndsWith(']') && text.LastIndexOf(" [", StringComparison.Ordinal) is > 0 and var bracket
            ? new FtpEntry(text[..bracket], FtpEntryKind.Link) { LinkTarget = text[(bracket + 2)..^1] }
            : new FtpEntry(text, FtpEntryKind.Link);
    }

    private static Clock? ClockOf(string time, string half) =>
        half == "" ? ListingValues.ClockOf(time) : ListingValues.ClockOf(time)?.InHalf(half[0]);

    [GeneratedRegex("""
        ^[ ]* (?<date> [0-9]{1,4} [-/.] [0-9]{1,2} [-/.] [0-9]{1,4} )
        [ ]+ (?<time> [0-9]{1,2} : [0-9]{2} (:[0-9]{2})? ) ([ ]? (?<half> [AP] ) M?)?
        [ ]+ ( (?<tag> < (DIR | JUNCTION | SYMLINKD?) > ) | (?<size> [0-9] [0-9,.'\u00A0]{0,30} ) ) (?=[ ])
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase)]
    private static partial Regex Start();

    [GeneratedRegex(@"^ *(Volume in drive |Volume Serial Number |Directory of |[0-9]+ (File|Dir)\(s\) )")]
    private static partial Regex Heading();
}
