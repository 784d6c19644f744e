using System.Text;
using Ftp.Terminal.Keys;

namespace Ftp.Terminal.Editing;

/// <summary>The line editor as a pure function from a state and a key to the next state.</summary>
internal static class Editor
{
    public static EditorState Press(EditorState state, Key key, KeyBindings bindings)
    {
        var chord = state.Chord + key.Text;
        var isChord = state.Chord != "";
        state = state with { Chord = "", Effect = Effect.None };
        if (key.IsPasted)
            return Call(state, EditFunction.Insert, key);
        if (bindings.Find(chord) is { } function)
            return Call(state, function, key);
        if (key.Text == Key.Escape && state.Search is not null)
            return HistorySearch.End(state);
        if (bindings.IsPrefix(chord))
            return state with { Chord = chord };
        if (isChord)
            return Press(state, key, bindings);
        return key.IsText ? Call(state, EditFunction.Insert, key) : state;
    }

    private static EditorState Call(EditorState state, EditFunction function, Key key)
    {
        var next = state.Search is { } search
            ? HistorySearch.Continue(state, search, function, key) ?? Edit(HistorySearch.End(state), function, key)
            : Edit(state, function, key);
        return next with { IsKilling = IsKill(function) && next.Text != state.Text };
    }

    private static EditorState Edit(EditorState state, EditFunction function, Key key)
    {
        var (text, cursor) = (state.Text, state.Cursor);
        return function switch
        {
            EditFunction.Insert when key.IsText || key.Text == "\t" => state.Replace(cursor, cursor, key.Text),
            EditFunction.Accept => state.With(Effect.Accept),
            EditFunction.Abandon => state.With(Effect.Abandon),
            EditFunction.EndInput => state.With(Effect.EndInput),
            EditFunction.Complete => state.With(Effect.Complete),
            EditFunction.ListChoices => state.With(Effect.ListChoices),
            EditFunction.ClearScreen => state.With(Effect.ClearScreen),
            EditFunction.Redraw => state.With(Effect.Redraw),
            EditFunction.Suspend => state.With(Effect.Suspend),

            EditFunction.Left => state with { Cursor = Graphemes.Previous(text, cursor) },
            EditFunction.Right => state with { Cursor = Graphemes.Next(text, cursor) },
            EditFunction.WordLeft => state with { Cursor = Graphemes.WordStart(text, cursor, IsInWord) },
            EditFunction.WordRight => state with { Cursor = Graphemes.WordEnd(text, cursor, IsInWord) },
            EditFunction.LineStart => state with { Cursor = 0 },
            EditFunction.LineEnd => state with { Cursor = text.Length },

            EditFunction.DeleteLeft => state.Replace(Graphemes.Previous(text, cursor), cursor, ""),
            EditFunction.DeleteRightOrEndInput when text == "" => state.With(Effect.EndInput),
            EditFunction.DeleteRightOrEndInput or EditFunction.DeleteRight =>
                state.Replace(cursor, Graphemes.Next(text, cursor), ""),
            EditFunction.KillWordLeft => Kill(state, Graphemes.WordStart(text, cursor, IsInWord), cursor),
            EditFunction.KillWordRight => Kill(state, cursor, Graphemes.WordEnd(text, cursor, IsInWord)),
            EditFunction.KillToSpace => Kill(state, Graphemes.WordStart(text, cursor, IsNotSpace), cursor),
            EditFunction.KillToStart => Kill(state, 0, cursor),
            EditFunction.KillToEnd => Kill(state, cursor, text.Length),
            EditFunction.KillLine => Kill(state, 0, text.Length),
            EditFunction.Yank => state.Replace(cursor, cursor, state.Killed),
            EditFunction.Transpose => Transpose(state),

            EditFunction.Older => HistorySearch.Step(state, HistorySearch.Older),
            EditFunction.Newer => HistorySearch.Step(state, HistorySearch.Newer),
            EditFunction.OlderWithPrefix => HistorySearch.StepWithPrefix(state, HistorySearch.Older),
            EditFunction.NewerWithPrefix => HistorySearch.StepWithPrefix(state, HistorySearch.Newer),
            EditFunction.SearchOlder => HistorySearch.Begin(state, HistorySearch.Older),
            EditFunction.SearchNewer => HistorySearch.Begin(state, HistorySearch.Newer),
            _ => state,
        };
    }

    // As in editline, a file name or a pattern is one word, and a path is several.
    private static bool IsInWord(Rune rune) =>
        Rune.IsLetterOrDigit(rune) || (rune.IsAscii ? "*?_-.[]~=".Contains((char)rune.Value) : IsNotSpace(rune));

    private static bool IsNotSpace(Rune rune) => !Rune.IsWhiteSpace(rune);

    private static bool IsKill(EditFunction function) =>
        function is EditFunction.KillWordLeft or EditFunction.KillWordRight
            or EditFunction.KillToSpace or EditFunction.KillToStart or EditFunction.KillToEnd;

    // Kills in a row add up, so that one yank brings them all back.
    private static EditorState Kill(EditorState state, int start, int end)
    {
        if (start == end)
            return state;
        var (earlier, taken) = (state.IsKilling ? state.Killed : "", state.Text[start..end]);
        var killed = start < state.Cursor ? taken + earlier : earlier + taken;
        return state.Replace(start, end, "") with { Killed = killed };
    }

    private static EditorState Transpose(EditorState state)
    {
        var text = state.Text;
        var middle = state.Cursor == text.Length ? Graphemes.Previous(text, state.Cursor) : state.Cursor;
        if (middle == 0)
            return state.With(Effect.Bell);
        var (start, end) = (Graphemes.Previous(text, middle), Graphemes.Next(text, middle));
        return state.Replace(start, end, text[middle..end] + text[start..middle]);
    }
}
