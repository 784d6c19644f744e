using System.Text;
using Ftp.Cli;
using Ftp.Platform.Processes;

namespace Ftp.Shell.Names;

/// <summary>
/// The patterns of <c>nmap</c>: the first takes a name apart into $1 to $9, and the second builds the new one.
/// </summary>
internal sealed class NameMap
{
    public NameMap(string input, string output)
    {
        (Input, Output) = (input, output);
        // A bracket that is not closed shows now, and not in the middle of an mget.
        Apply("");
    }

    public string Input { get; }

    public string Output { get; }

    /// <summary>Whether the result is a command for the data, in place of a name.</summary>
    public bool IsCommand => Output.StartsWith('|');

    /// <summary>A name that maps to nothing stays as it is.</summary>
    public string Apply(string name)
    {
        var values = Match(name);
        return Build(values, index => values[index]) is { Length: > 0 } mapped ? mapped : name;
    }

    /// <summary>
    /// The command as shell text and its arguments: the pieces of a name are never pasted into the text.
    /// </summary>
    public (string Script, string[] Arguments) CommandFor(string name)
    {
        var values = Match(name);
        return (LocalShell.WithWholeArguments(Build(values, index => $"${{{index + 1}}}")[1..]), values);
    }

    // A variable runs up to the pattern's next character. From the first mismatch on, the variables stay empty.
    private string[] Match(string name)
    {
        string[] values = [name, .. Enumerable.Repeat("", 9)];
        for (int p = 0, n = 0; p < Input.Length && n < name.Length;)
        {
            if (Variable(Input, p) is > 0 and var index)
            {
                p += 2;
                var stop = p < Input.Length ? name.IndexOf(Input[PastBackslash(Input, p)], n) : -1;
                values[index] = name[n..(stop < 0 ? name.Length : stop)];
                n += values[index].Length;
                continue;
            }
            p = PastBackslash(Input, p);
            if (Input[p++] != name[n++])
                break;
        }
        return values;
    }

    private string Build(string[] values, Func<int, string> spell)
    {
        var position = 0;
        var text = new StringBuilder();
        while (position < Output.Length)
        {
            text.Append(Sequence("["));
            if (position++ >= Output.Length)
                break;
            var chosen = "";
            do
            {
                var alternative = Sequence(",]");
                chosen = chosen.Length > 0 ? chosen : alternative;
                if (position == Output.Length)
                    throw Failure.Usage("nmap: a [ is not closed");
            }
            while (Output[position++] == ',');
            text.Append(chosen);
        }
        return text.ToString();

        string Sequence(string stops)
        {
            var piece = new StringBuilder();
            for (; position < Output.Length && !stops.Contains(Output[position]); position++)
            {
                if (Variable(Output, position) is { } index)
                {
                    piece.Append(values[index].Length == 0 ? "" : spell(index));
                    position++;
                }
                else
                {
                    position = PastBackslash(Output, position);
                    piece.Append(Output[position]);
                }
            }
            return piece.ToString();
        }
    }

    private static int PastBackslash(string pattern, int at) => pattern.AsSpan(at) is ['\\', _, ..] ? at + 1 : at;

    private static int? Variable(string pattern, int at) =>
        pattern.AsSpan(at) is ['$', >= '0' and <= '9' and var digit, ..] ? digit - '0' : null;
}
