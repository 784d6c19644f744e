using System.Text.RegularExpressions;

namespace Ftp.Listings;

/// <summary>
/// The lines of MVS and z/OS: data sets, of which the partitioned ones are folders, and the members of those. Sizes
/// are in tracks or records, and a data set's date is that of its last use, so neither is kept.
/// </summary>
internal sealed partial class MvsLines
{
    private const string Member = "[A-Z@#$][A-Z0-9@#$]{0,7}";
    private const RegexOptions Spaced = RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture;

    private bool listsMembers;

    /// <summary>Whether the line is a heading, which also tells what the lines after it are.</summary>
    public bool ReadHeading(string line)
    {
        var columns = new Columns(line);
        var isOfMembers = columns[0] is "Name" && (columns[1] is "VV.MM" || columns[2] is "TTR");
        listsMembers |= isOfMembers;
        return isOfMembers || (columns[0] is "Volume" && columns[1] is "Unit" or "Referred");
    }

    public FtpEntry? Parse(string line)
    {
        if (DataSet().Match(line) is { Success: true, Groups: var set })
            return new(set["name"].Value, set["folder"].Success ? FtpEntryKind.Directory : FtpEntryKind.File);
        if (EditedMember().Match(line) is { Success: true, Groups: var member })
        {
            var clock = ListingValues.ClockOf(member["time"].ValueSpan);
            var owner = member["owner"].Success ? member["owner"].Value : null;
            return new FtpEntry(member["name"].Value, FtpEntryKind.File) { Owner = owner }
                .WithLocalTime(ListingValues.NumericTime(member["date"].Value, clock), clock?.Precision);
        }
        // Without the heading, any short word would pass for a member.
        return listsMembers && BareMember().Match(line) is { Success: true } bare
            ? new FtpEntry(bare.Groups["name"].Value, FtpEntryKind.File)
            : null;
    }

    // "WORK01 3390   2020/09/13  1   15  FB      80 27920  PO  MY.SOURCE", or a remark in place of the attributes.
    [GeneratedRegex("""
        ^( (?<folder> Pseudo\ Directory ) | Migrated
         | ([^ ]{1,6} [ ]+ [^ ]{1,6})? (?>[ ]+) (VSAM | GDG)
         | [^ ]{0,6} (?>[ ]+) (Tape | Not\ Direct\ Access\ Device | Error\ determining\ attributes)
         | [^ ]{1,6} [ ]+ [^ ]{1,6} [ ]+ ([0-9]{4}/[0-9]{2}/[0-9]{2} | \*\*NONE\*\*) (?> [ ]+ [^ ]+ ){3,5}
           [ ]+ ( (?<folder> PO (-E|U)? ) | PS (-[EL]|U)? | DA | IS | VS | \?+ | NONE )
        ) (?>[ \t]+) '? (?<name> [A-Za-z0-9@#$.-]{1,44} ) '? [ ]*$
        """, Spaced)]
    private static partial Regex DataSet();

    // "PAYROLL   01.03 2020/09/12 2020/09/13 12:26    11    11     0 OWNER"
    [GeneratedRegex($$"""
        ^[ ]* (?<name> {{Member}} ) [ ]+ [0-9]{2}\.[0-9]{2} [ ]+ [0-9/]{8,10} [ ]+ (?<date> [0-9]{4}/[0-9/]{5} )
        [ ]+ (?<time> [0-9:]{5,8} ) (?> [ ]+ [0-9]+ ){3} (?> [ ]+ (?<owner> [^ ]+ ) )? [ ]*$
        """, Spaced)]
    private static partial Regex EditedMember();

    // A member without statistics, or a program with its length and address.
    [GeneratedRegex($$"""^[ ]* (?<name> {{Member}} ) ( [ ]*$ | [ ]+ [0-9A-F]{6,8} [ ]+ [0-9A-F]{6} \b )""", Spaced)]
    private static partial Regex BareMember();
}
