namespace Ftp.Terminal.Editing;

/// <summary>What a key asks of the world outside the editor.</summary>
internal enum Effect
{
    None,
    Bell,
    Accept,
    Abandon,
    EndInput,
    Complete,
    ListChoices,
    ClearScreen,
    Redraw,
    Suspend,
}

/// <summary>An incremental search, with the state that cancelling it returns to.</summary>
internal sealed record Search(string Query, int Direction, bool HasFailed, EditorState Origin);

/// <summary>All that the editor knows about the line being typed.</summary>
internal sealed record EditorState(IReadOnlyList<string> History)
{
    public string Text { get; init; } = "";

    /// <summary>An index into the text, never inside a grapheme.</summary>
    public int Cursor { get; init; }

    /// <summary>The line of the history that is shown. One past the last stands for the draft.</summary>
    public int HistoryIndex { get; init; } = History.Count;

    /// <summary>The new line, put aside while an old one is shown.</summary>
    public string Draft { get; init; } = "";

    public string Killed { get; init; } = "";

    public Search? Search { get; init; }

    public string LastQuery { get; init; } = "";

    /// <summary>The keys so far of a binding that takes several.</summary>
    public string Chord { get; init; } = "";

    /// <summary>Whether the last key killed text.</summary>
    public bool IsKilling { get; init; }

    /// <summary>What the last key asks for.</summary>
    public Effect Effect { get; init; }

    public EditorState With(Effect effect) => this with { Effect = effect };

    /// <summary>Replaces a part of the text, and puts the cursor after the replacement.</summary>
    public EditorState Replace(int start, int end, string replacement)
    {
        var text = Text[..start] + replacement + Text[end..];
        return this with { Text = text, Cursor = Graphemes.RoundUp(text, start + replacement.Length) };
    }

    /// <summary>An empty line that still remembers what was killed and searched for.</summary>
    public EditorState Fresh(IReadOnlyList<string> history) => new(history) { Killed = Killed, LastQuery = LastQuery };
}
