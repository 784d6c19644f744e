namespace Ftp.Terminal.Editing;

/// <summary>What a completion does to the line.</summary>
internal static class Completing
{
    /// <summary>Fills in as much as all choices share. If that adds nothing, asks for them to be listed.</summary>
    public static EditorState Apply(EditorState state, Completion completion)
    {
        var start = Math.Clamp(completion.Start, 0, state.Cursor);
        switch (completion.Choices.DistinctBy(choice => choice.Insert).ToList())
        {
            case []:
                return state.With(Effect.Bell);
            case [{ IsFinal: true } sole]:
                var end = state.Text.AsSpan(state.Cursor).StartsWith(' ') ? state.Cursor + 1 : state.Cursor;
                return state.Replace(start, end, sole.Insert + " ").With(Effect.None);
            case [var sole]:
                return state.Replace(start, state.Cursor, sole.Insert).With(Effect.None);
            case var choices:
                var (word, shared) = (state.Text[start..state.Cursor], SharedPrefix(choices));
                return shared.Length >= word.Length && shared != word
                    ? state.Replace(start, state.Cursor, shared).With(Effect.None)
                    : state.With(Effect.ListChoices);
        }
    }

    private static string SharedPrefix(List<Choice> choices)
    {
        var first = choices[0].Insert;
        var length = choices.Min(choice =>
            Graphemes.RoundDown(choice.Insert, first.AsSpan().CommonPrefixLength(choice.Insert)));
        var shared = first[..length];
        // Choices that quote different characters share the backslash, which alone would quote whatever is typed next.
        var backslashes = shared.Length - shared.TrimEnd('\\').Length;
        return backslashes % 2 == 0 ? shared : shared[..^1];
    }
}
