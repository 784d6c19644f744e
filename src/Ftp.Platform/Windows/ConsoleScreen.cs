using System.Text;
using System.Text.RegularExpressions;
using static Ftp.Platform.Windows.Kernel32;

namespace Ftp.Platform.Windows;

/// <summary>
/// Writes UTF-8 to a console, whatever its code page. Not every console understands escape sequences, so the few that
/// the editor and the progress bar use are carried out here, and any other is dropped.
/// </summary>
internal sealed partial class ConsoleScreen
{
    private const ushort Bright = 0x8;

    private readonly nint handle = OpenConsole("CONOUT$");
    private readonly Decoder decoder = Encoding.UTF8.GetDecoder();
    private readonly Lock gate = new();
    private ushort? plainColours;

    // A terminal's cursor waits in the last column for the next character. A console's goes on to the next row.
    private bool hasWrapped;

    public static ConsoleScreen Instance { get; } = new();

    public (int Columns, int Rows) Size =>
        Info is { Size.X: > 0 } info ? (info.Size.X, info.WindowEnd.Y - info.WindowStart.Y + 1) : (0, 0);

    private ScreenInfo Info => GetConsoleScreenBufferInfo(handle, out var info) != 0 ? info : default;

    public void Write(ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            var buffer = new char[bytes.Length + 2];
            var text = new string(buffer, 0, decoder.GetChars(bytes, buffer, flush: false));
            foreach (Match piece in Piece().Matches(text))
                CarryOut(piece);
        }
    }

    private void CarryOut(Match piece)
    {
        if (piece.Groups["text"].Success)
        {
            Print(piece.Value);
            hasWrapped = Info.Cursor.X == 0 && !char.IsControl(piece.Value[^1]);
            return;
        }
        var info = Info;
        var (x, y) = hasWrapped ? (info.Size.X - 1, info.Cursor.Y - 1) : (info.Cursor.X, info.Cursor.Y);
        var number = int.TryParse(piece.Groups["number"].ValueSpan, out var given) ? given : 0;
        switch (piece.Value[^1])
        {
            case '\n' when hasWrapped:
                hasWrapped = false;
                break;
            case '\n':
                Print("\r\n");
                break;
            case '\r':
                MoveTo(0, y);
                break;
            case 'A' or 'B':
                MoveTo(x, y + ((piece.Value[^1] == 'A' ? -1 : 1) * Math.Max(1, number)));
                break;
            case 'C':
                MoveTo(x + Math.Max(1, number), y);
                break;
            case 'H':
                MoveTo(0, info.WindowStart.Y);
                break;
            case 'K' or 'J':
                var rowsBelow = piece.Value[^1] == 'J' ? Math.Max(0, info.WindowEnd.Y - y) : 0;
                var start = new Coord((short)x, (short)y);
                _ = FillConsoleOutputCharacterW(handle, ' ', (info.Size.X * (rowsBelow + 1)) - x, start, out _);
                break;
            case 'm':
                plainColours ??= info.Colours;
                _ = SetConsoleTextAttribute(handle, (ushort)(plainColours | (number == 1 ? Bright : 0)));
                break;
        }
    }

    private void Print(string text) => _ = WriteConsoleW(handle, text, text.Length, out _, 0);

    private void MoveTo(int x, int y)
    {
        hasWrapped = false;
        _ = SetConsoleCursorPosition(handle, new Coord((short)x, (short)Math.Max(0, y)));
    }

    [GeneratedRegex(@"(?<text>[^\e\r\n]{1,4000})|[\r\n]|\e\[(?<number>[0-9]{0,4})[0-9;?]*[@-~]")]
    private static partial Regex Piece();
}
