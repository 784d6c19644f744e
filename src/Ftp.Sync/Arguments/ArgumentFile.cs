using System.Text;
using Ftp.Cli;
using Ftp.Cli.Text;
using Ftp.Platform.Files;

namespace Ftp.Sync.Arguments;

/// <summary>An argument. If it comes from a file, the place is "FILE:LINE: ", ready to start a message.</summary>
internal readonly record struct Word(string Text, string Place = "");

/// <summary>Puts the words of each @file in its place.</summary>
internal sealed class ArgumentFile(Disk disk)
{
    // Enough for any honest use, and an end to a file that names itself.
    private const int DeepestNesting = 16, MostFiles = 10_000;

    private int filesRead;

    public IEnumerable<Word> Expand(IEnumerable<string> arguments) =>
        Expand(arguments.Select(argument => new Word(argument)), depth: 0);

    private IEnumerable<Word> Expand(IEnumerable<Word> words, int depth) =>
        words.SelectMany(word => word.Text.StartsWith('@') ? Expand(Read(word, depth), depth + 1) : [word]);

    private IEnumerable<Word> Read(Word word, int depth)
    {
        var path = word.Text[1..];
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
            throw Failure.Usage($"{word.Place}@ needs a file's name right after it");
        if (depth == DeepestNesting || ++filesRead > MostFiles)
            throw Failure.Usage($"{word.Place}{word.Text}: too many lists within lists; does one name itself?");
        // A lone CR ends a line too, or a comment before it would hide the rest.
        return TextLines.OfFile(disk, path).SelectMany(line => line.Split('\r'))
            .SelectMany((line, index) => Split(line, $"{path}:{index + 1}: "));
    }

    // A backslash separates folders here, so only quotes can hold a blank.
    private static List<Word> Split(string line, string place)
    {
        if (line.TrimStart().StartsWith('#'))
            return [];
        if (line.Any(character => char.IsControl(character) && !char.IsWhiteSpace(character)))
            throw Failure.Usage($"{place}a control character; a list of arguments must be text");
        List<Word> words = [];
        var word = new StringBuilder();
        var isQuoted = false;
        line += ' ';
        for (var i = 0; i < line.Length; i++)
        {
            var character = line[i];
            if (!isQuoted && ClosingQuote(line, i, word) is > 0 and var closing)
            {
                word.Append(line.AsSpan((i + 1)..closing));
                i = closing;
            }
            else if (character == '"')
            {
                isQuoted = !isQuoted;
            }
            else if (isQuoted || !char.IsWhiteSpace(character))
            {
                word.Append(character);
            }
            else if (word.Length > 0)
            {
                words.Add(new Word(word.ToString(), place));
                word.Clear();
            }
        }
        return isQuoted ? throw Failure.Usage($"{place}a double quote is not closed") : words;
    }

    // Curly quotes may stand around a word or an option's value. Single ones too, but they are part of a password, and
    // of a data set's name, which has no blank.
    private static int ClosingQuote(string line, int index, StringBuilder before)
    {
        if (before.Length > 0 && !(before.Length == 2 && before[0] == '-'))
            return -1;
        var single = Typography.ClosingSingleQuote(line, index);
        if (single < 0)
            return Typography.ClosingQuote(line, index);
        return line[index] != '\'' || line.AsSpan(index..single).Contains(' ') ? single : -1;
    }
}
