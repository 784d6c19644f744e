using System.Text.RegularExpressions;
using static Ftp.Listings.ListingValues;

namespace Ftp.Listings;

/// <summary>
/// The lines of OpenVMS: <c>NAME.TXT;2  3/9  13-SEP-2020 12:26:40  [GROUP,OWNER]  (RWED,RWED,RE,)</c>. A name without
/// its version means the newest one, so only that is kept. Sizes are in blocks, and so are left out.
/// </summary>
internal sealed partial class VmsLines(ListingBuilder listing)
{
    private const string FolderType = ".DIR";

    // A long name pushes the details onto a second line, and a long owner the protection onto a third.
    private const int MostLines = 3;

    private readonly Dictionary<string, (int Version, int Place)> newest = [];

    /// <summary>Reads the entry or heading that starts at this line, and returns how many lines it took.</summary>
    public int Read(IReadOnlyList<string> lines, int first)
    {
        if (Heading().IsMatch(lines[first]))
            return 1;
        if (Name().Match(lines[first]) is not { Success: true } name)
            return 0;
        var text = lines[first][name.Length..];
        if (Details().Match(text) is not { Success: true } details)
            return 0;
        var used = 1;
        for (; used < MostLines && first + used < lines.Count; used++)
        {
            var next = lines[first + used];
            var mayGoOn = next is [' ' or '\t', ..] || (next is [>= '0' and <= '9', ..] && text.Trim() == "");
            if (!mayGoOn || Details().Match(text += " " + next) is not { Success: true } longer)
                break;
            details = longer;
        }
        var (file, version) = (name.Groups["name"].Value, (int?)Number(name.Groups["version"].ValueSpan));
        // Without a version, only the details show that this is VMS.
        if (version is null && !(details.Groups["day"].Success && details.Groups["protection"].Success))
            return 0;
        Keep(file, version ?? 0, Entry(file, details.Groups));
        return used;
    }

    private static FtpEntry Entry(string file, GroupCollection parts)
    {
        var isFolder = file.Length > FolderType.Length && file.EndsWith(FolderType, StringComparison.OrdinalIgnoreCase);
        var entry = isFolder
            ? new FtpEntry(file[..^FolderType.Length], FtpEntryKind.Directory)
            : new FtpEntry(file, FtpEntryKind.File);
        entry = entry with
        {
            Owner = parts["owner"].Success ? parts["owner"].Value : null,
            Group = parts["group"].Success ? parts["group"].Value : null,
        };
        var clock = parts["time"].Success ? ClockOf(parts["time"].ValueSpan) : Clock.None;
        var month = Months.NumberOf(parts["month"].ValueSpan);
        var time = Time(SmallNumber(parts["year"].ValueSpan), month, SmallNumber(parts["day"].ValueSpan), clock);
        return entry.WithLocalTime(time, clock?.Precision);
    }

    private void Keep(string file, int version, FtpEntry entry)
    {
        if (!newest.TryGetValue(file, out var known))
        {
            if (listing.Add(entry) is { } place)
                newest[file] = (version, place);
        }
        else if (version > known.Version)
        {
            newest[file] = (version, known.Place);
            listing.Replace(known.Place, entry);
        }
    }

    [GeneratedRegex("""
        ^( Directory\ [^ \[]*\[ | [\w$]+ :\[ [^] ]* \] \s*$ | (Total|Grand\ total)\ of\ [0-9]
         | %DIRECT-W-NOFILES | \*\.\*;[0-9*]* \s+ <?%RMS-E-FNF )
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Heading();

    // Some servers put the folder before each name.
    [GeneratedRegex(@"^(?>([\w$]+:)?\[[^]\s]*\])?(?<name>[^\s;]+)(;(?<version>[0-9]{1,5}))?(?=\s|$)")]
    private static partial Regex Name();

    // The size, date, owner and protection come in any order. A size or an owner may be too wide for its column, and a
    // file that may not be read has a complaint in place of them.
    [GeneratedRegex("""
        ^(?> \s+
          ( (?<day> [0-9]{1,2} ) - (?<month> [A-Z]{3} ) - (?<year> [0-9]{4} ) (\s+ (?<time> [0-9]+ : [0-9:.]+ ))?
          | ( [0-9.]+ [KMGT]?B | [0-9]+ | \*+ ) ( / ( [0-9.]+ [KMGT]?B | [0-9]+ | \*+ ) )? (?=\s|$)
          | \[ ((?<group> [^],\s]+ ) ,)? (?<owner> [^],(]* [^],(\s] ) \]?
          | (?<owner> [A-Z$_][\w$]* ) (?= \s+ \( )
          | (?<protection> \( [RWED,]* \) )
          | <? (%[A-Z]+-[A-Z]- | no\ privilege | insufficient\ privilege) .*
          ) ){0,5}
        \s*$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase)]
    private static partial Regex Details();
}
