using Ftp.Cli;
using Ftp.Cli.Text;
using Ftp.Shell.Jobs;
using Ftp.Shell.Lines;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class DownloadCommands(
    Connections connections, JobRunner jobs, FilterFlags filters, Dialogue dialogue, Func<string, Confirmation> confirm)
{
    private const int DefaultSegments = 4;
    private const Traits FirstServerOnly = Traits.NeedsConnection | Traits.Transfers | Traits.Background;

    private static readonly Flag[] ListFlags = [.. FilterFlags.All, FilterFlags.Latest, FilterFlags.RemoveSource];

    public Command[] All =>
    [
        new("get", "Download one file.", Traits.Download, [RemoteFile(), LocalFile().AskedAlong], GetAsync)
        {
            Aliases = ["recv"],
            Flags = [new("-r", "Download a folder and all that is in it.")],
            Details = "The data goes to NAME.ftp-part, which is renamed when it is whole. The local name may be a "
                + "folder, - for standard output, or |command. At a terminal, and under --execute or --batch, a "
                + "pattern takes every match.",
            Example = "get report.pdf",
        },
        new("reget", "Go on with a download that was cut short.", FirstServerOnly,
            [RemoteFile(), LocalFile().AskedAlong], call => GetOneAsync(call, ResumeMode.PartOrFile))
        {
            Details = "It continues NAME.ftp-part if the remote file has not changed, or else the local file "
                + "itself, which is taken on trust to be the start of the remote one. set verify checks the result.",
            Example = "reget image.iso",
        },
        new("newer", "Download a file if the remote one is newer.", FirstServerOnly,
            [RemoteFile(), LocalFile().AskedAlong], GetIfNewerAsync) { Example = "newer prices.csv" },
        new("pget", "Download one file over several connections.", FirstServerOnly,
            [RemoteFile(), LocalFile().Optional], GetInSegmentsAsync)
        {
            Flags = [new("-n", $"Use this many connections in place of {DefaultSegments}.", "count")],
            Details = "Run it again to go on after an interruption or a kill.",
            Example = "pget -n 8 image.iso",
        },
        new("mget", "Download the files that match.", Traits.Download, [RemoteFile("remote-files").Repeated],
            call => GetManyAsync(call, ResumeMode.None))
        {
            Flags = ListFlags,
            Details = "Folders that match are skipped. See also prompt, glob and parallel.",
            Example = "mget *.csv",
        },
        new("mreget", "Like mget, but go on with files that are partly here.", FirstServerOnly,
            [RemoteFile("remote-files").Repeated], call => GetManyAsync(call, ResumeMode.PartOrFile))
        {
            Flags = ListFlags,
            Example = "mreget *.iso",
        },
        new("fget", "Download the files that a local file names, one a line.", FirstServerOnly, [LocalFile()],
            GetListedAsync) { Example = "fget wanted.txt" },
        new("cat", "Show remote files.", FirstServerOnly & ~Traits.Background, [RemoteFile().Repeated], ShowAsync)
        {
            Example = "cat README",
        },
        new("page", "Show a remote file in the pager.", FirstServerOnly & ~Traits.Background, [RemoteFile()],
            call => RunAsync(call, scope => scope.Ends.PageAsync(open => scope.ShowAsync(call[0], "pager", open))))
        {
            Aliases = ["less", "more"],
            Example = "less README",
        },
    ];

    private Task RunAsync(Call call, Func<JobScope, Task> work) => jobs.RunAsync(call, connections.Require(call), work);

    private Task GetAsync(Call call)
    {
        var (remote, local, isTree) = (call[0], call.Optional(1), call.Has("-r"));
        if (call.OnProxy && isTree)
            throw call.Misuse("-r does not work between two servers");
        if (call.OnProxy)
            return RunAsync(call, scope => new ProxyCopies(scope, connections, isGet: true).CopyAsync(remote, local));
        return isTree
            ? RunAsync(call, scope => new Mirrors(scope, isUpload: false).CopyTreeAsync(remote, local))
            : GetOneAsync(call, ResumeMode.None);
    }

    private Task GetOneAsync(Call call, ResumeMode resume) => RunAsync(call, async scope =>
    {
        try
        {
            if (call.IsModern && await scope.IsPatternAsync(call[0]))
                await GetMatchesAsync(call, scope, resume);
            else if (!await IsTwoSourcesAsync(call, scope))
                await new Downloads(scope).GetAsync(call[0], call.Optional(1), resume);
        }
        catch (ShownFailure failure)
            when (call.IsModern && failure.InnerException is StoreException { IsRefusal: true } refusal)
        {
            if (await HintAsync(call, scope, refusal) is { } hint)
                scope.Printer.Warn(hint);
            throw;
        }
    });

    private static async Task<string?> HintAsync(Call call, JobScope scope, StoreException refusal)
    {
        var joined = string.Join(' ', call.Arguments);
        if (Wildcard.IsPattern(call[0]))
            return null;
        if (await scope.Files.IsDirectoryAsync(call[0], scope.Cancel))
            return $"{call[0]} is a folder; get -r takes it whole";
        if (call.Arguments.Count > 1 && await scope.Files.StatFileAsync(joined, scope.Cancel) is not null)
            return $"a name with spaces needs double quotes: get \"{joined}\"";
        return refusal.Message.Contains(call[0], StringComparison.Ordinal) ? null : $"{call[0]} was not fetched";
    }

    // People who know sftp write "get a b" for two files.
    private async Task<bool> IsTwoSourcesAsync(Call call, JobScope scope)
    {
        if (call is not { IsFromPerson: true, InBackground: false, Arguments: [var first, var second] }
            || StorePath.Name(first) == StorePath.Name(second) || LocalEnds.IsStream(second)
            || scope.Disk.IsFolder(second)
            || (await scope.Files.StatFileAsync(second, scope.Cancel))?.Size is null
            || dialogue.Agrees($"{second} is a remote file too. Save {first} as {second}?", scope.Cancel))
        {
            return false;
        }
        scope.Printer.Line($"Nothing was fetched. For both files: mget {call.Rest}");
        return true;
    }

    private static async Task GetMatchesAsync(Call call, JobScope scope, ResumeMode resume)
    {
        var downloads = new Downloads(scope);
        var typed = call.Optional(1);
        var folder = typed is null || LocalEnds.IsStream(typed) ? null : scope.Glob.Destination(typed);
        if (typed is null || (folder is not null && scope.Disk.IsFolder(folder)))
            await downloads.GetMatchesAsync(call[0], folder, resume);
        else
            await downloads.GetIntoOneAsync(call[0], downloads.Naming.Choose("", typed), resume);
    }

    private Task GetInSegmentsAsync(Call call)
    {
        var count = call.ValueOf("-n") is { } text
            ? Values.Number(text, 1, JobLimits.MostConnections)
            : DefaultSegments;
        return RunAsync(
            call, scope => new Downloads(scope).GetAsync(call[0], call.Optional(1), ResumeMode.None, count));
    }

    private Task GetIfNewerAsync(Call call) => RunAsync(call, async scope =>
    {
        var downloads = new Downloads(scope);
        var to = downloads.Naming.Choose(call[0], call.Optional(1));
        if (to.OpenStream is null && await scope.Local.StatFileAsync(to.Name, scope.Cancel) is { } local
            && await CompareAsync(scope, call[0], local) is TimeOrder.Same or TimeOrder.Older)
        {
            scope.Printer.Note($"Local file \"{to.Name}\" is not older than remote file \"{call[0]}\".");
            return;
        }
        await downloads.GetAsync(call[0], to, ResumeMode.None);
    });

    // Null if the file is not there, which the download will then say in the server's words.
    private static async Task<TimeOrder?> CompareAsync(JobScope scope, string path, FileEntry local)
    {
        for (var hasMeasured = false; ; hasMeasured = true)
        {
            if (await scope.Files.StatAsync(path, scope.Cancel) is not { } remote)
                return null;
            switch (FileTimes.Compare(remote, scope.Remote.Capabilities.UtcOffset, local, TimeSpan.Zero))
            {
                case TimeOrder.Unknown:
                    throw Failure.Remote($"{path}: the server tells no time");
                case TimeOrder.DependsOnZone when !hasMeasured:
                    await scope.Files.MeasureClockAsync(StorePath.Parent(path), scope.Cancel);
                    break;
                case TimeOrder.DependsOnZone:
                    return FileTimes.CompareWithDownload(remote, local) ?? throw new StoreException(
                        StoreError.UnknownTimeZone, $"{path}: which copy is newer depends on the server's time zone");
                case var order:
                    return order;
            }
        }
    }

    private Task GetManyAsync(Call call, ResumeMode resume)
    {
        var confirmation = call.InBackground ? null : confirm(call.Command.Name);
        if (call.OnProxy)
        {
            return call.Flags is [var (flag, _), ..]
                ? throw call.Misuse($"{flag} does not work between two servers")
                : RunAsync(call, scope =>
                    new ProxyCopies(scope, connections, isGet: true).CopyManyAsync(call.Arguments, confirmation!));
        }
        var options = new ListOptions(confirmation)
        {
            Filter = filters.Of(call),
            RemovesSource = call.Has(FilterFlags.RemoveSource.Name),
        };
        foreach (var word in call.Arguments.Where(_ => options.RemovesSource))
            connections.RequireKnownPlace(call, word, ".");
        return RunAsync(call, scope =>
            new Downloads(scope).GetManyAsync(job => scope.FindAsync(job, call.Arguments), resume, options));
    }

    private Task GetListedAsync(Call call) => RunAsync(call, async scope =>
    {
        var listed = ListedNames.Read(scope.Disk, scope.Glob.First(call[0])).ConvertAll(ListedNames.Unquote);
        call.ListedNames = listed;
        var names = await ScriptBytes.ForServerAsync(listed, connections.Require(call), call.Cancel);
        var files = Task.FromResult(names.Distinct().Select(Patterns.Named).ToList());
        await new Downloads(scope).GetManyAsync(_ => files, ResumeMode.None, new ListOptions());
    });

    private Task ShowAsync(Call call) => RunAsync(call, async scope =>
    {
        foreach (var word in call.Arguments)
        {
            var isPattern = call.IsModern && await scope.IsPatternAsync(word);
            foreach (var remote in isPattern ? await scope.MatchAsync(word) : [word])
                await scope.ShowAsync(remote, "-", () => scope.Ends.OpenTarget("-"));
        }
    });
}
