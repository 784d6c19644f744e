using System.Text;
using Ftp.Platform;

namespace Ftp.Shell.Macros;

/// <summary>Turns the body of a macro into the lines that a call of it runs.</summary>
internal static class Macro
{
    /// <summary>
    /// $0 is the name and $1 and up are the arguments, pasted in as text. A backslash quotes the next character, but
    /// between double quotes only a $ or another backslash, and on Windows nothing. A body with $i runs once for each
    /// argument.
    /// </summary>
    public static List<string> Expand(IReadOnlyList<string> body, IReadOnlyList<string> nameAndArguments)
    {
        List<string> lines = [];
        var loops = false;
        for (var pass = 1; pass == 1 || (loops && pass < nameAndArguments.Count); pass++)
        {
            foreach (var line in body)
                lines.Add(ExpandLine(line, nameAndArguments, pass, ref loops));
        }
        return lines;
    }

    private static string ExpandLine(string line, IReadOnlyList<string> words, int pass, ref bool loops)
    {
        var text = new StringBuilder();
        var isQuoted = false;
        for (var i = 0; i < line.Length; i++)
        {
            isQuoted ^= line[i] is '"' or '\u201C' or '\u201D' or '\u201E';
            switch (line.AsSpan(i))
            {
                case ['\\', var quoted, ..] when !LocalSystem.HasDosPaths && (!isQuoted || quoted is '$' or '\\'):
                    text.Append(quoted);
                    i++;
                    break;
                case ['$', 'i', ..] when !IsCall(line, i):
                    text.Append(words.ElementAtOrDefault(pass));
                    loops = true;
                    i++;
                    break;
                case ['$', >= '0' and <= '9', ..]:
                    var digits = string.Concat(line.Skip(i + 1).TakeWhile(char.IsAsciiDigit));
                    text.Append(int.TryParse(digits, out var number) ? words.ElementAtOrDefault(number) : null);
                    i += digits.Length;
                    break;
                default:
                    text.Append(line[i]);
                    break;
            }
        }
        return text.ToString();
    }

    // At the start of a line, "$inner" calls another macro.
    private static bool IsCall(string line, int dollar) =>
        line.AsSpan(0, dollar).IsWhiteSpace() && line.AsSpan(dollar + 2) is [not (' ' or '\t'), ..];
}

/// <summary>The macros that are defined now. They last until the connection is closed.</summary>
internal sealed class MacroTable : Dictionary<string, IReadOnlyList<string>>;
