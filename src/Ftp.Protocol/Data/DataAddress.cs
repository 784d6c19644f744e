using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace Ftp.Data;

/// <summary>
/// The three spellings of a data connection's address: short (PORT and PASV, RFC 959), long (LPRT and LPSV, RFC 1639)
/// and extended (EPRT and EPSV, RFC 2428). Each parser finds its form anywhere in the text, or returns null.
/// </summary>
internal static partial class DataAddress
{
    public static string FormatShort(IPEndPoint end) =>
        $"{string.Join(',', end.Address.GetAddressBytes())},{end.Port >> 8},{end.Port & 255}";

    public static string FormatLong(IPEndPoint end)
    {
        var host = end.Address.GetAddressBytes();
        var family = host.Length == 4 ? 4 : 6;
        return $"{family},{host.Length},{string.Join(',', host)},2,{end.Port >> 8},{end.Port & 255}";
    }

    // The address is rebuilt from its bytes, which drops a scope that means nothing to the peer.
    public static string FormatExtended(IPEndPoint end) =>
        $"|{FamilyNumber(end.Address)}|{new IPAddress(end.Address.GetAddressBytes())}|{end.Port}|";

    public static IPEndPoint? ParseShort(string text) =>
        Lists(text).Where(bytes => bytes.Length == 6).Select(bytes => End(bytes[..4], bytes[4..])).FirstOrDefault();

    public static IPEndPoint? ParseLong(string text) => Lists(text)
        .Where(bytes => bytes is [4, 4, _, _, _, _, 2, _, _] or [6, 16, .., 2, _, _] && bytes.Length == bytes[1] + 5)
        .Select(bytes => End(bytes[2..^3], bytes[^2..])).FirstOrDefault();

    /// <summary>The argument of EPRT.</summary>
    public static IPEndPoint? ParseExtended(string text) =>
        text.Length > 0 && text.Split(text[0]) is ["", var family, var host, var port, ""]
        && IPAddress.TryParse(host, out var address) && family == FamilyNumber(address) && Port(port) is { } number
            ? new IPEndPoint(address, number)
            : null;

    /// <summary>The port in the answer to EPSV. An address beside it, which the RFC forbids, is ignored.</summary>
    public static int? ParseExtendedPort(string text)
    {
        // By hand: every run needs this, and setting up a first regular expression takes longer than a transfer.
        const int Longest = 55;
        for (var start = 0; start < text.Length; start++)
        {
            if (text[start] is (>= '!' and <= '/') or (>= ':' and <= '~')
                && text[start..Math.Min(start + Longest, text.Length)].Split(text[start])
                    is [_, "" or "1" or "2", var host, var digits, _, ..]
                && (host == "" || IPAddress.TryParse(host, out _)) && Port(digits) is { } port)
            {
                return port;
            }
        }
        return null;
    }

    private static string FamilyNumber(IPAddress address) =>
        address.AddressFamily == AddressFamily.InterNetwork ? "1" : "2";

    private static int? Port(string text) =>
        ushort.TryParse(text, NumberStyles.None, null, out var port) && port > 0 ? port : null;

    private static IPEndPoint? End(byte[] host, byte[] port) =>
        port is [0, 0] ? null : new IPEndPoint(new IPAddress(host), (port[0] << 8) | port[1]);

    private static IEnumerable<byte[]> Lists(string text) => NumberList().Matches(text)
        .Select(list => list.Value.Split(',', StringSplitOptions.TrimEntries))
        .Where(numbers => numbers.All(number => byte.TryParse(number, out _)))
        .Select(numbers => Array.ConvertAll(numbers, byte.Parse));

    [GeneratedRegex(@"(?<![0-9])(?>[0-9]+)(?> *, *[0-9]+){5,}")]
    private static partial Regex NumberList();
}
