using System.Text;
using Ftp.Cli.Text;
using Ftp.Platform;

namespace Ftp.Shell.Lines;

/// <summary>A word without its quoting, and where it stood in the line.</summary>
internal readonly record struct Word(string Text, int Start, int End);

/// <summary>
/// The classic rules for a command line: double quotes, backslashes outside them, and a leading ! or $ that needs no
/// space. Curly double quotes around a word count as plain ones. Where paths have backslashes, as they do on Windows
/// by default, one quotes only a double quote.
/// </summary>
internal static class Words
{
    /// <summary>A quote that is not closed runs to the end of the line, as it always has.</summary>
    public static List<Word> Split(string line, bool startsWithCommand = true, bool? hasDosPaths = null)
    {
        var rules = new Escaping(hasDosPaths ?? LocalSystem.HasDosPaths, WorksInQuotes: false);
        // "a \"b\"" can only mean escaped quotes, where "\in\" is a classic path.
        if (!QuotesClose(line, rules) && QuotesClose(line, rules with { WorksInQuotes = true }))
            rules = rules with { WorksInQuotes = true };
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
                : ReadWord(line, ref i, isCommand, rules);
            words.Add(new Word(text, start, i));
        }
        return words;
    }

    /// <summary>Spells text so that it is read back as one word.</summary>
    public static string Quote(string text, bool? hasDosPaths = null)
    {
        if (text is "" or "#")
            return $"\"{text}\"";
        if (hasDosPaths ?? LocalSystem.HasDosPaths)
            return string.Join("\\\"", text.Split('"').Select(piece => IsPlain(piece) ? piece : $"\"{piece}\""));
        return string.Concat(text.Select((c, i) => NeedsQuoting(text, i) ? $"\\{c}" : c.ToString()));

        static bool IsPlain(string piece) =>
            !piece.EndsWith('\\') && !piece.Where((c, i) => c != '\\' && NeedsQuoting(piece, i)).Any();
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

    private static bool NeedsQuoting(string text, int i) => IsSpace(text[i]) || text[i] is '"' or '\\'
        || (i == 0 && text[i] is '\'' or (>= '\u2018' and <= '\u201E') or '\uDC84' or '\uDC91' or '\uDC93')
        || ((i == 0 || i == text.Length - 1) && Typography.IsNoBreakSpace(text, i));

    private static bool IsGap(string line, int i) => IsSpace(line[i]) || Typography.IsNoBreakSpace(line, i);

    // Names do have no-break spaces inside them, but commands do not.
    private static bool EndsWord(string line, int i, bool isCommand) => IsSpace(line[i])
        || (Typography.IsNoBreakSpace(line, i) && (isCommand || i + 1 == line.Length || IsSpace(line[i + 1])));

    private static bool QuotesClose(string line, Escaping rules)
    {
        var isQuoted = false;
        for (var i = 0; i < line.Length; i++)
        {
            if (rules.IsEscape(line, i, isQuoted))
                i++;
            else if (line[i] == '"')
                isQuoted = !isQuoted;
        }
        return !isQuoted;
    }

    private static string ReadWord(string line, ref int i, bool isCommand, Escaping rules)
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
                text.Append(rules.IsEscape(line, i, isQuoted) ? line[++i] : line[i]);
        }
        return text.ToString();
    }

    // What a backslash quotes.
    private readonly record struct Escaping(bool OnlyQuotes, bool WorksInQuotes)
    {
        public bool IsEscape(string line, int i, bool isQuoted) => line.AsSpan(i) is ['\\', var next, ..]
            && (next == '"' || !OnlyQuotes) && (!isQuoted || (WorksInQuotes && next is '"' or '\\'));
    }
}
