using System.Globalization;
using Ftp.Transfers;

namespace Ftp.Sync.Arguments;

/// <summary>What follows -H.</summary>
internal sealed record HostName(string Name, int? Port)
{
    /// <summary>Reads HOST or HOST:PORT. An IPv6 address needs brackets only before a port.</summary>
    public static HostName Parse(string text)
    {
        // The text is not repeated, as a URL may hold a password.
        if (text.AsSpan().ContainsAny('/', '@'))
            throw Failure.Usage("-H takes HOST or HOST:PORT; the user goes in -U, and the folder in -R");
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
            return new HostName(name, null);
        return ushort.TryParse(port, NumberStyles.None, null, out var parsed) && parsed > 0
            ? new HostName(name, parsed)
            : throw Failure.Usage($"-H{text}: a port is a number from 1 to {ushort.MaxValue}");
    }
}
