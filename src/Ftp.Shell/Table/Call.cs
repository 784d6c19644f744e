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

    /// <summary>It is no line of an old script, so what looks like a slip may be refused.</summary>
    public bool RefusesSlips { get; set; }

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

    public Failure Misuse(string? reason = null) => new PlainFailure(
        ExitCode.Usage, (reason is null ? "" : $"{command.Name}: {reason}\n") + $"usage: {command.Usage}");

    /// <summary>Splits the line into options and arguments, and asks for those that are missing.</summary>
    public void Bind(Dialogue dialogue)
    {
        TakeWords(Rest);
        DropEmptyNames();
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

    /// <summary>Refuses a name with a space that was not quoted. The classic clients use its first word.</summary>
    public void RefuseSurplus()
    {
        if (command.Arguments is [.., { IsPath: true }] && !command.Arguments.Any(argument => argument.IsRepeated)
            && Optional(command.Arguments.Count) is { } surplus && !surplus.StartsWith('#'))
        {
            throw Misuse(Arguments[0] is ['-', _, ..] option && !command.Arguments[0].IsOptional
                ? $"there is no option {option}"
                : "there are too many words; a name with spaces needs double quotes");
        }
    }

    // They come of a shell variable that is not set. A name that may be left out is taken as left out.
    private void DropEmptyNames()
    {
        while (Arguments is [.., ""] && command.ArgumentAt(Arguments.Count - 1) is { IsPath: true, IsOptional: true })
            Arguments.RemoveAt(Arguments.Count - 1);
        foreach (var (index, word) in Arguments.Index())
        {
            if (word == "" && command.ArgumentAt(index) is { IsPath: true, IsOptional: false } argument)
                throw Misuse($"{argument.Name} is empty");
        }
    }

    // Only the options that the command has are options: "get -l" has always fetched a file of that name.
    private void TakeWords(string text)
    {
        var words = new Queue<Word>(Words.Split(text, startsWithCommand: false));
        for (var takesFlags = command.Flags.Count > 0; words.TryDequeue(out var word);)
        {
            if (!takesFlags || text[word.Start] != '-')
                Arguments.Add(word.Text);
            else if (word.Text == "--")
                takesFlags = false;
            else
                TakeDashed(word.Text, words);
        }
    }

    private void TakeDashed(string word, Queue<Word> following)
    {
        var (name, value) = word.Split('=', 2) is [var left, var right] ? (left, right) : (word, null);
        switch (command.Flags.FirstOrDefault(flag => flag.Name == name))
        {
            case { Value: not null }:
                value ??= following.TryDequeue(out var next) ? next.Text : throw Misuse($"{name} needs a value");
                flags.Add((name, value));
                break;
            case not null when value is null:
                flags.Add((name, null));
                break;
            case var _ when name is ['-', _, ..] && !Abbreviations.IsClassic(command.Name):
                throw Misuse($"there is no option {name}");
            default:
                Arguments.Add(word);
                break;
        }
    }
}
