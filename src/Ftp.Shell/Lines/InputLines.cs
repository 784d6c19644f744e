using Ftp.Cli.Text;

namespace Ftp.Shell.Lines;

/// <summary>
/// Standard input, line by line. Commands, answers and <c>put -</c> all draw on it, so there is only one.
/// </summary>
internal sealed class InputLines(TextLines text, bool isTerminal)
{
    private readonly Queue<string> script = new();
    private string? putBack;
    private int linesOfScript;

    /// <summary>The next line is one of those that <see cref="StartWith"/> was given.</summary>
    public bool IsInScript => script.Count > 0;

    public bool IsTerminal => isTerminal && !IsInScript;

    public int Number => linesOfScript + text.Number;

    /// <summary>The spaces before the last command, which an indented script has before its answers too.</summary>
    public string Indent { get; private set; } = "";

    /// <summary>What is left of the input, as bytes.</summary>
    public Stream Rest => text;

    /// <summary>Has these lines read before the real input.</summary>
    public void StartWith(List<string> lines) => lines.ForEach(script.Enqueue);

    public string? ReadCommand(CancellationToken cancel)
    {
        var line = ReadLine(cancel);
        Indent = line?[..^Words.TrimStart(line).Length] ?? "";
        return line;
    }

    public string? ReadLine(CancellationToken cancel)
    {
        if (script.TryDequeue(out var scripted))
        {
            linesOfScript++;
            return scripted;
        }
        var line = putBack ?? text.ReadLine(cancel);
        putBack = null;
        return line;
    }

    /// <summary>Takes the next line only if it is wanted.</summary>
    public string? ReadLineIf(Func<string, bool> isWanted, CancellationToken cancel)
    {
        if (script.TryPeek(out var scripted))
            return isWanted(scripted) ? ReadLine(cancel) : null;
        var line = ReadLine(cancel);
        if (line is null || isWanted(line))
            return line;
        putBack = line;
        return null;
    }
}
