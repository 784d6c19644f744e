using Ftp.Cli.Text;

namespace Ftp.Shell.Lines;

/// <summary>
/// Standard input, line by line. Commands, answers and <c>put -</c> all draw on it, so there is only one.
/// </summary>
internal sealed class InputLines(TextLines text, bool isTerminal)
{
    private string? putBack;

    public bool IsTerminal => isTerminal;

    public int Number => text.Number;

    /// <summary>The spaces before the last command, which an indented script has before its answers too.</summary>
    public string Indent { get; private set; } = "";

    /// <summary>What is left of the input, as bytes.</summary>
    public Stream Rest => text;

    public string? ReadCommand(CancellationToken cancel)
    {
        var line = ReadLine(cancel);
        Indent = line?[..^Words.TrimStart(line).Length] ?? "";
        return line;
    }

    public string? ReadLine(CancellationToken cancel)
    {
        var line = putBack ?? text.ReadLine(cancel);
        putBack = null;
        return line;
    }

    /// <summary>Takes the next line only if it is wanted.</summary>
    public string? ReadLineIf(Func<string, bool> isWanted, CancellationToken cancel)
    {
        var line = ReadLine(cancel);
        if (line is null || isWanted(line))
            return line;
        putBack = line;
        return null;
    }
}
