using System.Globalization;
using Ftp.Cli;
using Ftp.Cli.Sites;

namespace Ftp.Sync.Arguments;

/// <summary>What follows -H.</summary>
internal static class HostName
{
    /// <summary>Reads HOST, HOST:PORT or a URL. An IPv6 address needs brackets only before a port.</summary>
    public static FtpUrl Parse(string text)
    {
        if (FtpUrl.IsScheme(UrlText.SchemeOf(text)))
            return FtpUrl.Parse(text);
        // The text is not repeated, as a URL may hold a password.
        if (text.AsSpan().ContainsAny('/', '@'))
            throw Failure.Usage("-H takes HOST, HOST:PORT or a URL; the user goes in -U, and the folder in -R");
        var (name, port) = text switch
        {
            ['[', .. var address, ']'] => (address, null),
            ['[', .. var rest] when rest.Split("]:") is [var address, var number] => (address, number),
            _ when text.Split(':') is [var host, var number] => (host, number),
            _ => (text, (string?)null),
        };
        if (name.Length == 0 || name.AsSpan().ContainsAny("[] \t"))
            throw Failure.Usage($"-H{text}: that is not a host's name or address");
        if (port is null)
            return new FtpUrl(new Site(name), [], "");
        return ushort.TryParse(port, NumberStyles.None, null, out var parsed) && parsed > 0
            ? new FtpUrl(new Site(name, parsed), [], "")
            : throw Failure.Usage($"-H{text}: a port is a number from 1 to {ushort.MaxValue}");
    }
}
