using Ftp.Cli.Sites;
using Ftp.Shell.Lines;
using Ftp.Shell.Table;

namespace Ftp.Shell.Interactive;

/// <summary>Decides how much of a typed line the history may keep.</summary>
internal static class HistoryRules
{
    private static readonly string[] SecretTakers = ["user", "account", "quote", "site", "proxy", "open"];

    // The verbs of logins, and the SITE commands that servers have for changing a password.
    private static readonly string[] PasswordHints = ["pass", "acct", "pswd", "cpwd", "chpw", "adduser"];

    /// <summary>The line up to its first secret. A line that is no command may be a password typed too early.</summary>
    public static string WithoutSecrets(string line, CommandTable table)
    {
        var words = Words.Split(line);
        var kept = words.Take(CountHarmless([.. words.Select(word => word.Text)], table)).ToList();
        return string.Concat(kept.Select((word, i) =>
            (i == 0 ? "" : line[kept[i - 1].End..word.Start]) + WithoutUrlPassword(word, line)));
    }

    /// <summary>What looks like a mistyped command may be a pass phrase, and so is kept for this run only.</summary>
    public static bool IsLasting(string line, CommandTable table) =>
        Words.Split(line) is [var first, ..] && table.Find(first.Text.TrimStart('-')) is not null;

    // Word by word, because a proxy may be written as user:password@host, with no scheme.
    private static string WithoutUrlPassword(Word word, string line)
    {
        var plain = Words.Quote(word.Text);
        var hidden = Secrets.HideInUrls(plain);
        return hidden == plain ? line[word.Start..word.End] : hidden;
    }

    private static int CountHarmless(string[] words, CommandTable table)
    {
        if (words is not [var name, .. var arguments] || Meant(name, arguments, table) is not { } command)
            return 0;
        return 1 + (command.Name, arguments) switch
        {
            ("proxy", _) => CountHarmless(arguments, table),
            ("quote" or "site", _) => CountBeforePassword(arguments),
            // "pass secret" is a slip for "quote pass secret", and reads as passive with a wrong argument.
            ("passive", [var first, ..]) => command.Arguments[0].Choices.Contains(first) ? 1 : 0,
            // Other clients take a login after the host.
            ("open", [_, var port, ..]) => port.All(char.IsAsciiDigit) ? 2 : 1,
            ("set", [var option, ..]) when "anonpass".StartsWith(option, StringComparison.OrdinalIgnoreCase) => 1,
            // "quit pass secret" is a slip for quote.
            ("bye", _) => 0,
            _ => arguments.TakeWhile((_, i) => command.ArgumentAt(i)?.Kind != ArgumentKind.Secret).Count(),
        };
    }

    // A mistyped command is worth keeping, to be mended; a word on its own could be anything.
    private static Command? Meant(string name, string[] arguments, CommandTable table)
    {
        name = name.TrimStart('-').ToLowerInvariant();
        var command = table.Find(name);
        if (arguments.Length == 0 || command is not null)
            return command;
        // "uset" is as near to unset as to user, so the commands that take secrets are asked first.
        var wary = new CommandTable();
        wary.Add("", SecretTakers.Select(taker => table.Find(taker)!));
        return (wary.Nearest(name) ?? table.Nearest(name)) is { } nearest ? table.Find(nearest) : null;
    }

    // The verb stays if it is a word of its own, so that the line can be recalled and finished.
    private static int CountBeforePassword(string[] words)
    {
        var plain = words.TakeWhile(word => !PasswordHints.Any(hint => Holds(word, hint))).Count();
        return plain < words.Length && PasswordHints.Contains(words[plain].ToLowerInvariant()) ? plain + 1 : plain;

        static bool Holds(string word, string hint) => word.Contains(hint, StringComparison.OrdinalIgnoreCase);
    }
}
