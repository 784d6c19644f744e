using System.Text;

namespace Ftp.Terminal.Keys;

/// <summary>One bind line. Without a function it unbinds the keys; without keys it restores the defaults.</summary>
internal sealed record Bind(string? Keys, EditFunction? Function);

/// <summary>Reads editline's configuration file. Other programs share it, so what we cannot do is ignored.</summary>
internal static class Editrc
{
    public static IEnumerable<Bind> Parse(string text, string program) =>
        text.Split('\n').Select(line => ParseLine(Words(line), program)).OfType<Bind>();

    private static Bind? ParseLine(List<string> words, string program)
    {
        if (words is not [var command, ..] || (command != "bind" && command != program + ":bind"))
            return null;
        return words[1..] switch
        {
            ["-e", ..] => new Bind(null, null),
            ["-r", "-k", var name, ..] => Unbinding(NamedKey(name)),
            ["-k", "-r", var name, ..] => Unbinding(NamedKey(name)),
            ["-r", var keys, ..] => Unbinding(Keys(keys)),
            ["-k", var name, var function, ..] => Binding(NamedKey(name), Function(function, program)),
            [['-', _, ..], ..] => null,
            [var keys, var function, ..] => Binding(Keys(keys), Function(function, program)),
            _ => null,
        };

        static Bind? Unbinding(string keys) => keys == "" ? null : new(keys, null);

        static Bind? Binding(string keys, EditFunction? function) =>
            keys == "" || function is null ? null : new(keys, function);
    }

    // Backslashes stay in the words, for Keys to read.
    private static List<string> Words(string line)
    {
        List<string> words = [];
        var word = new StringBuilder();
        char? quote = null;
        for (var i = 0; i < line.Length; i++)
        {
            if (line[i] == '\\' && i + 1 < line.Length && quote != '\'')
                word.Append(line, i++, 2);
            else if (line[i] == quote)
                quote = null;
            else if (quote is null && line[i] is '"' or '\'')
                quote = line[i];
            else if (quote is null && char.IsWhiteSpace(line[i]))
                EndWord();
            else
                word.Append(line[i]);
        }
        EndWord();
        return words;

        void EndWord()
        {
            if (word.Length > 0)
                words.Add(word.ToString());
            word.Clear();
        }
    }

    // Through the decoder, so that binding one spelling of Home binds them all.
    private static string Keys(ReadOnlySpan<char> notation)
    {
        var typed = new StringBuilder();
        while (!notation.IsEmpty)
        {
            var (character, length) = FirstCharacter(notation);
            // The terminal turns Return into a newline before we see it.
            typed.Append(character == '\r' ? '\n' : character);
            notation = notation[length..];
        }
        return string.Concat(KeyDecoder.DecodeAll(Encoding.UTF8.GetBytes(typed.ToString())).Select(key => key.Text));
    }

    private static (char Character, int Length) FirstCharacter(ReadOnlySpan<char> notation) => notation switch
    {
        ['^', '?', ..] => ('\x7f', 2),
        ['^', var letter, ..] => ((char)(letter & 0x1F), 2),
        ['\\', 'M', '-', _, ..] => ('\e', 3),
        ['M', '-', _, ..] => ('\e', 2),
        ['\\', >= '0' and <= '7', ..] => Octal(notation),
        ['\\', 'e' or 'E', ..] => ('\e', 2),
        ['\\', var letter, ..] => ("abfnrtv".IndexOf(letter) is >= 0 and var i ? "\a\b\f\n\r\t\v"[i] : letter, 2),
        _ => (notation[0], 1),
    };

    private static (char, int) Octal(ReadOnlySpan<char> notation)
    {
        int value = 0, length = 1;
        while (length < Math.Min(4, notation.Length) && notation[length] is >= '0' and <= '7')
            value = value * 8 + notation[length++] - '0';
        return ((char)value, length);
    }

    private static string NamedKey(string name) => name switch
    {
        "up" => Key.Up,
        "down" => Key.Down,
        "left" => Key.Left,
        "right" => Key.Right,
        "home" => Key.Home,
        "end" => Key.End,
        "delete" => Key.Delete,
        _ => "",
    };

    private static EditFunction? Function(string name, string program) => name switch
    {
        "ed-unassigned" or "ed-ignore" => EditFunction.Nothing,
        "ed-insert" => EditFunction.Insert,
        "ed-newline" => EditFunction.Accept,
        "ed-start-over" or "ed-tty-sigint" => EditFunction.Abandon,
        "ed-end-of-file" => EditFunction.EndInput,
        "ed-clear-screen" => EditFunction.ClearScreen,
        "ed-redisplay" => EditFunction.Redraw,
        "ed-tty-sigtstp" => EditFunction.Suspend,
        "ed-prev-char" => EditFunction.Left,
        "ed-next-char" => EditFunction.Right,
        "ed-prev-word" or "vi-prev-word" => EditFunction.WordLeft,
        "em-next-word" or "vi-next-word" => EditFunction.WordRight,
        "ed-move-to-beg" => EditFunction.LineStart,
        "ed-move-to-end" => EditFunction.LineEnd,
        "ed-delete-prev-char" or "em-delete-prev-char" or "vi-delete-prev-char" => EditFunction.DeleteLeft,
        "ed-delete-next-char" => EditFunction.DeleteRight,
        "em-delete-or-list" => EditFunction.DeleteRightOrEndInput,
        "ed-delete-prev-word" => EditFunction.KillWordLeft,
        "em-delete-next-word" => EditFunction.KillWordRight,
        "vi-kill-line-prev" => EditFunction.KillToStart,
        "ed-kill-line" => EditFunction.KillToEnd,
        "em-kill-line" => EditFunction.KillLine,
        "em-yank" => EditFunction.Yank,
        "ed-transpose-chars" => EditFunction.Transpose,
        "ed-prev-history" => EditFunction.Older,
        "ed-next-history" => EditFunction.Newer,
        "ed-search-prev-history" => EditFunction.OlderWithPrefix,
        "ed-search-next-history" => EditFunction.NewerWithPrefix,
        "em-inc-search-prev" => EditFunction.SearchOlder,
        "em-inc-search-next" => EditFunction.SearchNewer,
        // Each program names its completion after itself.
        _ when name == program + "-complete" || name == "rl_complete" => EditFunction.Complete,
        _ => null,
    };
}
