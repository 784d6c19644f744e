using Ftp.Shell.Lines;
using Ftp.Transfers;

namespace Ftp.Shell.Table;

/// <summary>One use of a command: its arguments and options, and where it came from.</summary>
internal sealed class Call(Command command, string rest, ILineSource source, CancellationToken cancel)
{
    private readonly List<(string Name, string? Value)> flags = [];

    public Command Command => command;

    /// <summary>The line after the command's name, as it was typed.</summary>
    public string Rest { get; private set; } = rest;

    public ILineSource Source => source;

    public CancellationToken Cancel => cancel;

    /// <summary>It came after <c>proxy</c>, and is meant for the second connection.</summary>
    public bool OnProxy { get; init; }

    /// <summary>Whether a failure now is a failed transfer, which the exit status of every script reports.</summary>
    public bool IsTransfer { get; set; } = command.Has(Traits.Transfers);

    /// <summary>The arguments, without the options.</summary>
    public List<string> Arguments { get; } = [];

    /// <summary>The options in their order, each with its value.</summary>
    public IReadOnlyList<(string Name, string? Value)> Flags => flags;

    public string this[int index] => Arguments[index];

    public string? Optional(int index) => Arguments.ElementAtOrDefault(index);

    public bool Has(string flag) => flags.Exists(given => given.Name == flag);

    public string? ValueOf(string flag) => flags.FindLast(given => given.Name == flag).Value;

    public Failure Misuse(string? reason = null) =>
        new PlainFailure(ExitCode.Usage, reason is null ? $"usage: {command.Usage}" : $"{command.Name}: {reason}\nusage: {command.Usage}");

    /// <summary>Splits the line into options and arguments, and asks for those that are missing.</summary>
    public void Bind(Dialogue dialogue)
    {
        TakeWords(Rest);
        var wasAsked = false;
        foreach (var (index, argument) in command.Arguments.Index())
        {
            if (index < Arguments.Count)
                continue;
            if (argument.IsOptional && !(argument.IsAskedAlong && wasAsked))
                break;
            var answer = dialogue.Ask($"({argument.Name}) ", cancel) ?? "";
            Rest = $"{Rest} {answer}".TrimStart();
            TakeWords(answer);
            wasAsked = true;
            if (index >= Arguments.Count && !argument.IsOptional)
                throw Misuse();
        }
    }

    // Only the options that the command has are options: "get -l" has always fetched a file of that name.
    private void TakeWords(string text)
    {
        var words = new Queue<Word>(Words.Split(text, startsWithCommand: false));
        for (var takesFlags = command.Flags.Count > 0; words.TryDequeue(out var word);)
        {
            var parts = word.Text.Split('=', 2);
            var isBare = takesFlags && text[word.Start] == '-';
            if (isBare && word.Text == "--")
                takesFlags = false;
            else if (isBare && command.Flags.FirstOrDefault(flag => flag.Name == parts[0] && (flag.Value is not null || parts.Length == 1)) is { } flag)
                flags.Add((flag.Name, flag.Value is null ? null : parts.ElementAtOrDefault(1) ?? NextValue(flag)));
            else if (isBare && word.Text.StartsWith("--", StringComparison.Ordinal) && !Abbreviations.IsClassic(command.Name))
                throw Misuse($"there is no option {parts[0]}");
            else
                Arguments.Add(word.Text);
        }

        string NextValue(Flag flag) => words.TryDequeue(out var value) ? value.Text : throw Misuse($"{flag.Name} needs a value");
    }
}
