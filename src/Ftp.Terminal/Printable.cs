using System.Text;

namespace Ftp.Terminal;

/// <summary>Makes text from elsewhere safe to show: nothing in it can steer the terminal or disguise a name.</summary>
internal static class Printable
{
    /// <summary>Spells out control characters other than tab, direction overrides and undecodable bytes.</summary>
    public static string Escape(string text)
    {
        var first = text.AsSpan().IndexOfAnyExceptInRange(' ', '~');
        if (first < 0)
            return text;
        StringBuilder? escaped = null;
        var copied = 0;
        for (var i = first; i < text.Length; i++)
        {
            if (char.IsSurrogatePair(text, i))
            {
                i++;
            }
            else if (Spell(text[i]) is { } spelling)
            {
                (escaped ??= new()).Append(text, copied, i - copied).Append(spelling);
                copied = i + 1;
            }
        }
        return escaped?.Append(text, copied, text.Length - copied).ToString() ?? text;
    }

    private static string? Spell(char character) => character switch
    {
        '\t' => null,
        < ' ' or '\x7f' => $"^{(char)(character ^ 0x40)}",
        (>= '\x80' and <= '\x9f') or (>= '\udc80' and <= '\udcff') => $"\\x{character & 0xFF:x2}",
        (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069') or (>= '\ud800' and <= '\udfff') =>
            $"\\u{(int)character:x4}",
        _ => null,
    };
}
