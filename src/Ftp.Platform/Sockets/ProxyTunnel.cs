using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Ftp.Platform.Sockets;

/// <summary>An HTTP proxy wants a login, or another one.</summary>
internal sealed class ProxyLoginException(string status)
    : IOException($"{status}; it wants a user name and password: http://USER:PASSWORD@HOST:PORT");

/// <summary>Asks a SOCKS5 (RFC 1928, 1929) or HTTP proxy for a tunnel. Reads nothing that comes through it.</summary>
internal static class ProxyTunnel
{
    public const int SocksPort = 1080;
    private const int LongestAnswer = 64 << 10;
    private const byte Socks5 = 5, NoLogin = 0, PasswordLogin = 2, IPv4 = 1, Name = 3, IPv6 = 4;

    public static Task OpenAsync(
        Stream stream, Uri proxy, string host, int port, AddressFamily family, CancellationToken cancel) =>
        proxy.Scheme switch
        {
            "socks5" or "socks5h" => OpenSocksAsync(stream, proxy, host, port, family, cancel),
            "http" => OpenHttpAsync(stream, proxy, host, port, cancel),
            _ => throw new IOException($"{proxy.Scheme}:// is not supported; use socks5://, socks5h:// or http://"),
        };

    /// <summary>The login in a proxy's URL as HTTP's basic authentication spells it; null if there is none.</summary>
    public static string? BasicLogin(Uri proxy) => LoginOf(proxy) is var (user, password)
        ? Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{password}"))
        : null;

    private static (string User, string Password)? LoginOf(Uri proxy)
    {
        var parts = Array.ConvertAll(proxy.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        return parts is [""] ? null : (parts[0], parts.ElementAtOrDefault(1) ?? "");
    }

    private static async Task OpenSocksAsync(
        Stream stream, Uri proxy, string host, int port, AddressFamily family, CancellationToken cancel)
    {
        var login = LoginOf(proxy);
        var choice = await AskAsync(login is null ? [Socks5, 1, NoLogin] : [Socks5, 2, NoLogin, PasswordLogin], 2);
        if (choice[0] != Socks5)
            throw new IOException("not a SOCKS5 proxy");
        if (choice[1] != NoLogin)
        {
            if (choice[1] != PasswordLogin || login is not var (user, password))
                throw new IOException("it wants a user name and password: socks5://USER:PASSWORD@HOST");
            if (await AskAsync([1, .. Counted(user), .. Counted(password)], 2) is not [_, 0])
                throw new IOException("it refused the user name and password");
        }

        // As in curl, the h says that the proxy looks the name up.
        var address = proxy.Scheme == "socks5h" && !IPAddress.TryParse(host, out _)
            ? null
            : (await Dialer.ResolveAsync(host, family, cancel)).MinBy(found => found.AddressFamily)!.GetAddressBytes();
        byte[] target = address is null ? [Name, .. Counted(host)] : [address.Length == 4 ? IPv4 : IPv6, .. address];
        var answer = await AskAsync([Socks5, 1, 0, .. target, (byte)(port >> 8), (byte)port], 5);
        if (answer[1] != 0)
            throw new IOException(SocksRefusal(answer[1]));
        var restOfAddress = answer[3] switch { IPv4 => 3, IPv6 => 15, _ => answer[4] };
        await stream.ReadExactlyAsync(new byte[restOfAddress + 2], cancel);

        async Task<byte[]> AskAsync(byte[] question, int answerLength)
        {
            await stream.WriteAsync(question, cancel);
            var reply = new byte[answerLength];
            await stream.ReadExactlyAsync(reply, cancel);
            return reply;
        }
    }

    private static async Task OpenHttpAsync(Stream stream, Uri proxy, string host, int port, CancellationToken cancel)
    {
        if (Uri.CheckHostName(host) == UriHostNameType.Unknown)
            throw new IOException("not a valid host name");
        var target = host.Contains(':') ? $"[{host}]:{port}" : $"{host}:{port}";
        var authorization = BasicLogin(proxy) is { } login ? $"Proxy-Authorization: Basic {login}\r\n" : "";
        await stream.WriteAsync(
            Encoding.UTF8.GetBytes($"CONNECT {target} HTTP/1.1\r\nHost: {target}\r\n{authorization}\r\n"), cancel);

        var head = new byte[LongestAnswer];
        var length = 0;
        while (!head.AsSpan(0, length).EndsWith("\n\r\n"u8) && !head.AsSpan(0, length).EndsWith("\n\n"u8))
        {
            if (length == head.Length)
                throw new IOException($"its answer is longer than {LongestAnswer >> 10} KiB");
            await stream.ReadExactlyAsync(head.AsMemory(length++, 1), cancel);
        }
        var status = Encoding.UTF8.GetString(head, 0, length).Split('\n')[0].Trim().Split(' ', 2)[^1];
        if (!head.AsSpan().StartsWith("HTTP/"u8))
            throw new IOException("not an HTTP proxy");
        if (status is ['4', '0', '1' or '7', ..])
            throw new ProxyLoginException(status);
        if (!status.StartsWith('2'))
            throw new IOException($"CONNECT to port {port} was refused: {status}");
    }

    private static byte[] Counted(string text) => Encoding.UTF8.GetBytes(text) is { Length: <= 255 } bytes
        ? [(byte)bytes.Length, .. bytes]
        : throw new IOException("SOCKS5 takes names of 255 bytes at most");

    private static string SocksRefusal(byte code) => code switch
    {
        2 => "its rules do not allow the connection",
        3 => "Network is unreachable",
        4 => "Host is unreachable",
        5 => "Connection refused",
        6 => "Connection timed out",
        _ => $"it failed with SOCKS5 error {code}",
    };
}
