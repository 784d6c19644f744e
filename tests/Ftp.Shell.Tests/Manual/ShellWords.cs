using Ftp.Shell.Startup;

namespace Ftp.Shell.Tests.Manual;

/// <summary>The flags as the completions of bash and zsh want them.</summary>
internal static class ShellWords
{
    public static IEnumerable<string> Bash(Switch[] switches) =>
    [
        .. Array("plain", switches.Where(option => option.Value is null || option.IsValueOptional)),
        .. Array("with_file", switches.Where(TakesFile)),
        .. Array("with_value",
            switches.Where(option => option is { Value: not null, IsValueOptional: false } && !TakesFile(option))),
    ];

    public static IEnumerable<string> Zsh(Switch[] switches) =>
        switches.SelectMany(option => option.Names.Select(name =>
    {
        var summary = option.Summary.Split(". ")[0].TrimEnd('.').Replace("'", @"'\''");
        var joint = option.Value is null ? "" : option.IsValueOptional ? "=-" : name.Length > 2 ? "=" : "+";
        var action = TakesFile(option) ? "_files" : name == "-z" ? "($tls_options)" : " ";
        var value = option.Value is null ? "" : $":{option.Value.Trim('[', '=', ']').Split('[')[0]}:{action}";
        return $"    '*{name}{joint}[{summary}]{value}'";
    }));

    private static bool TakesFile(Switch option) => option.Value is "file" or "output";

    private static IEnumerable<string> Array(string name, IEnumerable<Switch> switches) =>
    [
        $"    local {name}=(",
        .. switches.SelectMany(option => option.Names).Select(word => word == "-?" ? @"-\?" : word).Chunk(10)
            .Select(words => "        " + string.Join(' ', words)),
        "    )",
    ];
}
