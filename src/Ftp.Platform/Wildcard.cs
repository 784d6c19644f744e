namespace Ftp;

/// <summary>Shell patterns: <c>* ? [a-z] [!x]</c>, a backslash that quotes, and braces.</summary>
internal static class Wildcard
{
    /// <summary>The most words that the braces of one pattern may stand for.</summary>
    public const int MostAlternatives = 10_000;

    public static bool IsPattern(ReadOnlySpan<char> text) => text.ContainsAny('*', '?', '[');

    /// <summary>Matches one name as a shell does: only a dot in the pattern matches a leading dot.</summary>
    public static bool MatchesName(string pattern, string name) =>
        (!name.StartsWith('.') || pattern is ['.', ..] or ['\\', '.', ..]) && Matches(pattern, name);

    /// <summary>Takes time in proportion to the product of the lengths, whatever the pattern.</summary>
    public static bool Matches(ReadOnlySpan<char> pattern, ReadOnlySpan<char> text)
    {
        int p = 0, t = 0, afterStar = -1, starEnd = 0;
        while (t < text.Length)
        {
            if (p < pattern.Length && pattern[p] == '*')
            {
                (afterStar, starEnd) = (++p, t);
            }
            else if (p < pattern.Length && MatchOne(pattern[p..], text[t]) is > 0 and var used)
            {
                t += pattern[p] is '?' or '[' && char.IsHighSurrogate(text[t]) && t + 1 < text.Length ? 2 : 1;
                p += used;
            }
            else if (afterStar >= 0)
            {
                (p, t) = (afterStar, ++starEnd);
            }
            else
            {
                return false;
            }
        }
        return !pattern[p..].ContainsAnyExcept('*');
    }

    /// <summary>Spells out <c>{a,b}</c>, nested too. Braces with no comma or no partner are plain characters.</summary>
    /// <exception cref="InvalidDataException">There are too many alternatives.</exception>
    public static List<string> ExpandBraces(string pattern)
    {
        List<string> words = [];
        var waiting = new Stack<string>([pattern]);
        while (waiting.TryPop(out var word))
        {
            if (FirstBraces(word) is not { } marks)
            {
                words.Add(word);
                continue;
            }
            for (var i = marks.Count - 1; i > 0; i--)
                waiting.Push(word[..marks[0]] + word[(marks[i - 1] + 1)..marks[i]] + word[(marks[^1] + 1)..]);
            if (words.Count + waiting.Count > MostAlternatives)
                throw new InvalidDataException($"the braces stand for more than {MostAlternatives} names");
        }
        return words;
    }

    // The places of the opening brace, its commas and its closing brace, for the leftmost group that has commas.
    private static List<int>? FirstBraces(string word)
    {
        var open = new Stack<List<int>>();
        List<int>? first = null;
        for (var i = 0; i < word.Length; i++)
        {
            if (word[i] == '\\')
            {
                i++;
            }
            else if (word[i] == '{')
            {
                open.Push([i]);
            }
            else if (word[i] == ',' && open.TryPeek(out var inner))
            {
                inner.Add(i);
            }
            else if (word[i] == '}' && open.TryPop(out var marks) && marks.Count > 1
                && (first is null || marks[0] < first[0]))
            {
                first = [.. marks, i];
            }
        }
        return first;
    }

    // How much of the pattern matches this character; 0 if it does not.
    private static int MatchOne(ReadOnlySpan<char> pattern, char c)
    {
        if (pattern is ['\\', var quoted, ..])
            return quoted == c ? 2 : 0;
        if (pattern[0] != '[')
            return pattern[0] == '?' || pattern[0] == c ? 1 : 0;
        var negated = pattern is [_, '!' or '^', ..];
        var start = negated ? 2 : 1;
        var close = start < pattern.Length ? pattern[(start + 1)..].IndexOf(']') : -1;
        if (close < 0)
            return c == '[' ? 1 : 0;
        var set = pattern.Slice(start, close + 1);
        var found = false;
        for (var i = 0; i < set.Length; i++)
        {
            var isRange = i + 2 < set.Length && set[i + 1] == '-';
            found |= isRange ? set[i] <= c && c <= set[i + 2] : set[i] == c;
            i += isRange ? 2 : 0;
        }
        return found != negated ? start + set.Length + 1 : 0;
    }
}
