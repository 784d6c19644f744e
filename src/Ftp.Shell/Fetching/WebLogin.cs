using Ftp.Control;
using Ftp.Shell.Lines;
using Ftp.Shell.Sites;

namespace Ftp.Shell.Fetching;

/// <summary>
/// The basic authentication of one URL. It goes only to the host and port that the user named, and only once that has
/// asked for Basic: a server that wants Digest must not get the password in the clear.
/// </summary>
internal sealed class WebLogin(Uri origin, Credentials credentials, Dialogue dialogue)
{
    // A proxy that fetches an FTP URL has no other way to the login, and would try an anonymous one first.
    private string? login = origin.Scheme == "ftp" ? LoginIn(origin) : null;

    /// <summary>"user:password", or null.</summary>
    public string? For(Uri address) => IsOrigin(address) ? login : null;

    /// <summary>After a 401: whether there is now a login that has not been tried.</summary>
    public bool TryFind(Uri address, IEnumerable<string> schemes, CancellationToken cancel)
    {
        if (login is not null || !IsOrigin(address) || !schemes.Contains("Basic", StringComparer.OrdinalIgnoreCase))
            return false;
        login = LoginIn(origin);
        if (login is not null)
            return true;
        var user = origin.UserInfo.Length > 0 ? Uri.UnescapeDataString(origin.UserInfo) : null;
        // The default entry is meant for FTP servers, and would give its password to any web site.
        var entry = credentials.Netrc().Find(origin.IdnHost, origin.Port, user);
        entry = entry?.Machine is null ? null : entry;
        user ??= entry?.Login ?? (dialogue.HasPerson ? dialogue.AskName($"Name ({origin.Host}): ", cancel) : null);
        if (user is null)
            return false;
        var password = credentials.Password() ?? entry?.Password
            ?? (dialogue.HasPerson ? dialogue.AskSecret("Password", cancel) : null);
        login = password is null ? null : $"{LegacyText.Decode(user)}:{LegacyText.Decode(password)}";
        return login is not null;
    }

    private static string? LoginIn(Uri url) => url.UserInfo.Contains(':') ? Uri.UnescapeDataString(url.UserInfo) : null;

    // A site that sends its visitors on from http:// to https:// is still the same site.
    private bool IsOrigin(Uri address) => address.IdnHost == origin.IdnHost
        && ((address.Scheme, address.Port) == (origin.Scheme, origin.Port)
            || (origin.Scheme, origin.Port, address.Scheme, address.Port) == ("http", 80, "https", 443));
}
