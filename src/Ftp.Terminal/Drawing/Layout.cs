using Ftp.Terminal.Editing;

namespace Ftp.Terminal.Drawing;

/// <summary>Decides where each character of the prompt and the line goes.</summary>
internal static class Layout
{
    private const string Plain = "\e[0m";

    public static Frame Of(Prompt prompt, string text, int cursor, int width, int height)
    {
        List<Glyph> before = [.. ColouredGlyphs(prompt.Left), .. Glyphs(text[..cursor])];
        var frame = Wrap([.. before, .. Glyphs(text[cursor..])], before.Count, width);
        return Crop(WithRightPrompt(frame, [.. ColouredGlyphs(prompt.Right)]), height);
    }

    /// <summary>The row of the cursor once the terminal has wrapped the frame anew, as most do when resized.</summary>
    public static int CursorRowAfterResize(Frame frame, int width)
    {
        var throughCursor = frame.Cells.TakeWhile(cell => cell.Place != frame.Cursor).Count() + 1;
        List<Glyph> glyphs = [.. frame.Cells.Take(throughCursor).Select(cell => cell.Glyph)];
        return Wrap(glyphs, glyphs.Count - 1, width).Cursor.Row;
    }

    private static Frame Wrap(List<Glyph> glyphs, int cursorIndex, int width)
    {
        List<Cell> cells = [];
        Place next = default, cursor = default;
        for (var i = 0; i < glyphs.Count; i++)
        {
            var glyph = glyphs[i].Width <= width ? glyphs[i] : new Glyph("?", 1);
            // A wide character is not split over two rows.
            while (next.Column + glyph.Width > width)
                Add(Glyph.Blank);
            if (i == cursorIndex)
                cursor = next;
            Add(glyph);
        }
        if (cursorIndex == glyphs.Count)
            cursor = next;
        // A terminal starts the next row only when something is written there.
        if (next is { Column: 0, Row: > 0 })
            Add(Glyph.Blank);
        return new(cells, cursor, width);

        void Add(Glyph glyph)
        {
            cells.Add(new(glyph, next));
            next = cells[^1].End.Column == width ? new(next.Row + 1, 0) : cells[^1].End;
        }
    }

    // The last column stays free, because some terminals wrap as soon as it is written.
    private static Frame WithRightPrompt(Frame frame, List<Glyph> right)
    {
        const int SmallestGap = 2;
        var gap = frame.Width - 1 - right.Sum(glyph => glyph.Width) - frame.End.Column;
        if (right.Count == 0 || frame.End.Row > 0 || gap < SmallestGap)
            return frame;
        List<Glyph> row = [.. frame.Cells.Select(cell => cell.Glyph), .. Enumerable.Repeat(Glyph.Blank, gap), .. right];
        return Wrap(row, 0, frame.Width) with { Cursor = frame.Cursor };
    }

    // Rows that scroll off the top cannot be reached again, so a line taller than the window is shown in part.
    private static Frame Crop(Frame frame, int height)
    {
        if (frame.End.Row < height)
            return frame;
        var top = Math.Max(0, frame.Cursor.Row - height + 1);
        var raised = frame.Cells.Select(cell => cell with { Place = Raise(cell.Place) });
        var shown = raised.Where(cell => cell.Place.Row >= 0 && cell.Place.Row < height);
        return new([.. shown], Raise(frame.Cursor), frame.Width);

        Place Raise(Place place) => place with { Row = place.Row - top };
    }

    // Each glyph carries its colour, so that drawing can start at any of them.
    private static IEnumerable<Glyph> ColouredGlyphs(string text)
    {
        var colour = "";
        while (text != "")
        {
            var codeLength = ColourCodeLength(text);
            if (codeLength > 0)
                colour = text[..codeLength] is Plain or "\e[m" ? "" : colour + text[..codeLength];
            text = text[codeLength..];
            var end = 0;
            while (end < text.Length && ColourCodeLength(text.AsSpan(end)) == 0)
                end++;
            foreach (var glyph in Glyphs(text[..end]))
                yield return colour == "" ? glyph : glyph with { Text = colour + glyph.Text + Plain };
            text = text[end..];
        }
    }

    private static int ColourCodeLength(ReadOnlySpan<char> text) =>
        text.StartsWith("\e[") && text[2..].TrimStart("0123456789;") is ['m', .. var rest]
            ? text.Length - rest.Length
            : 0;

    private static IEnumerable<Glyph> Glyphs(string text)
    {
        var shown = Printable.Escape(text).Replace('\t', ' ');
        for (int start = 0, end; start < shown.Length; start = end)
        {
            end = Graphemes.Next(shown, start);
            var grapheme = shown[start..end];
            // What has no width of its own gets a space to sit on, or the cursor could not show it.
            yield return TextWidth.Of(grapheme) is > 0 and var width ? new(grapheme, width) : new(" " + grapheme, 1);
        }
    }
}
