using System.Text;

namespace Ftp.Listings;

/// <summary>The lines of <c>ls -l</c>: <c>-rw-r--r-- 1 owner group 1234 Sep 13 12:26 name</c>.</summary>
internal sealed class UnixLines(IReadOnlyList<string> listing, DateTimeOffset now, StringPool owners)
{
    private const string Arrow = " -> ";

    private bool? padsYears;

    public static bool IsTotal(string line)
    {
        var columns = new Columns(line);
        return columns.Count == 2 && char.IsAsciiDigit(columns[1][0])
            && columns[0].TrimEnd(':').ToString().ToLowerInvariant() is "total" or "totale" or "totaal" or "totalt"
                or "insgesamt" or "gesamt" or "razem" or "celkem" or "összesen" or "yhteensä" or "toplam"
                or "итого" or "всего" or "загалом" or "合計" or "总计" or "总用量" or "總計" or "합계";
    }

    public FtpEntry? Parse(string line)
    {
        var columns = new Columns(line);
        if (!IsMode(columns[0]) || LsDate.Find(columns, now) is not { } date)
            return null;
        var rest = columns.After(date.Last);
        var skipped = HasTightYear(columns, date) && rest is [' ', ' ', _, ..] && PadsYears() ? 2 : 1;
        if (rest.Length <= skipped)
            return null;
        var name = rest[skipped..];
        var kind = KindOf(columns[0][0]);
        var size = ListingValues.Number(columns[date.First - 1]);
        var arrow = kind == FtpEntryKind.Link ? FindArrow(name, size) : -1;
        // Servers that run ls -F mark folders with a slash.
        if (kind == FtpEntryKind.Directory && name is [_, .., '/'])
            name = name[..^1];
        var (owner, group) = OwnerAndGroup(columns, date.First - 1);
        return new FtpEntry((arrow > 0 ? name[..arrow] : name).ToString(), kind)
        {
            Size = kind is FtpEntryKind.File or FtpEntryKind.Directory ? size : null,
            Modified = date.Time,
            Precision = date.Time is null ? default : date.Precision,
            IsServerLocalTime = date.Time is not null && !date.HasZone,
            Mode = Permissions(columns[0][1..10]),
            Owner = owner,
            Group = group,
            LinkTarget = arrow > 0 ? name[(arrow + Arrow.Length)..].ToString() : null,
        };
    }

    // After the ten letters may come a sign for an ACL, and a link count that has outgrown its column.
    private static bool IsMode(ReadOnlySpan<char> word) => word.Length >= 10
        && (word[0] is '-' or '?' || char.IsAsciiLetter(word[0]))
        && word[1..10].Trim("-rwxsStTlL?").IsEmpty
        && word[10..].Trim("+.@*0123456789").IsEmpty;

    private static FtpEntryKind KindOf(char letter) => letter switch
    {
        '-' or 'f' or 'F' => FtpEntryKind.File,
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

    private static bool HasTightYear(in Columns columns, LsDate date) =>
        date.Precision == FtpTimePrecision.Day && columns[date.Last].Length == 4 && columns.GapBefore(date.Last) == 1;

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
