using Ftp.Cli;
using Ftp.Cli.Text;
using Ftp.Control;
using Ftp.Shell.Lines;

namespace Ftp.Shell.Table;

/// <summary>One use of a command: its arguments and options, and where it came from.</summary>
internal sealed class Call(Command command, string rest, ILineSource source, CancellationToken cancel)
{
    private readonly List<(string Name, string? Value)> flags = [];
    private readonly Dictionary<string, string> remoteSpellings = [];

    public Command Command => command;

    /// <summary>The line after the command's name, as it was typed, without its comment.</summary>
    public string Rest { get; private set; } = rest;

    public ILineSource Source => source;

    public CancellationToken Cancel => cancel;

    /// <summary>It came after <c>proxy</c>, and is meant for the second connection.</summary>
    public bool OnProxy { get; init; }

    /// <summary>It is no line of an old script, so what looks like a slip may be refused.</summary>
    public bool RefusesSlips { get; set; }

    /// <summary>
    /// It was typed, or came by --execute or --batch, so it need not do what the classic clients did.
    /// </summary>
    public bool IsModern { get; set; }

    /// <summary>A person typed it, who can answer a question that no script expects.</summary>
    public bool IsFromPerson { get; set; }

    /// <summary>The line ended in an unquoted &amp;.</summary>
    public bool InBackground { get; private set; }

    /// <summary>Whether a failure now is a failed transfer, which the exit status of every script reports.</summary>
    public bool IsTransfer { get; set; } = command.Has(Traits.Transfers);

    /// <summary>The arguments, without the options.</summary>
    public List<string> Arguments { get; } = [];

    /// <summary>The names that the command has read from a list, which may explain its failure.</summary>
    public IReadOnlyList<string> ListedNames { get; set; } = [];

    /// <summary>The options in their order, each with its value.</summary>
    public IReadOnlyList<(string Name, string? Value)> Flags => flags;

    public string this[int index] => Arguments[index];

    public string? Optional(int index) => Arguments.ElementAtOrDefault(index);

    /// <summary>An old script may have words after the one name that the classic clients take.</summary>
    public List<string> NamesFrom(int first) => Arguments[first..(IsModern || flags.Count > 0 ? ^0 : first + 1)];

    public bool Has(string flag) => flags.Exists(given => given.Name == flag);

    public string? ValueOf(string flag) => flags.FindLast(given => given.Name == flag).Value;

    /// <summary>What to write in place of a pipe, a redirection or a semicolon, if the line has one.</summary>
    public string? ShellSyntaxHint => Split(Rest)
        .Select(word => Rest[word.Start..word.End] switch
        {
            ['|', ..] when word.End < Rest.Length =>
                "a pipe is one word in double quotes, as in \"|grep x\"; ! runs a local command",
            ">" or ">>" => "there is no redirection; a local file's name goes last, without >",
            "&&" or [.., ';'] => "write one command to a line",
            _ => null,
        }).FirstOrDefault(hint => hint is not null);

    public Failure Misuse(string? reason = null) => new PlainFailure(
        ExitCode.Usage, (reason is null ? "" : $"{command.Name}: {reason}\n") + $"usage: {command.Usage}");

    /// <summary>Splits the line into options and arguments, and asks for those that are missing.</summary>
    public void Bind(Dialogue dialogue)
    {
        if (command.Has(Traits.Background) && Split(Rest) is [.., var last]
            && Rest[last.Start..last.End] == "&")
        {
            (Rest, InBackground) = (Rest[..last.Start].TrimEnd(), true);
        }
        Rest = TakeWords(Rest);
        DropEmptyNames();
        var wasAsked = false;
        foreach (var (index, argument) in command.Arguments.Index())
        {
            if (index < Arguments.Count)
                continue;
            var isNeeded = !argument.IsOptional || argument.IsPaired;
            if (!isNeeded && !(argument.IsAskedAlong && wasAsked))
                break;
            var answer = dialogue.Ask($"({argument.Name}) ", cancel) ?? "";
            Rest = $"{Rest} {TakeWords(answer)}".TrimStart();
            wasAsked = true;
            if (index >= Arguments.Count && isNeeded)
                throw Misuse();
        }
    }

    /// <summary>Settles the bytes of a script that is not UTF-8. What stays here is read as Windows-1252.</summary>
    public void Recode(Func<string, string> forServer)
    {
        for (var i = 0; i < Arguments.Count; i++)
        {
            var (local, remote) = (LegacyText.Decode(Arguments[i]), forServer(Arguments[i]));
            remoteSpellings[local] = remote;
            Arguments[i] = IsForServer(i) ? remote : local;
        }
        for (var i = 0; i < flags.Count; i++)
            flags[i] = (flags[i].Name, flags[i].Value is { } value ? LegacyText.Decode(value) : null);
        Rest = LegacyText.Decode(Rest);
    }

    /// <summary>The remote name for a local file that this line names.</summary>
    public string RemoteSpelling(string local) => remoteSpellings.GetValueOrDefault(local, local);

    /// <summary>Refuses a name with a space that was not quoted. The classic clients use its first word.</summary>
    public void RefuseSurplus()
    {
        if (command.Arguments is [.., { IsPath: true }] && !command.Arguments.Any(argument => argument.IsRepeated)
            && Optional(command.Arguments.Count) is { } surplus && !surplus.StartsWith('#'))
        {
            throw Misuse(Arguments[0] is ['-', _, ..] option && !command.Arguments[0].IsOptional
                ? $"there is no option {option}"
                : ShellSyntaxHint ?? "there are too many words; a name with spaces needs double quotes");
        }
    }

    /// <summary>Refuses a pipe or a second command, whose words a list of remote names would take for more.</summary>
    public void RefuseShellSyntax()
    {
        var takesNames = command.Name != "$"
            && command.Arguments.Any(argument => argument is { IsRepeated: true, IsRemote: true });
        // On VMS a name may end in a semicolon, and older scripts have such lists.
        var mayBeVms = command.Name is not ("mkdir" or "rm" or "mv") && (!IsFromPerson || Rest.EndsWith(';'));
        if (takesNames && !mayBeVms && ShellSyntaxHint is { } hint)
            throw Misuse(hint);
    }

    private List<Word> Split(string text) => Words.Split(text, startsWithCommand: false, source.HasDosPaths);

    private bool IsForServer(int index)
    {
        // -R swaps the sides of mirror.
        var kind = command.ArgumentAt(command.Name == "mirror" && Has("-R") && index < 2 ? 1 - index : index)?.Kind;
        // mdir and mls end with a local file.
        if (index == Arguments.Count - 1 && command.Arguments is [.., { Kind: ArgumentKind.LocalFile }] && index > 0
            && command.Arguments[0].IsRepeated)
        {
            return false;
        }
        return (command.Has(Traits.NeedsConnection) || kind is ArgumentKind.RemoteFolder or ArgumentKind.RemoteFile)
            && kind is not (ArgumentKind.LocalFile or ArgumentKind.LocalFolder);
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
    // Returns the text without its comment.
    private string TakeWords(string text)
    {
        var words = new Queue<Word>(Split(text));
        for (var takesFlags = command.Flags.Count > 0; words.TryDequeue(out var word);)
        {
            if (text.AsSpan(word.Start..word.End) is "#" && !TakesHash())
                return text[..word.Start].TrimEnd(' ', '\t');
            if (text[word.Start] != '"' && AsOption(word.Text, takesFlags) is { } option)
                TakeDashed(option, text, word, words);
            else if (!takesFlags || text[word.Start] != '-')
                Arguments.Add(InSingleQuotes(text, word, words) ?? word.Text);
            else if (word.Text == "--")
                takesFlags = false;
            else
                TakeDashed(word.Text, text, word, words);
        }
        return text;
    }

    // The local shell and the command after proxy have rules of their own, and a password may be a #.
    private bool TakesHash() => command.Name switch
    {
        "!" or "proxy" => true,
        "quote" => Arguments is [var verb] && verb.ToUpperInvariant() is "PASS" or "ACCT",
        _ => command.ArgumentAt(Arguments.Count) is { } argument && (argument.MayBeHash
            || (argument.Kind == ArgumentKind.Secret && command.Arguments.Take(Arguments.Count)
                .All(earlier => earlier.Kind != ArgumentKind.Secret))),
    };

    // A word processor turns both - and -- into a long dash.
    private string? AsOption(string word, bool takesFlags)
    {
        if (!Typography.LooksLikeOption(word))
            return null;
        var bare = word[1..].TrimStart('-');
        if (command.Name is "ls" or "dir" or "nlist" && Arguments.Count == 0 && bare.All(char.IsAsciiLetter))
            return $"-{bare}";
        var name = bare.Split('=')[0];
        var flag = takesFlags ? command.Flags.FirstOrDefault(flag => flag.Name.TrimStart('-') == name) : null;
        return flag is null ? null : flag.Name + bare[name.Length..];
    }

    // Plain single quotes are part of a data set's name on MVS, and such a name has no space.
    private string? InSingleQuotes(string text, Word first, Queue<Word> following)
    {
        if (command.Name is "!" or "$" || command.ArgumentAt(Arguments.Count) is not { IsPath: true })
            return null;
        var closing = Typography.ClosingSingleQuote(text, first.Start);
        if (closing < 0 || (closing < first.End && text[first.Start] == '\''))
            return null;
        if (closing < first.End)
            throw Misuse("curly single quotes do not quote; use double quotes (\"), or ' for a data set");
        while (following.TryPeek(out var next) && next.Start <= closing)
            following.Dequeue();
        return text[(first.Start + 1)..closing];
    }

    // An option's value is never a data set, so any quotes around it quote: --exclude '*.tmp' must exclude.
    private static string? InOtherQuotes(string text, int start, Queue<Word> following)
    {
        var closing = start < text.Length
            ? Math.Max(Typography.ClosingSingleQuote(text, start), Typography.ClosingQuote(text, start))
            : -1;
        while (following.TryPeek(out var next) && next.Start <= closing)
            following.Dequeue();
        return closing < 0 ? null : text[(start + 1)..closing];
    }

    private void TakeDashed(string word, string text, Word typed, Queue<Word> following)
    {
        var (name, value) = word.Split('=', 2) is [var left, var right] ? (left, right) : (word, null);
        switch (command.Flags.FirstOrDefault(flag => flag.Name == name))
        {
            case { Value: not null }:
                var start = text.IndexOf('=', typed.Start) + 1;
                if (value is null)
                {
                    (value, start) = following.TryDequeue(out var next)
                        ? (next.Text, next.Start)
                        : throw Misuse($"{name} needs a value");
                }
                flags.Add((name, InOtherQuotes(text, start, following) ?? value));
                break;
            case not null when value is null:
                flags.Add((name, null));
                break;
            // Letters may be joined, as in du -sh.
            case null when !Abbreviations.IsClassic(command.Name) && name is ['-', not '-', _, ..]
                && name[1..].All(
                    letter => command.Flags.Any(flag => flag is { Value: null } && flag.Name == $"-{letter}")):
                flags.AddRange(name[1..].Select(letter => ($"-{letter}", (string?)null)));
                break;
            case var _ when name is ['-', _, ..] && !Abbreviations.IsClassic(command.Name):
                throw Misuse($"there is no option {name}");
            default:
                Arguments.Add(word);
                break;
        }
    }
}
