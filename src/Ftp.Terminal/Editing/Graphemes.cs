using System.Globalization;
using System.Text;

namespace Ftp.Terminal.Editing;

/// <summary>Finds the edges of what a person takes for one character, such as a letter with its accents.</summary>
internal static class Graphemes
{
    public static int Next(string text, int index) => index + StringInfo.GetNextTextElementLength(text, index);

    public static int Previous(string text, int index) => RoundDown(text, Math.Max(0, index - 1));

    public static int RoundUp(string text, int index) =>
        RoundDown(text, index) is var edge && edge == index ? index : Next(text, edge);

    public static int RoundDown(string text, int index)
    {
        if (index >= text.Length)
            return text.Length;
        // Graphemes can only be told going forwards, but a line holds none that joins two ASCII characters.
        var edge = index;
        while (edge > 0 && !(char.IsAscii(text[edge - 1]) && char.IsAscii(text[edge])))
            edge--;
        while (Next(text, edge) is var next && next <= index)
            edge = next;
        return edge;
    }

    /// <summary>Goes left over what is no word, and then over a word.</summary>
    public static int WordStart(string text, int index, Func<Rune, bool> isInWord)
    {
        var starts = StringInfo.ParseCombiningCharacters(text[..index]).Reverse();
        return starts.SkipWhile(start => !isInWord(RuneAt(text, start)))
            .TakeWhile(start => isInWord(RuneAt(text, start)))
            .LastOrDefault();
    }

    /// <summary>Goes right over what is no word, and then over a word.</summary>
    public static int WordEnd(string text, int index, Func<Rune, bool> isInWord)
    {
        while (index < text.Length && !isInWord(RuneAt(text, index)))
            index = Next(text, index);
        while (index < text.Length && isInWord(RuneAt(text, index)))
            index = Next(text, index);
        return index;
    }

    private static Rune RuneAt(string text, int index) =>
        Rune.TryGetRuneAt(text, index, out var rune) ? rune : Rune.ReplacementChar;
}
