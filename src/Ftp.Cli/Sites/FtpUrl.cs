using System.Net;
using System.Text.RegularExpressions;

namespace Ftp.Cli.Sites;

/// <summary>
/// An ftp://, ftps:// or sftp:// URL, or the classic [user@]host:path. System.Uri is no use here: it folds %2F, // and
/// ..
/// which each stand for a different command (RFC 1738, section 3.2.2).
/// </summary>
/// <param name="Site">The server and the login.</param>
/// <param name="Folders">Each is entered with a CWD of its own.</param>
/// <param name="File">Empty if the URL names a folder. It may be a pattern, which may hold slashes.</param>
internal sealed partial record FtpUrl(Site Site, IReadOnlyList<string> Folders, string File)
{
    public FtpType Type { get; init; }

    /// <summary>File as a pattern, in which escaped wildcards are quoted; null if it has no other.</summary>
    public string? Pattern { get; init; }

    /// <summary>The way down, for a command that takes the whole path for a folder.</summary>
    public IEnumerable<string> Steps => File.Length == 0 ? Folders : Folders.Append(File);

    /// <summary>Whether text without a scheme is host:path, and not a host alone, such as an IPv6 address.</summary>
    public static bool IsClassic(string text) =>
        ClassicColon(text) is > 0 and var colon
        && (text[colon - 1] == ']' || !IPAddress.TryParse(text.AsSpan(text.LastIndexOf('@', colon) + 1), out _));

    public static bool IsScheme(string? scheme) => scheme is "ftp" or "ftps" or "sftp";

    /// <summary>The URL of a folder, without a password.</summary>
    public static string Of(Site site, IEnumerable<string> folders)
    {
        var scheme = site.IsSftp == true ? "sftp" : site.IsSecure ? "ftps" : "ftp";
        var host = site.Host.Contains(':') ? $"[{site.Host}]" : UrlText.Encode(site.Host);
        return $"{scheme}://{(site.User is { } user ? $"{UrlText.Encode(user)}@" : "")}{host}"
            + $"{(site.Port is { } port ? $":{port}" : "")}/"
            + string.Concat(folders.Select(step => $"{UrlText.Encode(step)}/"));
    }

    public static FtpUrl Parse(string text)
    {
        var scheme = UrlText.SchemeOf(text);
        if (scheme is null)
            return ParseClassic(text);
        if (!IsScheme(scheme))
            throw UrlText.Bad(text, "expected an ftp://, ftps:// or sftp:// URL");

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
        var site = ParseAuthority(parts[0], text) with
        {
            IsSecure = scheme == "ftps",
            IsSftp = scheme == "sftp",
            IsFromUrl = true,
            DefaultsToAnonymous = scheme != "sftp",
        };
        return new FtpUrl(site, [.. plain.Where(step => step != "").Select(UrlText.Decode)], UrlText.Decode(file))
        {
            Type = type,
            Pattern = HasWildcards(file) ? UrlText.Decode(EscapedWildcard().Replace(file, @"\$0")) : null,
        };
    }

    private static bool HasWildcards(string text) => Wildcard.IsPattern(text) || text.Contains('{');

    [GeneratedRegex("%(2A|3F|5B|5C|7B)", RegexOptions.IgnoreCase)]
    private static partial Regex EscapedWildcard();

    // The first colon outside the brackets of an IPv6 address; -1 if there is none.
    private static int ClassicColon(string text)
    {
        var first = text.IndexOf(':');
        if (first < 0 || text.IndexOf('[', 0, first) < 0)
            return first;
        return text.IndexOf("]:", StringComparison.Ordinal) is >= 0 and var close ? close + 1 : -1;
    }

    private static FtpUrl ParseClassic(string text)
    {
        var colon = ClassicColon(text);
        if (colon <= 0)
            throw UrlText.Bad(text, "expected a URL, or host:path");
        var path = text[(colon + 1)..];
        var wild = path.AsSpan().IndexOfAny("*?[{");
        var slash = path[..(wild < 0 ? path.Length : wild)].LastIndexOf('/');
        var site = Site.Parse(text[..colon]) with { DefaultsToAnonymous = true, IsFromUrl = true };
        if (site.Host.Length == 0)
            throw UrlText.Bad(text, "it names no host");
        var file = path[(slash + 1)..];
        return new FtpUrl(site, slash < 0 ? [] : [path[..Math.Max(slash, 1)]], file)
        {
            Pattern = wild >= 0 ? file : null,
        };
    }

    private static Site ParseAuthority(string authority, string url)
    {
        var at = authority.LastIndexOf('@');
        var (login, place) = (at < 0 ? [] : authority[..at].Split(':', 2), authority[(at + 1)..]);
        var colon = place.LastIndexOf(':') is var last && last > place.LastIndexOf(']') ? last : place.Length;
        var (host, digits) = (place[..colon].TrimStart('[').TrimEnd(']'), place[Math.Min(colon + 1, place.Length)..]);
        if (host.Length == 0)
            throw UrlText.Bad(url, "it names no host");
        if (host.Contains(':') && !(place.StartsWith('[') && place[colon - 1] == ']'))
            throw UrlText.Bad(url, "an IPv6 address must be in brackets");
        // The text is not repeated: with a slash in it, a password looks like a port.
        ushort port = 0;
        if (digits.Length > 0 && (!digits.All(char.IsAsciiDigit) || !ushort.TryParse(digits, out port) || port == 0))
            throw UrlText.Bad(url, "the port must be a number from 1 to 65535, and a / in a password must be %2F");
        return new Site(UrlText.Decode(host), port > 0 ? port : null)
        {
            User = login is [{ Length: > 0 } user, ..] ? UrlText.Decode(user) : null,
            Password = login is [_, var password] ? UrlText.Decode(password) : null,
        };
    }
}
