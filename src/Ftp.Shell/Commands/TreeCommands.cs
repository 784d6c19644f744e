using Ftp.Cli.Sites;
using Ftp.Shell.Jobs;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Terminal;
using Ftp.Transfers;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class TreeCommands(
    Connections connections, OpenCommand openCommand, JobRunner jobs, FilterFlags filters)
{
    private const Traits Moves = Traits.Transfers | Traits.ChangesRemote | Traits.Background;

    public Command[] All =>
    [
        new("mirror", "Make a local folder match a remote one, or with -R the reverse.", Moves,
            [RemoteFolder("source"), LocalFolder("target").Optional], MirrorAsync)
        {
            Flags =
            [
                new("-R", "The source is local and the target remote."),
                new("--delete", "Delete what the source lacks, if all of it could be listed."),
                new("--max-delete", "Delete nothing if more than this would go.", "count"),
                new("--dry-run", "Show the steps, and take none."),
                new("--only-newer", "Never replace a file by an older one."),
                new("--size-only", "Take files of the same size for the same."),
                new("--checksum", "Compare files of the same size by checksum."),
                new("--perms", "Give files and folders the modes of their sources."),
                new("-L", "Copy what links lead to."),
                FilterFlags.RemoveSource,
                .. FilterFlags.All,
            ],
            Details = "A file is copied if its size or time differs. The target is the source's last name unless "
                + "one is given. Either may be a URL, and two URLs copy between two servers. Patterns follow "
                + "rsync's rules, and what a filter leaves out is never deleted.",
            Example = "mirror -R --delete --exclude .git/ site public_html",
        },
        new("collect", "Fetch files from a drop folder, and remove each once it is safe.",
            Moves | Traits.NeedsConnection,
            [RemoteFile("pattern")], CollectAsync)
        {
            Flags =
            [
                new("--run", "Run this for each file, with its local name as an argument.", "command"),
                new("--move-to", "Move each remote file here, in place of deleting it.", "directory"),
                .. FilterFlags.All,
            ],
            Details = "A remote file goes only after its copy is verified and on the disk, and the command has "
                + "succeeded. If a run is killed between the command and the removal, the next run processes that "
                + "file a second time.",
            Example = "collect outbox/*.csv --run ./import --min-age 2m",
        },
        new("find", "List everything below a remote folder.", Traits.Query,
            [RemoteFolder().Optional, Text("name-pattern").Optional], FindAsync)
        {
            Flags = [new("-name", "List only the names that match.", "pattern")],
            Example = "find pub -name *.iso",
        },
        new("du", "Add up the bytes below remote folders.", Traits.Query, [RemoteFolder().Optional.Repeated],
            MeasureAsync)
        {
            Flags = [new("-h", "Show KiB, MiB and GiB."), new("-s", "Show only the total.")],
            Example = "du -sh pub",
        },
    ];

    private async Task MirrorAsync(Call call)
    {
        if (call.Arguments.Count > 2)
            throw call.Misuse(call.ShellSyntaxHint);
        // A target that was only guessed at is no place to delete in.
        if (call.Has("--delete") && call.Arguments.Count < 2)
            throw call.Misuse("--delete needs the target to be named");
        if (call.Has("--size-only") && call.Has("--checksum"))
            throw call.Misuse("--size-only and --checksum exclude each other");
        if (call.Has("--delete") && call.Has(FilterFlags.RemoveSource.Name))
            throw call.Misuse("with --remove-source, the next --delete would delete the only copies");
        var options = new MirrorOptions
        {
            Delete = call.Has("--delete"),
            MaxDelete = call.ValueOf("--max-delete") is { } most ? Values.Number(most, 0, int.MaxValue) : null,
            DryRun = call.Has("--dry-run"),
            OnlyNewer = call.Has("--only-newer"),
            Comparison = call.Has("--checksum") ? Comparison.Checksum
                : call.Has("--size-only") ? Comparison.SizeOnly : Comparison.SizeAndTime,
            Filter = filters.Of(call),
            PreservePermissions = call.Has("--perms"),
            FollowLinks = call.Has("-L"),
            RemoveSource = call.Has(FilterFlags.RemoveSource.Name),
        };
        var (from, to) = (UrlOf(call[0]), UrlOf(call.Optional(1)));
        var isUpload = from is null && (to is not null || call.Has("-R"));
        var (source, target) = (from is null ? call[0] : PathOf(from), to is null ? call.Optional(1) : PathOf(to));
        if (options.Delete || options.RemoveSource)
        {
            var (local, remote) = isUpload ? (source, target ?? ".") : (target ?? ".", source);
            connections.RequireKnownPlace(
                call, (from ?? to) is null ? remote : null, from is null || to is null ? local : null);
        }
        if ((from ?? to) is not { } url)
        {
            await jobs.RunAsync(call, connections.Require(call), scope =>
                new Mirrors(scope, isUpload).RunAsync(source, target, options));
            return;
        }
        var first = await openCommand.OpenApartAsync(url, call.Cancel);
        Connection? second = null;
        try
        {
            second = from is not null && to is not null ? await openCommand.OpenApartAsync(to, call.Cancel) : null;
            // A background job outlives both connections.
            var other = call.InBackground ? second?.Remote.Clone() : second?.Remote;
            await jobs.RunAsync(call, first, async scope =>
            {
                await using (call.InBackground ? other : null)
                    await new Mirrors(scope, isUpload) { OtherSide = other }.RunAsync(source, target, options);
            });
        }
        finally
        {
            await Task.WhenAll(first.CloseAsync(), second?.CloseAsync() ?? Task.CompletedTask);
        }
    }

    private static FtpUrl? UrlOf(string? word) =>
        word is not null && FtpUrl.IsScheme(UrlText.SchemeOf(word)) ? FtpUrl.Parse(word) : null;

    private static string PathOf(FtpUrl url) =>
        url.Steps.Aggregate(".", (path, step) => step[0] == '/' ? step : StorePath.Join(path, step));

    private Task CollectAsync(Call call)
    {
        if (call.Arguments.Count > 1)
            throw call.Misuse("it takes one pattern; a command with spaces needs double quotes");
        connections.RequireKnownPlace(call, call[0], ".");
        var command = call.ValueOf("--run") is { } shellText ? new LocalCommand(shellText) : null;
        if (command is not null && call.InBackground)
            throw call.Misuse("a background job cannot use --run");
        var options = new CollectOptions
        {
            Process = command is null ? null : command.ProcessAsync,
            MoveTo = call.ValueOf("--move-to"),
            Filter = filters.Of(call),
        };
        return jobs.RunAsync(call, connections.Require(call), scope => scope.RunAsync(
            new JobSetup(IsUpload: false, DisplayMode.Asking)
            {
                OnStep = (kind, path, detail) => scope.Printer.Note(
                    kind == StepKind.Collect ? $"{path} is collected as {detail}" : $"{path} {detail}; left for later"),
            },
            job => job.CollectAsync(call[0], options, scope.Cancel)));
    }

    private Task FindAsync(Call call) => WalkAsync(call, call.Optional(0) ?? ".", conclude: null, (printer, file) =>
    {
        if ((call.ValueOf("-name") ?? call.Optional(1)) is not { } pattern
            || Wildcard.Matches(pattern.Trim('\''), file.Entry.Name))
        {
            printer.Line(file.Entry.Kind == EntryKind.Directory ? file.Path + "/" : file.Path);
        }

        printer.ThrowIfBroken();
    });

    // One line for each folder just below the root, and one for the whole.
    private async Task MeasureAsync(Call call)
    {
        foreach (var root in call.Arguments.DefaultIfEmpty("."))
            await MeasureAsync(call, root);
    }

    private Task MeasureAsync(Call call, string root)
    {
        var start = StorePath.Join(root, "").Length;
        SortedDictionary<string, long> totals = new(StringComparer.Ordinal);
        long whole = 0;
        return WalkAsync(call, root, Show, (_, file) =>
        {
            var size = file.Entry.Kind == EntryKind.File ? file.Entry.Size ?? 0 : 0;
            whole += size;
            if (file.Path.IndexOf('/', start + (file.Path.AsSpan(start) is ['.', '/', ..] ? 2 : 0))
                is >= 0 and var slash)
            {
                totals[file.Path[..slash]] += size;
            }
            else if (file.Entry.Kind == EntryKind.Directory)
            {
                totals[file.Path] = 0;
            }
        });

        void Show(Printer printer)
        {
            foreach (var (path, bytes) in totals.Where(_ => !call.Has("-s")).Append(new(root, whole)))
                printer.Line($"{(call.Has("-h") ? Quantities.Bytes(bytes) : bytes)}\t{path}");
        }
    }

    // One folder that cannot be read is a failure, but does not keep the rest from being told.
    private Task WalkAsync(Call call, string root, Action<Printer>? conclude, Action<Printer, FoundFile> visit) =>
        jobs.RunAsync(call, connections.Require(call), scope => scope.RunAsync(
            JobSetup.NoCopies with { AlwaysGoesOn = true },
            async job =>
            {
                var hasSeenAny = false;
                try
                {
                    await job.WalkAsync(root, file =>
                    {
                        hasSeenAny = true;
                        visit(scope.Printer, file);
                    }, scope.Cancel);
                }
                catch (JobFailedException) when (hasSeenAny)
                {
                    conclude?.Invoke(scope.Printer);
                    throw;
                }
                conclude?.Invoke(scope.Printer);
            }));
}
