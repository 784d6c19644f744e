using System.Globalization;
using Ftp.Control;
using Ftp.Transfers;

namespace Ftp.Cli.Sites;

/// <summary>What all kinds of URL have in common.</summary>
internal static class UrlText
{
    /// <summary>In small letters; null if the text has none.</summary>
    public static string? SchemeOf(string text) =>
        text.IndexOf("://", StringComparison.Ordinal) is > 0 and var end && text[..end].All(char.IsAsciiLetterOrDigit)
            ? text[..end].ToLowerInvariant()
            : null;

    /// <summary>Escapes stand for bytes, which need not be UTF-8. A % that starts none is itself.</summary>
    public static string Decode(string text)
    {
        var raw = WireEncoding.Default.Encode(text);
        List<byte> bytes = [];
        for (var i = 0; i < raw.Length; i++)
        {
            var isEscape = raw.AsSpan(i) is [(byte)'%', var high, var low, ..]
                && char.IsAsciiHexDigit((char)high) && char.IsAsciiHexDigit((char)low);
            bytes.Add(isEscape ? byte.Parse(raw.AsSpan(i + 1, 2), NumberStyles.AllowHexSpecifier) : raw[i]);
            i += isEscape ? 2 : 0;
        }
        return WireEncoding.Default.Decode(bytes.ToArray());
    }

    public static string Encode(string text) => string.Concat(WireEncoding.Default.Encode(text).Select(b =>
        char.IsAsciiLetterOrDigit((char)b) || "-._~".Contains((char)b) ? $"{(char)b}" : $"%{b:X2}"));

    /// <summary>Uri takes some hosts that it cannot spell for the network, and throws when it is asked to.</summary>
    public static bool HasHost(Uri address)
    {
        try
        {
            return Uri.CheckHostName(address.IdnHost) != UriHostNameType.Unknown;
        }
        catch (UriFormatException)
        {
            return false;
        }
    }

    /// <summary>The local name for a decoded path: its last step, which can lead nowhere else.</summary>
    public static string LocalName(string path, string url) => StorePath.ToLocalName(StorePath.Name(path)) is var name
        && StorePath.IsSafeName(name) ? name : throw Bad(url, "it ends in no file name; give one with -o");

    public static Failure Bad(string url, string reason) => Failure.Usage($"{Secrets.HideInUrls(url)}: {reason}");
}
