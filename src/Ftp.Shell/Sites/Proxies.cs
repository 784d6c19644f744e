using System.Net;
using Ftp.Shell.Names;
using Ftp.Shell.Settings;
using Ftp.Transfers;

namespace Ftp.Shell.Sites;

/// <summary>Chooses the proxy for a host.</summary>
internal static class Proxies
{
    /// <summary>The proxy that carries whole connections to this host, if there is one.</summary>
    public static Uri? Tunnel(ProxySettings proxies, string host, int port) => Choose(proxies.All, proxies, host, port);

    /// <summary>A setting as a URL, unless it is empty or the host is an exception. A bare HOST:PORT is an HTTP proxy.</summary>
    public static Uri? Choose(string? setting, ProxySettings proxies, string host, int port)
    {
        if (string.IsNullOrWhiteSpace(setting) || IsException(proxies.Exceptions ?? "", host, port))
            return null;
        var text = setting.Contains("://", StringComparison.Ordinal) ? setting.Trim() : $"http://{setting.Trim()}";
        return Uri.TryCreate(text, UriKind.Absolute, out var proxy) && proxy is { Scheme: "http" or "socks5" or "socks5h", Host.Length: > 0 }
            ? proxy
            : throw Failure.Usage($"the proxy {Secrets.HideInUrls(text)} is not an http://, socks5:// or socks5h:// URL");
    }

    /// <summary>Reads no_proxy: hosts, domains, networks or *, each with an optional port, between commas or spaces.</summary>
    public static bool IsException(string list, string host, int port) => list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).Any(entry =>
    {
        if (IPNetwork.TryParse(entry, out var network))
            return IPAddress.TryParse(host, out var address) && network.Contains(address);
        var colon = entry.StartsWith('[') || entry.AsSpan().Count(':') == 1 ? entry.LastIndexOf(':') : -1;
        var hasPort = colon > entry.LastIndexOf(']');
        var name = (hasPort ? entry[..colon] : entry).Trim('[', ']');
        var domain = name.TrimStart('*').TrimStart('.');
        return (!hasPort || entry[(colon + 1)..] == port.ToString())
            && (name == "*" || host.Equals(domain, StringComparison.OrdinalIgnoreCase) || host.EndsWith("." + domain, StringComparison.OrdinalIgnoreCase));
    });
}
