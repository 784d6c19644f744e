namespace Ftp.Control;

/// <summary>One command line. It can never hold a second.</summary>
internal sealed class Request
{
    private Request(string line)
    {
        if (line.AsSpan().ContainsAny('\r', '\n', '\0'))
            throw new ArgumentException("a name or command with a line break or NUL cannot be sent over FTP");
        Line = line;
        var space = line.IndexOf(' ');
        Verb = (space < 0 ? line : line[..space]).ToUpperInvariant();
        Argument = space < 0 ? "" : line[(space + 1)..];
    }

    public string Line { get; }

    /// <summary>In capitals, however it was typed.</summary>
    public string Verb { get; }

    public string Argument { get; }

    /// <summary>Whether the verb is one that opens a data connection.</summary>
    public bool MovesData => Verb is "RETR" or "STOR" or "STOU" or "APPE" or "LIST" or "NLST" or "MLSD";

    /// <exception cref="ArgumentException">The argument holds CR, LF or NUL.</exception>
    public static Request Of(string verb, string? argument = null) =>
        new(string.IsNullOrEmpty(argument) ? verb : $"{verb} {argument}");

    /// <exception cref="ArgumentException">The line holds CR, LF or NUL.</exception>
    public static Request Parse(string line) => new(line.TrimStart(' '));

    /// <summary>The line as it may be shown or logged.</summary>
    public override string ToString() => Verb is "PASS" or "ACCT" ? $"{Verb} XXXX" : Line;
}
