namespace Ftp.Cli.Text;

/// <summary>
/// The quotes, spaces and dashes that word processors and web pages put in place of the plain ones. As a byte of
/// Windows-1252 each may also be half a character of Shift-JIS or GBK, so a byte counts only next to ASCII.
/// </summary>
internal static class Typography
{
    public static bool IsNoBreakSpace(string text, int index) => text[index] is '\u00A0' or '\u202F' or '\u2007'
        || (text[index] == '\uDCA0' && IsAsciiAt(text, index - 1, past: '\uDCA0'));

    /// <summary>Whether a word starts with an en dash, an em dash or a minus sign, and then a letter.</summary>
    public static bool LooksLikeOption(string word) =>
        word is ['\u2013' or '\u2014' or '\u2212' or '\uDC96' or '\uDC97', ..]
        && word.AsSpan(1).TrimStart('-') is [var first, ..] && char.IsAsciiLetter(first);

    /// <summary>Where the curly double quote at this place is closed, at the end of a word; else -1.</summary>
    public static int ClosingQuote(string text, int index)
    {
        if (text[index] is not ('\u201C' or '\u201D' or '\u201E' or '\uDC93' or '\uDC84'))
            return -1;
        for (var i = index + 1; i < text.Length; i++)
        {
            var closes = text[i] is '\u201C' or '\u201D'
                || (text[i] is '\uDC93' or '\uDC94' && (char.IsAscii(text[i - 1]) || IsAsciiWord(text, index + 1)));
            if (closes && EndsWord(text, i))
                return i;
        }
        return -1;
    }

    /// <summary>Where the plain or curly single quote at this place is closed, at a word's end; else -1.</summary>
    public static int ClosingSingleQuote(string text, int index)
    {
        if (text[index] is not ('\'' or '\u2018' or '\u2019' or '\uDC91'))
            return -1;
        for (var i = index + 1; i < text.Length; i++)
        {
            var closes = text[i] is '\'' or '\u2019' || (text[i] == '\uDC92' && char.IsAscii(text[i - 1]));
            if (closes && EndsWord(text, i))
                return i;
        }
        return -1;
    }

    public static bool IsInSingleQuotes(string word) =>
        word.Length > 2 && ClosingSingleQuote(word, 0) == word.Length - 1;

    private static bool EndsWord(string text, int index) =>
        index + 1 == text.Length || char.IsWhiteSpace(text[index + 1]) || text[index + 1] == '\uDCA0';

    // Two characters, since the second byte of a Shift-JIS character may look like ASCII.
    private static bool IsAsciiWord(string text, int index) =>
        text.AsSpan(index) is [<= '~', <= '~', ..];

    private static bool IsAsciiAt(string text, int index, char past) =>
        text.AsSpan(0, index + 1).TrimEnd(past) is [] or [.., <= '~'];
}
