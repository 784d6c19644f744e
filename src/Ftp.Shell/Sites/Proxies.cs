using System.Net;
using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Shell.Settings;

namespace Ftp.Shell.Sites;

/// <summary>Chooses the proxy for a host.</summary>
internal static class Proxies
{
    /// <summary>The proxy that carries whole connections to this host, if there is one.</summary>
    public static Uri? Tunnel(ProxySettings proxies, string host, int port) => Choose(proxies.All, proxies, host, port);

    /// <summary>A setting as a URL, unless it is empty or the host is an exception.</summary>
    public static Uri? Choose(string? setting, ProxySettings proxies, string host, int port) =>
        string.IsNullOrWhiteSpace(setting) || IsException(proxies.Exceptions ?? "", host, port)
            ? null
            : Parse(setting.Trim());

    /// <summary>Reads no_proxy: hosts, domains, networks or *, between commas or spaces, perhaps with ports.</summary>
    public static bool IsException(string list, string host, int port) =>
        list.Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Any(entry => Covers(entry, host, port));

    private static Uri Parse(string setting)
    {
        var (written, rest) = setting.Split("://", 2) is [var left, var right] ? (left, right) : ("http", setting);
        var scheme = written.ToLowerInvariant() switch
        {
            // Old set-ups write ftp_proxy=ftp://HOST:PORT for an HTTP proxy, and desktops write socks://.
            "http" or "ftp" => "http",
            "socks" or "socks5" => "socks5",
            "socks5h" => "socks5h",
            _ => throw Bad("is not an http://, socks5:// or socks5h:// URL"),
        };
        // Part of such a password would be taken for the host, and shown.
        if (rest.IndexOfAny(['/', '?', '#']) is >= 0 and var end && rest.IndexOf('@', end) >= 0)
            throw Failure.Usage("in the login of a proxy, write / as %2F, ? as %3F and # as %23");
        return Uri.TryCreate($"{scheme}://{rest}", UriKind.Absolute, out var proxy) && UrlText.HasHost(proxy)
            ? proxy
            : throw Bad("is not a valid URL");

        Failure Bad(string reason) => Failure.Usage($"the proxy {Secrets.HideInUrls($"{written}://{rest}")} {reason}");
    }

    private static bool Covers(string entry, string host, int port)
    {
        var isAddress = IPAddress.TryParse(host, out var address);
        if (IPNetwork.TryParse(entry, out var network))
            return isAddress && network.Contains(address!);
        var colon = entry.StartsWith('[') || entry.AsSpan().Count(':') == 1 ? entry.LastIndexOf(':') : -1;
        var hasPort = colon > entry.LastIndexOf(']');
        if (hasPort && entry[(colon + 1)..] != port.ToString())
            return false;
        var name = (hasPort ? entry[..colon] : entry).Trim('[', ']');
        if (name == "*")
            return true;
        if (isAddress)
            return IPAddress.TryParse(name, out var listed) && listed.Equals(address);
        var domain = name.TrimStart('*').Trim('.');
        return domain != "" && $".{host.TrimEnd('.')}".EndsWith($".{domain}", StringComparison.OrdinalIgnoreCase);
    }
}
