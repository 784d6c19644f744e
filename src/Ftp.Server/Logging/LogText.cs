using System.Globalization;
using System.Text;

namespace Ftp.Server.Logging;

/// <summary>
/// Makes a client's text fit for a log, where it must not start a line, shift a field or move a cursor.
/// </summary>
internal static class LogText
{
    /// <summary>Spells out control characters, bytes that are not UTF-8, and the backslash that marks them.</summary>
    public static string Escape(string text)
    {
        var escaped = new StringBuilder(text.Length);
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsSurrogatePair(text, i))
                escaped.Append(text, i++, 2);
            else if (text[i] == '\\' || IsUnprintable(text[i]))
                escaped.Append(Spell(text[i]));
            else
                escaped.Append(text[i]);
        }
        return escaped.ToString();
    }

    /// <summary>
    /// One field of a transfer log. As its readers expect, what would break it becomes an underscore.
    /// </summary>
    public static string Field(string text, char separator = ' ') => text == ""
        ? "*"
        : string.Concat(text.EnumerateRunes().Select(rune =>
            rune.Value == separator || (rune.IsBmp && IsUnprintable((char)rune.Value))
            || (separator == ' ' && Rune.IsWhiteSpace(rune)) ? "_" : rune.ToString()));

    /// <summary>As syslog and ctime write it: Dec  1 07:05:00.</summary>
    public static string Time(DateTimeOffset time) => $"{time:MMM} {time.Day,2} {time:HH:mm:ss}";

    private static string Spell(char c) => c switch
    {
        '\\' => @"\\",
        < '\u0080' or (>= '\uDC80' and <= '\uDCFF') => $@"\x{c & 0xFF:x2}",
        _ => $@"\u{(int)c:x4}",
    };

    private static bool IsUnprintable(char c) => char.GetUnicodeCategory(c) is UnicodeCategory.Control
        or UnicodeCategory.Format or UnicodeCategory.Surrogate
        or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
}
