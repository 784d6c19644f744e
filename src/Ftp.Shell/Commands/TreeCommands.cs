using System.IO.Abstractions;
using Ftp.Shell.Moving;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Terminal;
using Ftp.Transfers;
using Ftp.Transfers.Batches;
using Ftp.Transfers.DropFolders;
using Ftp.Transfers.Mirrors;
using Ftp.Transfers.Trees;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class TreeCommands(
    IFileSystem files, Connections connections, ShellSettings settings, Mirrors mirrors, Jobs jobs, Printer printer)
{
    private const Traits Moves = Traits.NeedsConnection | Traits.Transfers | Traits.ChangesRemote;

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
                new("--include", "Take what matches, whatever later rules say.", "pattern"),
                new("--exclude", "Leave what matches alone, on both sides.", "pattern"),
            ],
            Details = "A file is copied if its size or time differs. The target is the source's last name unless "
                + "one is given. Patterns follow rsync's rules.",
            Example = "mirror -R --delete --exclude .git/ site public_html",
        },
        new("collect", "Fetch files from a drop folder, and remove each once it is safe.", Moves,
            [RemoteFile("pattern")], CollectAsync)
        {
            Flags =
            [
                new("--run", "Run this for each file, with its local name as an argument.", "command"),
                new("--move-to", "Move each remote file here, in place of deleting it.", "directory"),
                new("--min-age", "Leave files younger than this, such as 90s or 5m.", "time"),
            ],
            Details = "A remote file goes only after its copy is verified and on the disk, and the command has "
                + "succeeded. If a run is killed between the command and the removal, the next run processes that "
                + "file a second time.",
            Example = "collect outbox/*.csv --run ./import --min-age 2m",
        },
        new("find", "List everything below a remote folder.", Traits.Query,
            [RemoteFolder().Optional, Text("name-pattern").Optional], FindAsync) { Example = "find pub *.iso" },
        new("du", "Add up the bytes below a remote folder.", Traits.Query, [RemoteFolder().Optional], MeasureAsync)
        {
            Flags = [new("-h", "Show KiB, MiB and GiB.")],
            Example = "du -h pub",
        },
    ];

    private Task MirrorAsync(Call call)
    {
        if (call.Arguments.Count > 2)
            throw call.Misuse();
        // A target that was only guessed at is no place to delete in.
        if (call.Has("--delete") && call.Arguments.Count < 2)
            throw call.Misuse("--delete needs the target to be named");
        if (call.Has("--size-only") && call.Has("--checksum"))
            throw call.Misuse("--size-only and --checksum exclude each other");
        var options = new MirrorOptions
        {
            IsUpload = call.Has("-R"),
            Delete = call.Has("--delete"),
            MaxDelete = call.ValueOf("--max-delete") is { } most ? Values.Number(most, 0, int.MaxValue) : null,
            DryRun = call.Has("--dry-run"),
            OnlyNewer = call.Has("--only-newer"),
            Comparison = call.Has("--checksum") ? Comparison.Checksum
                : call.Has("--size-only") ? Comparison.SizeOnly : Comparison.SizeAndTime,
            Filter = new PathFilter([.. call.Flags.Where(flag => flag.Name is "--include" or "--exclude")
                .Select(flag => new FilterRule(flag.Name == "--include", flag.Value!))]),
        };
        return mirrors.MirrorAsync(connections.Require(call), call[0], call.Optional(1), options, call.Cancel);
    }

    private Task CollectAsync(Call call)
    {
        if (call.Arguments.Count > 1)
            throw call.Misuse("it takes one pattern; a command with spaces needs double quotes");
        var age = call.ValueOf("--min-age") is { } text ? Values.Duration(text) : (TimeSpan?)null;
        var command = call.ValueOf("--run") is { } shellText ? new LocalCommand(shellText) : null;
        var options = new CollectOptions(command, call.ValueOf("--move-to"), age);
        var session = connections.Require(call);
        return jobs.RunAsync(session, Parallelism.None, Telling.Asking, batch =>
            new Collector(batch, settings.ForMoves(files), options, printer.Note)
                .RunAsync(session, call[0], call.Cancel));
    }

    private Task FindAsync(Call call) => WalkAsync(call, conclude: null, (path, entry) =>
    {
        if (call.Optional(1) is not { } pattern || Wildcard.Matches(pattern, entry.Name))
            printer.Line(entry.Kind == FtpEntryKind.Directory ? path + "/" : path);
        printer.ThrowIfBroken();
    });

    // One line for each folder just below the root, and one for the whole.
    private Task MeasureAsync(Call call)
    {
        var root = call.Optional(0) ?? ".";
        var start = RemotePath.Join(root, "").Length;
        SortedDictionary<string, long> totals = new(StringComparer.Ordinal);
        long whole = 0;
        return WalkAsync(call, Show, (path, entry) =>
        {
            var size = entry.Kind == FtpEntryKind.File ? entry.Size ?? 0 : 0;
            whole += size;
            if (path.IndexOf('/', start) is >= 0 and var slash)
                totals[path[..slash]] += size;
            else if (entry.Kind == FtpEntryKind.Directory)
                totals[path] = 0;
        });

        void Show()
        {
            foreach (var (path, bytes) in totals.Append(new(root, whole)))
                printer.Line($"{(call.Has("-h") ? Quantities.Bytes(bytes) : bytes)}\t{path}");
        }
    }

    // One folder that cannot be read is a failure, but does not keep the rest from being told.
    private Task WalkAsync(Call call, Action? conclude, Action<string, FtpEntry> visit)
    {
        var session = connections.Require(call);
        return jobs.RunAsync(session, Parallelism.None, Telling.Job, async batch =>
        {
            var hasSeenAny = false;
            await foreach (var (path, entry) in session.WalkAsync(call.Optional(0) ?? ".", batch.Fail, call.Cancel))
            {
                hasSeenAny = true;
                visit(path, entry);
            }
            if (hasSeenAny || batch.Failed == 0)
                conclude?.Invoke();
        });
    }
}
