using System.Text;
using CsCheck;
using Ftp.Terminal.Editing;
using Ftp.Terminal.Keys;

namespace Ftp.Terminal.Tests;

/// <summary>Types at the pure editor. In expected lines, a bar marks the cursor.</summary>
internal static class Typing
{
    public static KeyBindings Defaults { get; } = KeyBindings.FromEditrc("", "ftp");

    /// <summary>Text with wide, combining, joined, control and undecodable characters.</summary>
    public static Gen<string> AwkwardText { get; } = Gen.OneOf(
            "a", "b", "word", " ", "/", "\\", "\t", "日", "本", "é", "e\u0301", "\u0301", "😀", "👩\u200d💻", "\u200b",
            "\e", "\n", "\x9b", "\u202e", "\udcff")
        .Array[0, 40].Select(parts => string.Concat(parts));

    /// <summary>Editing keys and text, mixed with arbitrary bytes.</summary>
    public static Gen<byte[]> AnyInput { get; } = Gen.OneOf(
            Gen.Byte.Array[1, 3],
            Gen.Byte[0, 31].Array[1],
            Gen.OneOf(
                    "a", "get ", "日", "\u0301", "😀", "\u200d", "🇩", "\eb", "\ef", "\ed", "\e\x7f", "\ep", "\en", "\x12",
                    Key.Up, Key.Down, Key.Left, Key.Right, Key.Delete, Key.Backspace, "\e", "\e[", "\eO")
                .Select(Encoding.UTF8.GetBytes))
        .Array[0, 60].Select(parts => parts.SelectMany(part => part).ToArray());

    public static EditorState Type(string keys, params string[] history) => new EditorState(history).Then(keys);

    public static EditorState Then(this EditorState state, string keys, KeyBindings? bindings = null) =>
        KeyDecoder.DecodeAll(Encoding.UTF8.GetBytes(Controls(keys)))
            .Aggregate(state, (before, key) => Editor.Press(before, key, bindings ?? Defaults));

    public static string Line(this EditorState state) => state.Text.Insert(state.Cursor, "|");

    // ^A stands for Ctrl-A, and ^? for Backspace.
    private static string Controls(string keys) =>
        string.Concat(keys.Split('^').Select((part, i) => i == 0 ? part : (char)(part[0] ^ 0x40) + part[1..]));
}
