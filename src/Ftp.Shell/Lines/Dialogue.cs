using Ftp.Shell.Output;
using Ftp.Terminal;

namespace Ftp.Shell.Lines;

/// <summary>
/// Asks the user. On a pipe nothing is shown, and the next line is taken only if it is an answer. Each returns null
/// when there is no answer to be had.
/// </summary>
internal sealed class Dialogue(InputLines input, Printer printer, UserTerminal terminal)
{
    private bool hasExplained;

    /// <summary>For --batch and --execute.</summary>
    public bool NeverAsks { get; init; }

    /// <summary>Whether a line of a script is a command, and so no answer.</summary>
    public required Func<string, bool> IsCommand { get; init; }

    public bool HasPerson => input.IsTerminal && !NeverAsks;

    /// <summary>Null if nobody may be asked there.</summary>
    public UserTerminal? Terminal => NeverAsks ? null : terminal;

    /// <summary>The next line of a script, which stays to be read.</summary>
    public string? Peek(CancellationToken cancel)
    {
        string? next = null;
        if (!NeverAsks && !input.IsTerminal)
            input.ReadLineIf(line => (next = line) is null, cancel);
        return next;
    }

    /// <summary>The next line of a script for ftp.exe, whatever it looks like; null if there is none.</summary>
    public string? TakeScripted(CancellationToken cancel) => input.IsInScript ? AskSecret("", cancel) : null;

    public string? Ask(string question, CancellationToken cancel) =>
        Ask(question, line => !IsCommand(line), cancel)?.Trim();

    /// <summary>A user may well be called "ftp" or "user"; a command that logs in has more than one word.</summary>
    public string? AskName(string question, CancellationToken cancel) =>
        Ask(question, line => !IsCommand(line) || line.Trim() is "ftp" or "user", cancel)?.Trim();

    /// <summary>
    /// One of y, n, a, p, q and ?. An empty line is yes, as in the classic clients. Any other line counts as ?, since
    /// it may be the next command of a paste.
    /// </summary>
    public char? Choose(string question, CancellationToken cancel) =>
        Ask(question, IsChoice, cancel)?.Trim().ToLowerInvariant() switch
        {
            null => HasPerson ? 'q' : null,
            "" => 'y',
            var answer when answer == "quit" || IsChoice(answer) => answer[0],
            _ => '?',
        };

    /// <summary>Asks a person until the answer is yes or no. An empty line is no.</summary>
    public bool Agrees(string question, CancellationToken cancel)
    {
        while (true)
        {
            if (Ask($"{question} [y/n] ", _ => false, cancel)?.Trim().ToLowerInvariant() is var answer
                and (null or "" or "y" or "yes" or "n" or "no"))
            {
                return answer is ['y', ..];
            }
        }
    }

    /// <summary>Whether a person has yet to be told what the letters mean.</summary>
    public bool TakeFirstQuestion() => HasPerson && !Interlocked.Exchange(ref hasExplained, true);

    /// <summary>From the terminal if there is one, without echo; else the next line, whatever it looks like.</summary>
    public string? AskSecret(string what, CancellationToken cancel)
    {
        if (NeverAsks)
            return null;
        if (!input.IsInScript && terminal.TryReadSecret($"{what}: ", cancel, out var secret))
            return secret;
        var line = input.ReadLine(cancel);
        return line?.StartsWith(input.Indent, StringComparison.Ordinal) == true ? line[input.Indent.Length..] : line;
    }

    private static bool IsChoice(string line) =>
        line.Trim().ToLowerInvariant() is "y" or "n" or "a" or "p" or "q" or "yes" or "no" or "all";

    private string? Ask(string question, Func<string, bool> isAnswer, CancellationToken cancel)
    {
        if (NeverAsks)
            return null;
        if (!input.IsTerminal)
            return input.ReadLineIf(isAnswer, cancel);
        printer.Prompt(question);
        var line = input.ReadLine(cancel);
        if (line is null)
            printer.Line("");
        return line;
    }
}
