using Ftp.Control;

namespace Ftp.Listings;

/// <summary>A line of MLSD or MLST (RFC 3659): <c>type=file;size=3;modify=20200913122640; name</c>.</summary>
internal static class FactsLine
{
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    /// <summary>Reads one line, without MLST's leading space. A cdir or pdir is a folder like any other.</summary>
    public static FtpEntry? Parse(string line) => Parse(line, new StringPool(), out _);

    /// <summary>Reads one line of a listing, in which a cdir is named "." and a pdir "..".</summary>
    public static FtpEntry? ParseListed(string line, StringPool owners) =>
        Parse(line, owners, out var alias) is { } entry ? alias is null ? entry : entry with { Name = alias } : null;

    /// <summary>Whether a line of LIST is in this form, as it is on some servers.</summary>
    public static bool Resembles(string line)
    {
        var facts = line.AsSpan(0, Math.Max(0, line.IndexOf(' ')));
        return facts.StartsWith("type=", AnyCase) || facts.Contains(";type=", AnyCase);
    }

    private static FtpEntry? Parse(string line, StringPool owners, out string? alias)
    {
        alias = null;
        var space = EndOfFacts(line);
        if (space < 0 || space == line.Length - 1)
            return null;
        var facts = new Facts(line.AsSpan(0, space));
        alias = facts.Type.Equals("cdir", AnyCase) ? "." : facts.Type.Equals("pdir", AnyCase) ? ".." : null;
        var kind = alias is null ? KindOf(facts) : FtpEntryKind.Directory;
        var colon = kind == FtpEntryKind.Link ? facts.Type.IndexOf(':') : -1;
        return new FtpEntry(line[(space + 1)..], kind)
        {
            Size = kind is FtpEntryKind.File or FtpEntryKind.Directory ? ListingValues.Number(facts.Size) : null,
            Modified = facts.Modify.IsEmpty ? null : ReplyValues.Time(facts.Modify.ToString()),
            // pyftpdlib writes the mode as Python does.
            Mode = ListingValues.OctalMode(facts.Mode.StartsWith("0o") ? facts.Mode[2..] : facts.Mode),
            Owner = facts.Owner.IsEmpty ? null : owners.Share(facts.Owner),
            Group = facts.Group.IsEmpty ? null : owners.Share(facts.Group),
            UniqueId = kind == FtpEntryKind.Directory && !facts.Unique.IsEmpty ? facts.Unique.ToString() : null,
            LinkTarget = colon < 0 || colon == facts.Type.Length - 1 ? null : facts.Type[(colon + 1)..].ToString(),
        };
    }

    // Against the RFC, some servers have spaces in a group or a link's target, some leave out the last semicolon, and
    // some put a tab after it.
    private static int EndOfFacts(string line)
    {
        var space = line.IndexOf(' ');
        if (line.IndexOf(";\t", StringComparison.Ordinal) is > 0 and var tab && (space < 0 || tab < space))
            return tab + 1;
        if (space <= 0)
            return space;
        if (line.IndexOf('=', 0, space) <= 0)
            return -1;
        var lastFact = line.AsSpan((line.LastIndexOf(';', space) + 1)..space);
        var mayGoOn = lastFact.Contains("unix", AnyCase) && !lastFact.StartsWith("unix.mode", AnyCase);
        return mayGoOn && line.IndexOf("; ", space, StringComparison.Ordinal) is > 0 and var end ? end + 1 : space;
    }

    private static FtpEntryKind KindOf(in Facts facts)
    {
        var type = facts.Type;
        // Only a folder can be entered or listed.
        if (type.IsEmpty)
            return facts.Rights.ContainsAny("elEL") ? FtpEntryKind.Directory : FtpEntryKind.File;
        if (type.StartsWith("OS.unix=slink", AnyCase) || type.StartsWith("OS.unix=symlink", AnyCase))
            return FtpEntryKind.Link;
        return type.Equals("file", AnyCase) ? FtpEntryKind.File
            : type.Equals("dir", AnyCase) ? FtpEntryKind.Directory
            : FtpEntryKind.Other;
    }

    // The values that matter here, each empty if it is missing.
    private readonly ref struct Facts
    {
        public readonly ReadOnlySpan<char> Type, Size, Modify, Rights, Mode, Owner, Group, Unique;

        public Facts(ReadOnlySpan<char> text)
        {
            Span<char> name = stackalloc char["unix.ownername".Length];
            foreach (var place in text.Split(';'))
            {
                var fact = text[place];
                var length = fact.IndexOf('=');
                if (length < 0 || fact[..length].ToLowerInvariant(name) < 0)
                    continue;
                var value = fact[(length + 1)..];
                switch (name[..length])
                {
                    case "type":
                        Type = value;
                        break;
                    case "size":
                        Size = value;
                        break;
                    case "modify":
                        Modify = value;
                        break;
                    case "unique":
                        Unique = value;
                        break;
                    case "perm":
                        Rights = value;
                        break;
                    case "unix.mode":
                        Mode = value;
                        break;
                    case "unix.ownername":
                    case "unix.owner" or "unix.uid" when Owner.IsEmpty:
                        Owner = value;
                        break;
                    case "unix.groupname":
                    case "unix.group" or "unix.gid" when Group.IsEmpty:
                        Group = value;
                        break;
                }
            }
        }
    }
}
