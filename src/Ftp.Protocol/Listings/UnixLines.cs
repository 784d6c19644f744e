using System.Text;

namespace Ftp.Listings;

/// <summary>The lines of <c>ls -l</c>: <c>-rw-r--r-- 1 owner group 1234 Sep 13 12:26 name</c>.</summary>
internal sealed class UnixLines(IReadOnlyList<string> listing, DateTimeOffset now, StringPool owners)
{
    private const string Arrow = " -> ";

    // So many lines do not all have names that start like a time by chance.
    private const int EnoughLines = 3;

    private bool? padsYears;
    private HashSet<string>? groups;
    private (int Lines, bool IsVerifiedComplete)? longDates;

    /// <summary>Whether the line names the folder that was asked for, as ls -R does before the first entry.</summary>
    public static bool IsHeading(string line) => line is ".:" or "./:" or ['/', .., ':'];

    public static bool IsTotal(string line)
    {
        var columns = new Columns(line);
        return columns.Count == 2 && columns[1].TrimStart('-') is [>= '0' and <= '9', ..]
            && columns[0].TrimEnd(':').ToString().ToLowerInvariant() is "total" or "totale" or "totaal" or "totalt"
                or "insgesamt" or "gesamt" or "razem" or "celkem" or "összesen" or "yhteensä" or "toplam"
                or "итого" or "всего" or "загалом" or "合計" or "总计" or "总用量" or "總計" or "합계";
    }

    public FtpEntry? Parse(string line)
    {
        var columns = new Columns(line);
        var isBatch = IsBatch(columns);
        if (!(isBatch || IsMode(columns[0])) || DateOf(columns) is not { } date)
            return null;
        var rest = columns.After(date.Last);
        var skipped = HasTightYear(columns, date) && rest is [' ', ' ', _, ..] && PadsYears() ? 2 : 1;
        // A date without a time is padded to the width of one that has it.
        if (date.First == date.Last)
            skipped = rest.Length - rest.TrimStart(' ').Length;
        if (rest.Length <= skipped)
            return null;
        var name = rest[skipped..];
        var kind = isBatch ? FtpEntryKind.File : KindOf(columns[0][0]);
        var size = SizeOf(columns, date.First - 1);
        var arrow = kind == FtpEntryKind.Link ? FindArrow(name, size) : -1;
        // Servers that run ls -F mark folders with a slash.
        if (kind == FtpEntryKind.Directory && name is [_, .., '/'])
            name = name[..^1];
        var (owner, group) = isBatch ? (owners.Share(columns[2]), null) : OwnerAndGroup(columns, date.First - 1);
        return new FtpEntry((arrow > 0 ? name[..arrow] : name).ToString(), kind)
        {
            Size = kind is FtpEntryKind.File or FtpEntryKind.Directory ? size : null,
            Modified = date.Time,
            Precision = date.Time is null ? default : date.Precision,
            IsServerLocalTime = date.Time is not null && !date.HasZone,
            Mode = isBatch || columns[0].Length < 10 ? null : Permissions(columns[0][1..10]),
            Owner = owner,
            Group = group,
            LinkTarget = arrow > 0 ? name[(arrow + Arrow.Length)..].ToString() : null,
        };
    }

    // After the ten letters may come a sign for an ACL, and a link count that has outgrown its column. Some devices
    // print fewer letters.
    private static bool IsMode(ReadOnlySpan<char> word) => word.Length >= 7
        && (word[0] is '-' or '?' || char.IsAsciiLetter(word[0]))
        && word[1..Math.Min(10, word.Length)].Trim("-rwxsStTlL?").IsEmpty
        && word[Math.Min(10, word.Length)..].Trim("+.@*0123456789").IsEmpty;

    // A mailbox of Connect:Enterprise has flags, a protocol, a type, its name and a number before the size:
    // "-C--E-----FTP B MAILBOX 1234".
    private static bool IsBatch(in Columns columns) => columns[1] is "A" or "B" or "E"
        && columns[0].Length is 13 or 14 && columns[0].Trim("-ABCDEFGHIJKLMNOPQRSTUVWXYZ").IsEmpty;

    private static FtpEntryKind KindOf(char letter) => letter switch
    {
        '-' or 'f' or 'F' or 'a' => FtpEntryKind.File,
        'd' => FtpEntryKind.Directory,
        'l' => FtpEntryKind.Link,
        _ => FtpEntryKind.Other,
    };

    private static UnixFileMode? Permissions(ReadOnlySpan<char> letters)
    {
        var bits = 0;
        for (var i = 0; i < 9; i++)
        {
            if (letters[i] is 'r' or 'w' or 'x' or 's' or 't')
                bits |= (int)UnixFileMode.UserRead >> i;
            if (letters[i] is 's' or 'S' or 't' or 'T' or 'l' or 'L')
                bits |= (int)UnixFileMode.SetUser >> (i / 3);
        }
        return letters.Contains('?') ? null : (UnixFileMode)bits;
    }

    // The name and the target can both hold an arrow. A link's size is the length of its target, which tells.
    private static int FindArrow(ReadOnlySpan<char> text, long? size)
    {
        var first = text.IndexOf(Arrow);
        var bytes = Encoding.UTF8.GetByteCount(text);
        for (var at = 0; text[at..].IndexOf(Arrow) is >= 0 and var gap; at += gap + 1)
        {
            bytes -= Encoding.UTF8.GetByteCount(text.Slice(at, gap + 1));
            if (bytes - (Arrow.Length - 1) == size)
                return at + gap;
        }
        return first;
    }

    // A wide size may touch the group, whose name may end in digits of its own.
    private long? SizeOf(in Columns columns, int column)
    {
        var word = columns[column];
        if (char.IsAsciiDigit(word[0]) || word[0] == '-')
            return ListingValues.Number(word);
        var owner = columns[column - 1].ToString();
        var digits = word[(word.LastIndexOfAnyExceptInRange('0', '9') + 1)..];
        List<string> numbered = [];
        foreach (var name in (groups ??= SeparateGroups()).Append(owner).Distinct())
        {
            if (name.Length > word.Length - digits.Length && word.StartsWith(name))
                numbered.Add(name);
        }
        if (numbered is [var group])
            return ListingValues.Number(word[group.Length..]);
        // Where owners are numbered, groups tend to be.
        var isAmbiguous = numbered.Count > 1 || char.IsAsciiDigit(owner[^1]) || digits is ['0', _, ..];
        return isAmbiguous ? null : ListingValues.Number(digits);
    }

    private HashSet<string> SeparateGroups()
    {
        HashSet<string> names = [];
        foreach (var line in listing)
        {
            var columns = new Columns(line);
            if (LsDate.Find(columns, now) is { } date && char.IsAsciiDigit(columns[date.First - 1][0]))
                names.Add(columns[date.First - 2].ToString());
        }
        return names;
    }

    // Null also where the end of the date cannot be told from the start of the name.
    private LsDate? DateOf(in Columns columns)
    {
        var date = LsDate.Find(columns, now);
        if (date?.WithNextWord(columns) is not { } longer)
            return date;
        var (lines, isProven) = longDates ??= CountLongDates();
        if (isProven)
            return longer;
        // Names often start with a year, and two spaces before a year are the mark of ls itself.
        var isUsual = date.Value.Precision == FtpTimePrecision.Day
            ? !HasTightYear(columns, date.Value)
            : char.IsAsciiDigit(columns[longer.Last][0]);
        return lines == 0 || isUsual ? date : lines >= EnoughLines ? longer : null;
    }

    // How many lines may have one more word of date: none unless all may. In the line of "." or ".." that is certain.
    private (int Lines, bool IsVerifiedComplete) CountLongDates()
    {
        var (lines, isProven) = (0, false);
        foreach (var line in listing)
        {
            var columns = new Columns(line);
            if (LsDate.Find(columns, now) is not { } date)
                continue;
            if (date.WithNextWord(columns) is not { } longer)
                return (0, false);
            lines++;
            isProven |= line[0] == 'd' && columns.After(longer.Last) is " ." or " ..";
        }
        return (lines, isProven);
    }

    private static bool HasTightYear(in Columns columns, LsDate date) => date.Precision == FtpTimePrecision.Day
        && columns[date.Last] is [_, _, not ':', _] && columns.GapBefore(date.Last) == 1;

    // A year is one narrower than a time. Most servers put the spare space before it, but AIX and Solaris put it after,
    // where it looks like the start of the name, and some leave it out. One line without it shows the last kind.
    private bool PadsYears() => padsYears ??= !listing.Any(line =>
    {
        var columns = new Columns(line);
        return LsDate.Find(columns, now) is { } date && HasTightYear(columns, date)
            && columns.After(date.Last) is [_, not ' ', ..];
    });

    private (string? Owner, string? Group) OwnerAndGroup(in Columns columns, int sizeColumn)
    {
        var hasLinkCount = !char.IsAsciiDigit(columns[0][^1]) && ListingValues.Number(columns[1]) is not null;
        var first = hasLinkCount ? 2 : 1;
        // A device has "major, minor" in place of a size.
        var last = sizeColumn - (columns[sizeColumn - 1] is [>= '0' and <= '9', .., ','] ? 2 : 1);
        if (last <= first)
            return (last == first ? owners.Share(columns[first]) : null, null);
        // Either may hold spaces. The widest gap is the one between them; failing that, the group has more words.
        var group = (first + last + 1) / 2;
        for (var i = first + 1; i <= last; i++)
            group = columns.GapBefore(i) > columns.GapBefore(group) ? i : group;
        return (owners.Share(columns.Between(first, group - 1)), owners.Share(columns.Between(group, last)));
    }
}
