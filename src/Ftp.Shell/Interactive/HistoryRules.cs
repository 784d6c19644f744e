using Ftp.Shell.Lines;
using Ftp.Shell.Names;
using Ftp.Shell.Table;

namespace Ftp.Shell.Interactive;

/// <summary>Decides how much of a typed line the history may keep.</summary>
internal static class HistoryRules
{
    /// <summary>The line up to its first secret. A line that is no command may be a password typed too early.</summary>
    public static string WithoutSecrets(string line, CommandTable table)
    {
        var words = Words.Split(line);
        var kept = words.Take(CountHarmless([.. words.Select(word => word.Text)], table)).ToList();
        // Word by word, because a proxy may be written as user:password@host, with no scheme.
        return string.Concat(kept.Select((word, i) =>
            line[(i == 0 ? word.Start : kept[i - 1].End)..word.Start]
            + Secrets.HideInUrls(line[word.Start..word.End])));
    }

    private static int CountHarmless(string[] words, CommandTable table)
    {
        var name = words.FirstOrDefault()?.TrimStart('-') ?? "";
        // A mistyped command is worth keeping, to be mended; a word on its own could be anything.
        var command = table.Find(name)
            ?? (words.Length > 1 && table.Nearest(name) is { } near ? table.Find(near) : null);
        if (command is null)
            return 0;
        if (command.Name == "proxy")
            return 1 + CountHarmless(words[1..], table);
        if (command.Name is "quote" or "site")
        {
            var line = string.Join(' ', words[1..]);
            var plain = words[1..].TakeWhile(word => !IsAboutPasswords(word)).Count();
            return !IsAboutPasswords(line) ? words.Length : plain + (words[plain + 1].Contains(' ') ? 1 : 2);
        }

        // "pass secret" is a slip for "quote pass secret", and reads as passive with a wrong argument.
        return 1 + words[1..].TakeWhile((word, i) => command.ArgumentAt(i) switch
        {
            { Kind: ArgumentKind.Secret } => false,
            { Kind: ArgumentKind.Choice } choice when command.Name == "passive" => choice.Choices.Contains(word),
            _ => true,
        }).Count();
    }

    private static bool IsAboutPasswords(string text) =>
        ((string[])["pass", "acct", "pswd", "cpwd", "chpw"])
            .Any(hint => text.Contains(hint, StringComparison.OrdinalIgnoreCase));
}
