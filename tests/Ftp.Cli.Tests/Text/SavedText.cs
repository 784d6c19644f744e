using System.Text;

namespace Ftp.Cli.Tests.Text;

/// <summary>The ways in which editors and shells save the same lines.</summary>
internal static class SavedText
{
    private static readonly Dictionary<string, Func<string, byte[]>> Ways = new()
    {
        ["plain"] = Encoding.UTF8.GetBytes,
        ["no final newline"] = text => Encoding.UTF8.GetBytes(text[..^1]),
        ["CR LF"] = text => Encoding.UTF8.GetBytes(Dos(text)),
        ["CR LF converted twice"] = text => Encoding.UTF8.GetBytes(Dos(Dos(text))),
        ["CR LF and Ctrl-Z"] = text => Encoding.UTF8.GetBytes(Dos(text) + '\x1A'),
        ["CR alone"] = text => Encoding.UTF8.GetBytes(text.Replace('\n', '\r')),
        ["UTF-8 with a mark"] = text => Encoding.UTF8.GetBytes('\uFEFF' + text),
        ["Latin-1"] = Encoding.Latin1.GetBytes,
        ["UTF-16 with a mark and CR LF"] = text => Encoding.Unicode.GetBytes('\uFEFF' + Dos(text)),
        ["UTF-16 with no mark"] = Encoding.Unicode.GetBytes,
        ["UTF-16 with no final newline"] = text => Encoding.Unicode.GetBytes('\uFEFF' + text[..^1]),
        ["big-endian UTF-16 with a mark"] = text => Encoding.BigEndianUnicode.GetBytes('\uFEFF' + text),
        ["big-endian UTF-16 with no mark"] = Encoding.BigEndianUnicode.GetBytes,
        ["UTF-32 with a mark"] = text => Encoding.UTF32.GetBytes('\uFEFF' + text),
    };

    public static IEnumerable<string> Forms => Ways.Keys;

    /// <summary>The text ends with a newline.</summary>
    public static byte[] As(string form, string text) => Ways[form](text);

    private static string Dos(string text) => text.Replace("\n", "\r\n");
}
