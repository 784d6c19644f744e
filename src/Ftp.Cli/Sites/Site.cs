namespace Ftp.Cli.Sites;

/// <summary>A server to connect to, with whatever the user has said about the login.</summary>
internal sealed record Site(string Host, int? Port = null)
{
    public const int UsualPort = 21, ImplicitPort = 990, SshPort = 22;

    public string? User { get; init; }

    /// <summary>Null for a plain host name, which is FTP unless the user has said otherwise.</summary>
    public bool? IsSftp { get; init; }

    /// <summary>The bookmark that it comes from, if it does.</summary>
    public Bookmark? Bookmark { get; init; }

    public string? Password { get; init; }

    /// <summary>TLS is required, whatever the options say.</summary>
    public bool IsSecure { get; init; }

    /// <summary>It comes from a URL, which logs in even under -n.</summary>
    public bool IsFromUrl { get; init; }

    /// <summary>Log in anonymously, without asking, if nobody else is known.</summary>
    public bool DefaultsToAnonymous { get; init; }

    /// <summary>
    /// Reads <c>[user@]host</c>. The user may be an e-mail address, and the host an IPv6 address in brackets.
    /// </summary>
    public static Site Parse(string text, int? port = null)
    {
        var at = text.LastIndexOf('@');
        return new Site(text[(at + 1)..].TrimStart('[').TrimEnd(']'), port) { User = at > 0 ? text[..at] : null };
    }

    /// <summary>Never the password.</summary>
    public override string ToString() => Host;
}
