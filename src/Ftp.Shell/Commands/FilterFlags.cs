using Ftp.Cli.Text;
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
        })],
        MinAge = call.ValueOf("--min-age") is { } youngest ? Values.Duration(youngest) : null,
        MaxAge = call.ValueOf("--max-age") is { } oldest ? Values.Duration(oldest) : null,
        MinSize = call.ValueOf("--min-size") is { } least ? Values.Bytes(least) : null,
        MaxSize = call.ValueOf("--max-size") is { } most ? Values.Bytes(most) : null,
        OnlyLatest = call.Has(Latest.Name),
    };

    // As in rsync, a line may be a comment, or start with "+ " or "- ".
    private IEnumerable<FilterRule> RulesIn(string file) => TextLines.OfFile(disk, glob.First(file))
        .Select(line => line.Trim()).Where(line => line is not ("" or ['#' or ';', ..]))
        .Select(line => line is [('+' or '-') and var sign, ' ', .. var pattern]
            ? new FilterRule(sign == '+', pattern.TrimStart())
            : new FilterRule(Includes: false, line));
}
