using System.Buffers;
using System.Globalization;
using Ftp.Terminal.Drawing;

namespace Ftp.Terminal.Tests;

/// <summary>As much of a VT100 as the renderer uses. It fails a test that does what terminals disagree on.</summary>
internal sealed class ModelScreen(int width)
{
    private static readonly SearchValues<char> Parameters = SearchValues.Create("0123456789;");

    private readonly List<string[]> rows = [BlankRow(width)];
    private int row, column;

    public Place Cursor => new(row, column);

    public string Text => string.Join('\n', rows.Select(cells => string.Concat(cells).TrimEnd(' '))).TrimEnd('\n');

    public void Write(string codes)
    {
        while (codes != "")
        {
            var length = codes[0] == '\e' ? codes.AsSpan(2).IndexOfAnyExcept(Parameters) + 3
                : codes[0] == '\r' ? 1
                : StringInfo.GetNextTextElementLength(codes);
            Obey(codes[..length]);
            codes = codes[length..];
        }
    }

    private static string[] BlankRow(int width) => [.. Enumerable.Repeat(" ", width)];

    private void Obey(string code)
    {
        switch (code)
        {
            case "\r":
                column = 0;
                break;
            case "\n":
                NextRow();
                break;
            case ['\e', .., 'm']:
                break;
            case ['\e', '[', .. var count, 'A' or 'B']:
                row += code[^1] == 'A' ? -int.Parse(count) : int.Parse(count);
                Assert.That(row, Is.InRange(0, rows.Count - 1), "moved to a row that was never written");
                break;
            case ['\e', '[', .. var count, 'C']:
                column += int.Parse(count);
                Assert.That(column, Is.LessThan(width), "moved past the margin");
                break;
            case "\e[J" or "\e[K":
                Assert.That(column, Is.LessThan(width), "cleared while a wrap was due");
                rows[row].AsSpan(column).Fill(" ");
                if (code == "\e[J")
                    rows[(row + 1)..].ForEach(cells => Array.Fill(cells, " "));
                break;
            default:
                Put(code, TextWidth.Of(code));
                break;
        }
    }

    private void Put(string grapheme, int columns)
    {
        if (columns == 0)
        {
            rows[row][column - 1] += grapheme;
            return;
        }
        if (column == width)
        {
            column = 0;
            NextRow();
        }
        Assert.That(column + columns, Is.InRange(column + 1, width), "wrote across the margin");
        rows[row].AsSpan(column, columns).Fill("");
        rows[row][column] = grapheme;
        column += columns;
    }

    private void NextRow()
    {
        if (++row == rows.Count)
            rows.Add(BlankRow(width));
    }
}
