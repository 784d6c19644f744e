using Ftp.Cli;
using Ftp.Shell.Lines;

namespace Ftp.Shell.Table;

/// <summary>All commands, by subject and by name.</summary>
internal sealed class CommandTable
{
    private readonly List<CommandGroup> groups = [];
    private readonly Dictionary<string, Command> byName = [];

    public IReadOnlyList<CommandGroup> Groups => groups;

    public IEnumerable<string> Names => byName.Keys.Order(StringComparer.Ordinal);

    public void Add(string title, params IEnumerable<Command> commands)
    {
        groups.Add(new CommandGroup(title, [.. commands]));
        foreach (var command in groups[^1].Commands)
        {
            foreach (var name in command.Names)
                byName.Add(name, command);
        }
    }

    /// <summary>Whether a line is a comment, or starts with the full name of a command.</summary>
    public bool IsCommand(string line) => Words.Split(line) is [var first, ..]
        && (line[first.Start] == '#' || byName.ContainsKey(first.Text.TrimStart('-')))
        // "$1.txt" is a pattern for nmap, and calls no macro.
        && line.AsSpan(first.Start) is not ['$', >= '0' and <= '9', ..];

    /// <summary>
    /// By name or abbreviation; null if there is none, or more than one. Scripts from DOS have capitals.
    /// </summary>
    public Command? Find(string word)
    {
        word = word.ToLowerInvariant();
        if (word.Length == 0 || byName.TryGetValue(word, out var command))
            return byName.GetValueOrDefault(word);
        var name = Abbreviations.Expand(word) ?? (Candidates(word) is [var only] ? only : null);
        return name is null ? null : byName[name];
    }

    public List<string> Candidates(string prefix) =>
        [.. Names.Where(name => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))];

    /// <summary>The name that a slip of the fingers, or a habit from another program, is closest to.</summary>
    public string? Nearest(string word) => word switch
    {
        "erase" => "delete",
        "move" => "mv",
        "ll" or "list" => "dir",
        "tree" => "find",
        "login" => "user",
        "connect" => "open",
        { Length: > 1 and < 20 } => Names.Where(name => name.Length > 1)
            .Select(name => (Name: name, Slips: Distance(word, name)))
            .Where(near => near.Slips <= (word.Length > 4 ? 2 : 1))
            .OrderBy(near => near.Slips).ThenBy(near => Math.Abs(near.Name.Length - word.Length)).FirstOrDefault().Name,
        _ => null,
    };

    // Insertions, deletions, replacements, and swaps of neighbours.
    private static int Distance(string a, string b)
    {
        var costs = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                costs[i, j] = i == 0 || j == 0 ? i + j : Math.Min(
                    Math.Min(costs[i - 1, j], costs[i, j - 1]) + 1,
                    costs[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    costs[i, j] = Math.Min(costs[i, j], costs[i - 2, j - 2] + 1);
            }
        }
        return costs[a.Length, b.Length];
    }
}

/// <summary>The word is not repeated in the message: in a script that is out of step it may be a password.</summary>
internal sealed class UnknownCommand(CommandTable table, string word, bool explain)
    : PlainFailure(ExitCode.Usage, Describe(table, word, explain))
{
    private static string Describe(CommandTable table, string word, bool explain)
    {
        if (word.Length > 0 && table.Candidates(word) is { Count: > 1 } candidates)
            return "?Ambiguous command." + (explain ? $" It could be: {string.Join(", ", candidates)}" : "");
        var hint = HabitHint(word) ?? (table.Nearest(word) is { } nearest ? $"Did you mean {nearest}?" : null);
        return explain && hint is not null ? $"?Invalid command. {hint}" : "?Invalid command.";
    }

    // Habits from a shell, for which the nearest name would be a bad guess: lmkdir is not mkdir.
    private static string? HabitHint(string word) => word switch
    {
        "lmkdir" or "lrm" or "lmv" or "lcat" => $"Local commands follow a !, as in: !{word[1..]}",
        "clear" or "df" => $"Local commands follow a !, as in: !{word}",
        "head" or "tail" or "grep" or "wc" => $"A remote file goes to a local command so: get NAME \"|{word}\"",
        "cp" or "copy" => "A server cannot copy: get the file, and put it under the other name.",
        "touch" => "To make an empty file: put \"|exit\" NAME",
        "history" => "The up arrow recalls earlier lines, and Ctrl-R searches them.",
        _ => null,
    };
}
