using Ftp.Platform.Terminals;
using Ftp.Terminal.Editing;

namespace Ftp.Terminal.Drawing;

/// <summary>Keeps the screen in step with the line being edited.</summary>
internal sealed class LineView(UserTerminal terminal, Prompt prompt)
{
    private Frame shown = Frame.Empty;

    public static void Write(string text) => TerminalDevice.Write(UserTerminal.Output, text);

    /// <summary>Starts again on an empty row, wherever others have left the cursor.</summary>
    public void Start()
    {
        Write(Renderer.FreshRow(terminal.Width));
        shown = Frame.Empty;
    }

    public void Show(EditorState state) =>
        Draw(state.Search is { } search ? HistorySearch.PromptFor(search) : prompt,
            state.Text, state.Cursor, terminal.Height);

    /// <summary>Leaves the whole line on the screen, without the right prompt, and goes below it.</summary>
    public void Leave(string text)
    {
        // tmux forgets how long a row was only when all of it is cleared, and would later wrap the blank rest.
        if (prompt.Right != "" && shown.Cells.Count > 0)
            Erase();
        Draw(prompt with { Right = "" }, text, text.Length, int.MaxValue);
        Write(Renderer.Leave(shown));
        shown = Frame.Empty;
    }

    public void Erase()
    {
        Write(Renderer.Erase(shown, terminal.Width));
        shown = Frame.Empty;
    }

    public void ClearScreen()
    {
        Write(Renderer.ClearScreen);
        shown = Frame.Empty;
    }

    private void Draw(Prompt around, string text, int cursor, int height)
    {
        var wanted = Layout.Of(around, text, cursor, terminal.Width, height);
        if (shown.Cells.Count > 0 && shown.Width != wanted.Width)
            Erase();
        Write(Renderer.Update(shown, wanted));
        shown = wanted;
    }
}
