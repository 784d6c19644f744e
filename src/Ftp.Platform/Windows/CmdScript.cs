using System.Text.RegularExpressions;

namespace Ftp.Platform.Windows;

/// <summary>
/// Text for cmd.exe, which has no arguments of its own. Each goes in a variable, and the text names that between
/// quotes, where nothing but a quote is syntax.
/// </summary>
internal static partial class CmdScript
{
    // cmd.exe makes these up when it is asked for them.
    private static readonly string[] Computed =
    [
        "CD", "DATE", "TIME", "RANDOM", "ERRORLEVEL", "CMDCMDLINE", "CMDEXTVERSION", "HIGHESTNUMANODENUMBER", "__CD__",
        "__APPDIR__",
    ];

    public static string VariableFor(int number) => $"FTP_ARGUMENT_{number}";

    public static bool HasArguments(string script) => WithArguments(script) != script;

    /// <summary>The text with each $1, ${1} or %1 made that argument, and each $@ or %* the first.</summary>
    public static string WithArguments(string script)
    {
        var isQuoted = false;
        return Token().Replace(script, token =>
        {
            isQuoted ^= token.Value == "\"" || (isQuoted && token.Value == "^\"");
            if (!token.Groups["number"].Success)
                return token.Value;
            var number = int.TryParse(token.Groups["number"].ValueSpan, out var given) ? given : 1;
            return isQuoted ? $"%{VariableFor(number)}%" : $"\"%{VariableFor(number)}%\"";
        });
    }

    /// <summary>
    /// Whether it stays text even if it is read a second time, as it is in a pipeline or by a cmd.exe within.
    /// </summary>
    public static bool IsInert(string argument, Func<string, string?> environment) =>
        !argument.Any(c => c == '"' || char.IsControl(c))
        && !argument.Split('%', '!').Skip(1).Select(piece => piece.Split(':')[0]).Any(name => name != ""
            && (name[0] == '=' || Computed.Contains(name, StringComparer.OrdinalIgnoreCase)
                || name.StartsWith(VariableFor(0)[..^1], StringComparison.OrdinalIgnoreCase)
                || environment(name) is not null));

    [GeneratedRegex("""
        \^. | " | \$\{(?<number>[0-9]{1,2}|@)\} | \$(?<number>[1-9@*]) | %(?<number>[1-9*])(?![0-9A-Za-z])
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Token();
}
