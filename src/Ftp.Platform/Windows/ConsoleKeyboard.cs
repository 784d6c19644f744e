using System.Text;
using static Ftp.Platform.Windows.Kernel32;

namespace Ftp.Platform.Windows;

/// <summary>
/// A console's keys as the bytes that a Unix terminal would give: UTF-8 and escape sequences, either at once or in
/// whole lines. The console has whole lines too, but a wait for one cannot be cancelled.
/// </summary>
internal sealed class ConsoleKeyboard
{
    private const int KeyEvent = 1, ControlCIsSignal = 1, AltKey = 0x12;
    private const uint Alt = 0x1 | 0x2, Control = 0x4 | 0x8;
    private const int EndOfInput = -1;

    private readonly nint handle = OpenConsole("CONIN$");
    private readonly Queue<int> ready = new();
    private readonly Stack<string> line = new();
    private char firstHalf;

    public static ConsoleKeyboard Instance => field ??= new();

    public bool Exists => handle != -1;

    public bool Echoes { get; set; } = true;

    /// <summary>Otherwise each key comes at once, and Ctrl-C is a key like any other.</summary>
    public bool GivesLines
    {
        get;
        set
        {
            field = value;
            if (GetConsoleMode(handle, out var mode) != 0)
                _ = SetConsoleMode(handle, value ? mode | ControlCIsSignal : mode & ~ControlCIsSignal);
        }
    } = true;

    public int WaitingBytes => ready.Count;

    /// <summary>Whether a byte can be read. It takes no key beyond that, which may be meant for a child.</summary>
    public bool Wait(int milliseconds)
    {
        while (ready.Count == 0 && WaitForSingleObject(handle, milliseconds) == 0)
        {
            if (ReadConsoleInputW(handle, out var record, 1, out _) == 0)
                ready.Enqueue(EndOfInput);
            // A character that is composed on the keypad comes when Alt is let go.
            else if (record is { Kind: KeyEvent } and ({ IsDown: not 0 } or { Key: AltKey }))
                Take(TextOf(record), record.Repeats);
        }
        return ready.Count > 0;
    }

    /// <summary>The next byte, or -1 at the end of input.</summary>
    public int Read() => Wait(Timeout.Infinite) ? ready.Dequeue() : EndOfInput;

    private string TextOf(InputRecord key)
    {
        var held = (key.Modifiers & Control) != 0 ? "1;5" : (key.Modifiers & Alt) != 0 ? "1;3" : "";
        var character = (char)key.Character;
        if (char.IsHighSurrogate(character))
            firstHalf = character;
        var text = character switch
        {
            '\0' => (ConsoleKey)key.Key switch
            {
                ConsoleKey.UpArrow => "\e[A",
                ConsoleKey.DownArrow => "\e[B",
                ConsoleKey.RightArrow => $"\e[{held}C",
                ConsoleKey.LeftArrow => $"\e[{held}D",
                ConsoleKey.Home => "\e[H",
                ConsoleKey.End => "\e[F",
                ConsoleKey.Delete => "\e[3~",
                _ => "",
            },
            '\r' => "\n",
            '\b' => "\x7f",
            // Ctrl-Z ends the input here, as Ctrl-D does elsewhere.
            '\x1a' => "\x04",
            _ when char.IsSurrogate(character) => char.IsLowSurrogate(character) ? $"{firstHalf}{character}" : "",
            _ => $"{character}",
        };
        // AltGr, which makes ordinary characters, counts as Ctrl with Alt.
        return held == "1;3" && character != '\0' && key.IsDown != 0 ? "\e" + text : text;
    }

    private void Take(string key, int repeats)
    {
        for (var i = 0; i < Math.Max(1, repeats) && key != ""; i++)
        {
            if (GivesLines)
                Edit(key);
            else
                Give(key);
        }
    }

    private void Edit(string key)
    {
        switch (key)
        {
            case "\n":
                Echo(key);
                Give(string.Concat(line.Reverse()) + key);
                line.Clear();
                break;
            case "\x04" when line.Count == 0:
                ready.Enqueue(EndOfInput);
                break;
            case "\x7f" when line.TryPop(out _):
                Echo("\b \b");
                break;
            case [var first, ..] when !char.IsControl(first):
                line.Push(key);
                Echo(key);
                break;
        }
    }

    /// <summary>Drops the start of a line, as a terminal does at Ctrl-C.</summary>
    public void DropLine() => line.Clear();

    private void Give(string text)
    {
        foreach (var next in Encoding.UTF8.GetBytes(text))
            ready.Enqueue(next);
    }

    private void Echo(string text)
    {
        if (Echoes)
            ConsoleScreen.Instance.Write(Encoding.UTF8.GetBytes(text));
    }
}
