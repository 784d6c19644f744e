using Ftp.Cli.Text;
using Ftp.Control;
using Ftp.Platform.Files;
using Ftp.Shell.Names;
using Ftp.Shell.Settings;
using Ftp.Shell.Table;
using Ftp.Transfers;

namespace Ftp.Shell.Commands;

/// <summary>The options that choose files, which mirror, mget, mput and collect share.</summary>
internal sealed class FilterFlags(Disk disk, LocalGlob glob)
{
    public static readonly Flag Latest = new("--latest", "Take only the newest of the files that match.");

    public static readonly Flag RemoveSource =
        new("--remove-source", "Remove each source file once its copy is verified.");

    public static readonly Flag[] All =
    [
        new("--include", "Take what matches, whatever later rules say.", "pattern"),
        new("--exclude", "Leave what matches alone.", "pattern"),
        new("--exclude-from", "Exclude the patterns in this local file, one a line.", "file"),
        new("--min-age", "Leave files younger than this, such as 90s or 5m.", "time"),
        new("--max-age", "Leave files older than this, such as 2d.", "time"),
        new("--min-size", "Leave files smaller than this, such as 1 or 64k.", "size"),
        new("--max-size", "Leave files larger than this.", "size"),
    ];

    public FileFilter Of(Call call) => new()
    {
        Rules = [.. call.Flags.SelectMany(flag => flag.Name switch
        {
            "--include" or "--exclude" => [new FilterRule(flag.Name == "--include", flag.Value!)],
            "--exclude-from" => RulesIn(flag.Value!),
            _ => [],
        }).SelectMany(WithPlainSpaces)],
        MinAge = call.ValueOf("--min-age") is { } youngest ? Values.Duration(youngest) : null,
        MaxAge = call.ValueOf("--max-age") is { } oldest ? Values.Duration(oldest) : null,
        MinSize = call.ValueOf("--min-size") is { } least ? Values.Bytes(least) : null,
        MaxSize = call.ValueOf("--max-size") is { } most ? Values.Bytes(most) : null,
        OnlyLatest = call.Has(Latest.Name),
    };

    // A no-break space may be in the name or only in the pattern, and a rule that matches nothing fails silently.
    private static FilterRule[] WithPlainSpaces(FilterRule rule) =>
        rule.Pattern.Contains('\u00A0') ? [rule, rule with { Pattern = rule.Pattern.Replace('\u00A0', ' ') }] : [rule];

    // As in rsync, a line may be a comment, or start with "+ " or "- ". A word processor makes that dash a long one.
    private IEnumerable<FilterRule> RulesIn(string file) => ListedNames.Read(disk, glob.First(file))
        .Select(LegacyText.Decode).Where(line => line is not ['#' or ';', ..])
        .Select(line => line is [('+' or '-' or '\u2013' or '\u2014') and var sign, ' ' or '\t' or '\u00A0', ..]
            ? new FilterRule(sign == '+', ListedNames.Unquote(line[2..].TrimStart()))
            : new FilterRule(Includes: false, ListedNames.Unquote(line)));
}
