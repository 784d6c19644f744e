namespace Ftp.Terminal.Drawing;

/// <summary>A place on the screen. Row 0 is the first row of the frame.</summary>
internal readonly record struct Place(int Row, int Column);

/// <summary>What is written for one grapheme, with its colour codes, and the columns that it takes.</summary>
internal readonly record struct Glyph(string Text, int Width)
{
    public static Glyph Blank => new(" ", 1);
}

internal readonly record struct Cell(Glyph Glyph, Place Place)
{
    public Place End => Place with { Column = Place.Column + Glyph.Width };
}

/// <summary>The prompt and the line as they stand on the screen. Every row but the last is full.</summary>
internal sealed record Frame(IReadOnlyList<Cell> Cells, Place Cursor, int Width)
{
    public static Frame Empty { get; } = new([], default, int.MaxValue);

    public Place End => Cells is [.., var last] ? last.End : default;
}
