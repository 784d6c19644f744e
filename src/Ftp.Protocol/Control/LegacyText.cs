using System.Text;

namespace Ftp.Control;

/// <summary>
/// Text from a file that is not UTF-8. It is held as <see cref="WireEncoding"/>'s escaped bytes, because its encoding
/// is unknown: a server that knows no UTF-8 wants the bytes, and all else gets them read as Windows-1252.
/// </summary>
internal static class LegacyText
{
    public static bool IsIn(string text)
    {
        for (var i = 0; i < text.Length; i++)
        {
            if (WireEncoding.EscapedByte(text, i) is not null)
                return true;
        }
        return false;
    }

    /// <summary>Reads the bytes as Windows-1252. Text without escaped bytes stays as it is.</summary>
    public static string Decode(string text) => IsIn(text)
        ? CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(WireEncoding.Default.Encode(text))
        : text;

    /// <summary>What to send to a server whose names are in the given encoding.</summary>
    public static string ForServer(string text, Encoding encoding, bool announcesUtf8)
    {
        if (!IsIn(text))
            return text;
        var decoded = Decode(text);
        if (encoding is UTF8Encoding)
            return announcesUtf8 ? decoded : text;
        // Text that the server's encoding cannot write was saved in that encoding, and not in Windows-1252.
        return encoding.GetString(encoding.GetBytes(decoded)) == decoded
            ? decoded
            : new WireEncoding(encoding).Decode(WireEncoding.Default.Encode(text));
    }
}
