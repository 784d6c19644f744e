namespace Ftp.Terminal.Keys;

/// <summary>One key press, as the text that a terminal sends for it. A pasted key is text, whatever it is.</summary>
internal readonly record struct Key(string Text, bool IsPasted = false)
{
    public const string Up = "\e[A", Down = "\e[B", Right = "\e[C", Left = "\e[D";
    public const string Home = "\e[H", End = "\e[F", Delete = "\e[3~";
    public const string ControlRight = "\e[1;5C", ControlLeft = "\e[1;5D", ControlDelete = "\e[3;5~";
    public const string AltRight = "\e[1;3C", AltLeft = "\e[1;3D", AltDelete = "\e[3;3~";
    public const string Escape = "\e", Enter = "\n", Backspace = "\x7f", ControlC = "\x03", ControlD = "\x04";
    public const string PasteStart = "\e[200~", PasteEnd = "\e[201~";

    public bool IsText => IsPasted || !char.IsControl(Text[0]);

    public static string Control(char letter) => ((char)(letter & 0x1F)).ToString();
}
