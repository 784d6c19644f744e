using System.Text;

namespace Ftp.Terminal.Drawing;

/// <summary>The codes that take the screen from one frame to another. All moves are relative to the cursor.</summary>
internal static class Renderer
{
    public const string ClearScreen = "\e[H\e[2J";
    private const string ClearBelow = "\e[J";

    /// <summary>
    /// Goes to the start of an empty row without knowing where the cursor is. A row of spaces wraps only if some
    /// output was left without its newline, which is then kept.
    /// </summary>
    public static string FreshRow(int width) => new string(' ', width) + "\r\e[K";

    /// <summary>Writes only what changed, so plain typing is a plain echo and a script sees each prompt once.</summary>
    public static string Update(Frame shown, Frame wanted)
    {
        var same = shown.Cells.Zip(wanted.Cells).TakeWhile(pair => pair.First == pair.Second).Count();
        if (same == shown.Cells.Count && same == wanted.Cells.Count)
            return Move(shown.Cursor, wanted.Cursor);
        // Only writing makes a new row, and only a row that has been made can be moved to.
        if (same > 0 && wanted.Cells[same - 1].End.Column == wanted.Width)
            same--;
        var codes = new StringBuilder(Move(shown.Cursor, same > 0 ? wanted.Cells[same - 1].End : default));
        foreach (var cell in wanted.Cells.Skip(same))
            codes.Append(cell.Glyph.Text);
        // In the last column, clearing would take the character that was just written.
        if (same < shown.Cells.Count && wanted.End.Column < wanted.Width)
            codes.Append(ClearBelow);
        return codes.Append(Move(wanted.End, wanted.Cursor)).ToString();
    }

    /// <summary>Goes from a frame whose cursor is at its end to the start of the row below the text.</summary>
    public static string Leave(Frame shown) => shown.Cursor is { Column: 0, Row: > 0 } ? "\e[K" : "\r\n";

    /// <summary>Wipes a frame from a window that now has this width, and goes to where it began.</summary>
    public static string Erase(Frame shown, int width) =>
        // From the second column, since clearing from the very top makes tmux copy the screen to its scrollback.
        Move(new(Layout.CursorRowAfterResize(shown, width), 0), default) + "\r " + ClearBelow + "\r\e[K";

    private static string Move(Place from, Place to)
    {
        if (from == to)
            return "";
        var rows = to.Row - from.Row;
        var vertical = rows < 0 ? $"\e[{-rows}A" : rows > 0 ? $"\e[{rows}B" : "";
        return "\r" + vertical + (to.Column > 0 ? $"\e[{to.Column}C" : "");
    }
}
