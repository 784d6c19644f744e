using System.Text;
using Ftp.Cli.Text;

namespace Ftp.Shell.Lines;

/// <summary>A word without its quoting, and where it stood in the line.</summary>
internal readonly record struct Word(string Text, int Start, int End);

/// <summary>
/// The classic rules for a command line: double quotes, backslashes outside them, and a leading ! or $ that needs no
/// space. Curly double quotes around a word count as plain ones.
/// </summary>
internal static class Words
{
    /// <summary>A quote that is not closed runs to the end of the line, as it always has.</summary>
    public static List<Word> Split(string line, bool startsWithCommand = true)
    {
        // "a \"b\"" can only mean escaped quotes, where "\in\" is a classic path.
        var escapesInQuotes = !QuotesClose(line, escapesInQuotes: false) && QuotesClose(line, escapesInQuotes: true);
        List<Word> words = [];
        for (var i = 0; i < line.Length;)
        {
            if (IsGap(line, i))
            {
                i++;
                continue;
            }
            var start = i;
            var isCommand = startsWithCommand && words.Count == 0;
            var text = isCommand && line[i] is '!' or '$'
                ? line[i++].ToString()
                : ReadWord(line, ref i, isCommand, escapesInQuotes);
            words.Add(new Word(text, start, i));
        }
        return words;
    }

    /// <summary>Spells text so that it is read back as one word.</summary>
    public static string Quote(string text)
    {
        if (text is "" or "#")
            return $"\"{text}\"";
        return string.Concat(text.Select((c, i) => NeedsBackslash(c, i) ? $"\\{c}" : c.ToString()));

        bool NeedsBackslash(char c, int i) => IsSpace(c) || c is '"' or '\\'
            || (i == 0 && c is '\'' or (>= '\u2018' and <= '\u201E') or '\uDC84' or '\uDC91' or '\uDC93')
            || ((i == 0 || i == text.Length - 1) && Typography.IsNoBreakSpace(text, i));
    }

    public static bool IsSpace(char c) => c is ' ' or '\t';

    /// <summary>The line without its indentation.</summary>
    public static string TrimStart(string line)
    {
        var start = 0;
        while (start < line.Length && IsGap(line, start))
            start++;
        return line[start..];
    }

    private static bool IsGap(string line, int i) => IsSpace(line[i]) || Typography.IsNoBreakSpace(line, i);

    // Names do have no-break spaces inside them, but commands do not.
    private static bool EndsWord(string line, int i, bool isCommand) => IsSpace(line[i])
        || (Typography.IsNoBreakSpace(line, i) && (isCommand || i + 1 == line.Length || IsSpace(line[i + 1])));

    private static bool IsEscape(string line, int i, bool isQuoted, bool escapesInQuotes) =>
        line[i] == '\\' && i + 1 < line.Length && (!isQuoted || (escapesInQuotes && line[i + 1] is '"' or '\\'));

    private static bool QuotesClose(string line, bool escapesInQuotes)
    {
        var isQuoted = false;
        for (var i = 0; i < line.Length; i++)
        {
            if (IsEscape(line, i, isQuoted, escapesInQuotes))
                i++;
            else if (line[i] == '"')
                isQuoted = !isQuoted;
        }
        return !isQuoted;
    }

    private static string ReadWord(string line, ref int i, bool isCommand, bool escapesInQuotes)
    {
        if (Typography.ClosingQuote(line, i) is > 0 and var closing)
        {
            var quoted = line[(i + 1)..closing];
            i = closing + 1;
            return quoted;
        }
        var text = new StringBuilder();
        for (var isQuoted = false; i < line.Length && (isQuoted || !EndsWord(line, i, isCommand)); i++)
        {
            if (line[i] == '"')
                isQuoted = !isQuoted;
            else
                text.Append(IsEscape(line, i, isQuoted, escapesInQuotes) ? line[++i] : line[i]);
        }
        return text.ToString();
    }
}
