using System.Text;

namespace Ftp.Shell.Lines;

/// <summary>A word without its quoting, and where it stood in the line.</summary>
internal readonly record struct Word(string Text, int Start, int End);

/// <summary>
/// The classic rules for a command line: double quotes, backslashes, and a leading ! or $ that needs no space.
/// </summary>
internal static class Words
{
    /// <summary>A quote that is not closed runs to the end of the line, as it always has.</summary>
    public static List<Word> Split(string line, bool startsWithCommand = true)
    {
        List<Word> words = [];
        for (var i = 0; i < line.Length;)
        {
            if (IsSpace(line[i]))
            {
                i++;
                continue;
            }
            var start = i;
            var text = startsWithCommand && words.Count == 0 && line[i] is '!' or '$'
                ? line[i++].ToString()
                : ReadWord(line, ref i);
            words.Add(new Word(text, start, i));
        }
        return words;
    }

    /// <summary>Spells text so that it is read back as one word.</summary>
    public static string Quote(string text) => text.Length == 0
        ? "\"\""
        : string.Concat(text.Select(c => IsSpace(c) || c is '"' or '\\' ? $"\\{c}" : c.ToString()));

    public static bool IsSpace(char c) => c is ' ' or '\t';

    private static string ReadWord(string line, ref int i)
    {
        var text = new StringBuilder();
        for (var isQuoted = false; i < line.Length && (isQuoted || !IsSpace(line[i])); i++)
        {
            if (line[i] == '"')
                isQuoted = !isQuoted;
            else
                text.Append(line[i] == '\\' && i + 1 < line.Length ? line[++i] : line[i]);
        }
        return text.ToString();
    }
}
