using Ftp.Terminal.Keys;

namespace Ftp.Terminal.Editing;

/// <summary>The editor's ways through the history: line by line, by prefix, and by incremental search.</summary>
internal static class HistorySearch
{
    public const int Older = -1, Newer = 1;

    public static EditorState Step(EditorState state, int direction) =>
        state.HistoryIndex + direction is >= 0 and var index && index <= state.History.Count
            ? Show(state, index, int.MaxValue)
            : state.With(Effect.Bell);

    /// <summary>Goes to the next line that starts with the text before the cursor, which stays where it is.</summary>
    public static EditorState StepWithPrefix(EditorState state, int direction)
    {
        var prefix = state.Text[..state.Cursor];
        foreach (var (index, line) in OtherLines(state, direction))
        {
            if (line.StartsWith(prefix, StringComparison.Ordinal))
                return Show(state, index, prefix.Length);
        }
        return state.With(Effect.Bell);
    }

    public static EditorState Begin(EditorState state, int direction) =>
        state with { Search = new Search("", direction, HasFailed: false, state) };

    public static EditorState End(EditorState state) => state with
    {
        Search = null,
        LastQuery = state.Search is { Query: not "" and var query } ? query : state.LastQuery,
    };

    /// <summary>Null for a function that has no meaning in a search, and so ends it.</summary>
    public static EditorState? Continue(EditorState state, Search search, EditFunction function, Key key)
    {
        var query = search.Query;
        var repeated = search with { Query = query == "" ? state.LastQuery : query };
        return function switch
        {
            EditFunction.Insert when key.IsText => Find(state, search with { Query = query + key.Text }),
            EditFunction.DeleteLeft =>
                Find(search.Origin, search with { Query = query[..Graphemes.Previous(query, query.Length)] }),
            EditFunction.SearchOlder => FindAnother(state, repeated with { Direction = Older }),
            EditFunction.SearchNewer => FindAnother(state, repeated with { Direction = Newer }),
            EditFunction.CancelSearch => search.Origin,
            _ => null,
        };
    }

    /// <summary>What stands in place of the prompt during a search.</summary>
    public static Prompt PromptFor(Search search) =>
        new($"({(search.HasFailed ? "no match for" : "search")} '{Printable.Escape(search.Query)}') ");

    private static EditorState Find(EditorState state, Search search) =>
        search.Query == ""
            ? state with { Search = search with { HasFailed = false } }
            : FindAmong(OtherLines(state, search.Direction).Prepend((state.HistoryIndex, state.Text)), state, search);

    private static EditorState FindAnother(EditorState state, Search search) =>
        FindAmong(OtherLines(state, search.Direction), state, search);

    private static EditorState FindAmong(IEnumerable<(int, string)> lines, EditorState state, Search search)
    {
        // A capital in the query shows that case matters.
        var comparison = search.Query.Any(char.IsUpper) ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        foreach (var (index, line) in lines)
        {
            if (line.IndexOf(search.Query, comparison) is >= 0 and var place)
                return Show(state, index, place) with { Search = search with { HasFailed = false } };
        }
        return state with { Search = search with { HasFailed = true }, Effect = Effect.Bell };
    }

    // Repeats of the line that is shown are left out, or a key would seem to do nothing.
    private static IEnumerable<(int Index, string Line)> OtherLines(EditorState state, int direction)
    {
        for (var index = state.HistoryIndex + direction; index >= 0 && index <= state.History.Count; index += direction)
        {
            if (LineAt(state, index) is var line && line != state.Text)
                yield return (index, line);
        }
    }

    private static string LineAt(EditorState state, int index) =>
        index == state.HistoryIndex ? state.Text : index == state.History.Count ? state.Draft : state.History[index];

    private static EditorState Show(EditorState state, int index, int cursor) => state with
    {
        Draft = LineAt(state, state.History.Count),
        HistoryIndex = index,
        Text = LineAt(state, index),
        Cursor = Graphemes.RoundDown(LineAt(state, index), cursor),
    };
}
