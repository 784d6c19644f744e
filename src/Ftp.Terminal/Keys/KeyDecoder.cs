using System.Buffers;
using System.Text;

namespace Ftp.Terminal.Keys;

/// <summary>Cuts a terminal's bytes into keys, and gives each key one form, however the terminal spells it.</summary>
internal static class KeyDecoder
{
    private const byte Escape = 0x1B;
    private const int LongestSequence = 32;

    /// <summary>The first key and its length in bytes, which is 0 if more bytes may come and are needed.</summary>
    public static (Key Key, int Length) Decode(ReadOnlySpan<byte> bytes, bool mayContinue)
    {
        if (bytes.IsEmpty)
            return default;
        if (bytes[0] != Escape)
            return DecodeCharacter(bytes, mayContinue);
        var length = SequenceLength(bytes);
        if (length == 0 && mayContinue)
            return default;
        if (length == 0)
            length = bytes.Length;
        return (new Key(UsualForm(Encoding.ASCII.GetString(bytes[..length]))), length);
    }

    public static List<Key> DecodeAll(ReadOnlySpan<byte> bytes)
    {
        List<Key> keys = [];
        while (Decode(bytes, mayContinue: false) is (var key, > 0 and var length))
        {
            keys.Add(key);
            bytes = bytes[length..];
        }
        return keys;
    }

    private static (Key, int) DecodeCharacter(ReadOnlySpan<byte> bytes, bool mayContinue) =>
        Rune.DecodeFromUtf8(bytes, out var rune, out var length) switch
        {
            OperationStatus.Done => (new Key(rune.ToString()), length),
            OperationStatus.NeedMoreData when mayContinue => default,
            // A lone surrogate stands for the byte, so that a name in another encoding can still be typed.
            _ => (new Key(((char)(0xDC00 + bytes[0])).ToString()), 1),
        };

    // The length of the sequence that starts with an escape, or 0 if it is not whole yet.
    private static int SequenceLength(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [_] or [_, Escape] => 0,
        // Some terminals send Alt with an arrow as an escape before the arrow.
        [_, Escape, (byte)'[' or (byte)'O', ..] => SequenceLength(bytes[1..]) is > 0 and var rest ? rest + 1 : 0,
        // The function keys of the Linux console.
        [_, (byte)'[', (byte)'[', ..] => EndOfParameters(bytes, 3),
        [_, (byte)'[' or (byte)'O', ..] => EndOfParameters(bytes, 2),
        // A stray escape must not swallow the key that ends or abandons the line.
        [_, Escape or (byte)'\n' or (byte)'\r' or 0x03 or >= 0x80, ..] => 1,
        _ => 2,
    };

    private static int EndOfParameters(ReadOnlySpan<byte> bytes, int start)
    {
        for (var i = start; i < bytes.Length; i++)
        {
            if (bytes[i] is < 0x20 or > 0x7E || i == LongestSequence)
                return i;
            // rxvt ends its shifted keys with a dollar.
            if (bytes[i] is >= 0x40 or (byte)'$')
                return i + 1;
        }
        return 0;
    }

    private static string UsualForm(string sequence) => sequence switch
    {
        "\eOA" => Key.Up,
        "\eOB" => Key.Down,
        "\eOC" => Key.Right,
        "\eOD" => Key.Left,
        "\eOH" or "\e[1~" or "\e[7~" => Key.Home,
        "\eOF" or "\e[4~" or "\e[8~" => Key.End,
        "\eOM" => Key.Enter,
        "\eOc" or "\e[5C" or "\eO5C" => Key.ControlRight,
        "\eOd" or "\e[5D" or "\eO5D" => Key.ControlLeft,
        "\e[3^" => Key.ControlDelete,
        "\e\e[C" or "\e\eOC" or "\e[1;9C" => Key.AltRight,
        "\e\e[D" or "\e\eOD" or "\e[1;9D" => Key.AltLeft,
        "\e\e[3~" => Key.AltDelete,
        _ => sequence,
    };
}
