using System.Text.RegularExpressions;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Terminal;

namespace Ftp.Shell.Interactive;

/// <summary>Fills in the formats of <c>set prompt</c> and <c>set rprompt</c>.</summary>
internal sealed partial class Prompts(Connections connections, ShellSettings settings, RemoteNames remote)
{
    private const string Classic = "ftp> ";

    /// <summary>The formats are ignored, because a program is waiting for the classic prompt.</summary>
    public bool IsFixed { get; init; }

    public Prompt Current(CancellationToken cancel)
    {
        return IsFixed
            ? new Prompt(Classic)
            : new Prompt(Fill(settings.Prompt ?? Classic), Fill(settings.RightPrompt ?? ""));

        string Fill(string format) => Expand(
            format, connections.First?.Site.Host, connections.First?.User,
            () => remote.WorkingFolder(cancel));
    }

    /// <summary>The folder costs a round trip, and is only asked for if the format shows it.</summary>
    public static string Expand(string format, string? host, string? user, Func<string?> folder) =>
        !format.Contains('%') ? format : Sequence().Replace(format, found => Printable.Escape(found.Value[1] switch
        {
            '/' => folder() ?? "",
            'c' or '.' => Tail(folder() ?? "", found.Value),
            'M' => host ?? "-",
            'm' => host is null || System.Net.IPAddress.TryParse(host, out _) ? host ?? "-" : host.Split('.')[0],
            'n' => user ?? "-",
            _ => "%",
        }));

    private static string Tail(string folder, string sequence)
    {
        var names = folder.Split('/', StringSplitOptions.RemoveEmptyEntries);
        var count = sequence[^1] is > '0' and <= '9' ? sequence[^1] - '0' : 1;
        if (names.Length <= count)
            return folder;
        var lead = sequence[2..] is not ['0', ..] ? "" : sequence[1] == 'c' ? $"/<{names.Length - count}>" : "...";
        return lead + string.Join('/', names[^count..]);
    }

    [GeneratedRegex("%(?:[/Mmn%]|[c.]0?[1-9]?)")]
    private static partial Regex Sequence();
}
