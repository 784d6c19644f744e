using Ftp.Shell.Sites;

namespace Ftp.Shell.Fetching;

/// <summary>
/// An ftp:// or ftps:// URL, or the classic [user@]host:path. System.Uri is no use here: it folds %2F, // and ..
/// which each stand for a different command (RFC 1738, section 3.2.2).
/// </summary>
/// <param name="Site">The server and the login.</param>
/// <param name="Folders">Each is entered with a CWD of its own.</param>
/// <param name="File">Empty if the URL names a folder. It may be a pattern, which may hold slashes.</param>
internal sealed record FtpUrl(Site Site, IReadOnlyList<string> Folders, string File)
{
    public FtpType Type { get; init; }

    /// <summary>Whether File has wildcards that were not escaped.</summary>
    public bool IsPattern { get; init; }

    /// <summary>The way down, for a command that takes the whole path for a folder.</summary>
    public IEnumerable<string> Steps => File.Length == 0 ? Folders : Folders.Append(File);

    /// <summary>Whether text without a scheme is host:path, and not a host alone, such as an IPv6 address.</summary>
    public static bool IsClassic(string text) =>
        ClassicColon(text) > 0 && !System.Net.IPAddress.TryParse(text[(text.LastIndexOf('@') + 1)..], out _)
        || (text.Contains("]:", StringComparison.Ordinal) && ClassicColon(text) > 0);

    public static FtpUrl Parse(string text)
    {
        var scheme = UrlText.SchemeOf(text);
        if (scheme is null)
            return ParseClassic(text);
        if (scheme is not ("ftp" or "ftps"))
            throw UrlText.Bad(text, "expected an ftp:// or ftps:// URL");

        var parts = text[(scheme.Length + 3)..].Split('/', 2);
        var path = parts.ElementAtOrDefault(1) ?? "";
        var type = FtpType.Binary;
        if (path.LastIndexOf(";type=", StringComparison.OrdinalIgnoreCase) is >= 0 and var mark)
        {
            (path, type) = path[(mark + 6)..].ToLowerInvariant() switch
            {
                "i" => (path[..mark], FtpType.Binary),
                "a" => (path[..mark], FtpType.Ascii),
                _ => throw UrlText.Bad(text, "the type must be a or i"),
            };
        }

        var steps = path.Split('/');
        var plain = steps.SkipLast(1).TakeWhile(step => !HasWildcards(step)).ToList();
        var file = string.Join('/', steps.Skip(plain.Count));
        var site = ParseAuthority(parts[0], text) with { IsSecure = scheme == "ftps" };
        return new FtpUrl(site, [.. plain.Where(step => step != "").Select(UrlText.Decode)], UrlText.Decode(file))
        {
            Type = type,
            IsPattern = HasWildcards(file),
        };
    }

    private static bool HasWildcards(string text) => Wildcard.IsPattern(text) || text.Contains('{');

    // The first colon outside the brackets of an IPv6 address; -1 if there is none.
    private static int ClassicColon(string text) =>
        text.IndexOf(':') is >= 0 and var first && text.IndexOf('[', 0, first) >= 0
            ? text.IndexOf("]:", StringComparison.Ordinal) is >= 0 and var close ? close + 1 : -1
            : text.IndexOf(':');

    private static FtpUrl ParseClassic(string text)
    {
        var colon = ClassicColon(text) is > 0 and var found ? found : throw UrlText.Bad(text, "expected a URL, or host:path");
        var path = text[(colon + 1)..];
        var wild = path.AsSpan().IndexOfAny("*?[{");
        var slash = path[..(wild < 0 ? path.Length : wild)].LastIndexOf('/');
        var site = Site.Parse(text[..colon]) with { DefaultsToAnonymous = true };
        return new FtpUrl(site, slash < 0 ? [] : [path[..Math.Max(slash, 1)]], path[(slash + 1)..]) { IsPattern = wild >= 0 };
    }

    private static Site ParseAuthority(string authority, string url)
    {
        var at = authority.LastIndexOf('@');
        var (login, place) = (at < 0 ? [] : authority[..at].Split(':', 2), authority[(at + 1)..]);
        var colon = place.LastIndexOf(':') is var last && last > place.LastIndexOf(']') ? last : place.Length;
        var (host, digits) = (place[..colon].TrimStart('[').TrimEnd(']'), place[Math.Min(colon + 1, place.Length)..]);
        if (host.Length == 0)
            throw UrlText.Bad(url, "it names no host");
        // The text is not repeated: with a slash in it, a password looks like a port.
        ushort port = 0;
        if (digits.Length > 0 && (!digits.All(char.IsAsciiDigit) || !ushort.TryParse(digits, out port) || port == 0))
            throw UrlText.Bad(url, "the port must be a number from 1 to 65535, and a / in a password must be %2F");
        return new Site(UrlText.Decode(host), port > 0 ? port : null)
        {
            User = login is [{ Length: > 0 } user, ..] ? UrlText.Decode(user) : null,
            Password = login is [_, var password] ? UrlText.Decode(password) : null,
            DefaultsToAnonymous = true,
        };
    }
}
