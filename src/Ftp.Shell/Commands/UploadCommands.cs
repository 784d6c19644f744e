using Ftp.Cli;
using Ftp.Shell.Jobs;
using Ftp.Shell.Lines;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class UploadCommands(
    Connections connections, JobRunner jobs, FilterFlags filters, Dialogue dialogue, Func<string, Confirmation> confirm)
{
    private static readonly Flag Atomic = new("--atomic", "Upload under a temporary name, and rename it when whole.");

    public Command[] All =>
    [
        new("put", "Upload one file.", Traits.Upload, [LocalFile(), RemoteFile().AskedAlong], PutAsync)
        {
            Aliases = ["send"],
            Flags = [new("-r", "Upload a folder and all that is in it."), Atomic],
            Details = "The local name may be - for standard input, or |command. A remote name that ends in a slash "
                + "is a folder to put the file in. At a terminal, and under --execute or --batch, a pattern takes "
                + "every match.",
            Example = "put --atomic orders.csv inbox/",
        },
        new("reput", "Go on with an upload that was cut short.", Traits.Upload & ~Traits.Proxy,
            [LocalFile(), RemoteFile().AskedAlong], call => PutOneAsync(call, Storing.Resuming))
        {
            Details = "The remote file is read back first, and must be a start of the local one.",
            Example = "reput backup.tar",
        },
        new("append", "Add a local file to the end of a remote one.", Traits.Upload,
            [LocalFile(), RemoteFile().AskedAlong], AppendAsync) { Example = "append today.log all.log" },
        new("mput", "Upload the files that match.", Traits.Upload, [LocalFile("local-files").Repeated], PutManyAsync)
        {
            Aliases = ["msend"],
            Flags = [Atomic, .. FilterFlags.All, FilterFlags.Latest, FilterFlags.RemoveSource],
            Details = "The files go one by one and in order, unless parallel has been given a number.",
            Example = "mput *.csv",
        },
    ];

    private static Storing StoringOf(Call call) => call.Has(Atomic.Name) ? Storing.Atomic : Storing.Plain;

    // A drive or a backslash would mean nothing to the server.
    private static Uploads UploadsFor(Call call, JobScope scope) => new(scope)
    {
        Spelling = call.RemoteSpelling,
        OnlyLastNames = scope.Settings.ActsAsFtpExe
            || (scope.Settings.HasDosPaths && call.Arguments.Exists(word => word.AsSpan().ContainsAny('\\', ':'))),
    };

    private static Call Plain(Call call) =>
        call.Flags is [var (flag, _), ..] ? throw call.Misuse($"{flag} does not work between two servers") : call;

    private Task RunAsync(Call call, Func<JobScope, Task> work) => jobs.RunAsync(call, connections.Require(call), work);

    private Task ProxyAsync(Call call, Func<ProxyCopies, Task> work) =>
        RunAsync(Plain(call), scope => work(new ProxyCopies(scope, connections, isGet: false)));

    private Task PutAsync(Call call)
    {
        if (call.OnProxy)
            return ProxyAsync(call, proxied => proxied.CopyAsync(call[0], call.Optional(1)));
        if (call.Has("-r") && call.Has(Atomic.Name))
            throw call.Misuse("-r replaces files atomically by itself, and takes no --atomic");
        return call.Has("-r")
            ? RunAsync(call, scope => new Mirrors(scope, isUpload: true).CopyTreeAsync(call[0], call.Optional(1)))
            : PutOneAsync(call, StoringOf(call));
    }

    private Task AppendAsync(Call call) => call.OnProxy
        ? ProxyAsync(call, proxied => proxied.CopyAsync(call[0], call.Optional(1), WriteMode.Append))
        : PutOneAsync(call, Storing.Appending);

    private Task PutOneAsync(Call call, Storing storing) => RunAsync(call, async scope =>
    {
        var uploads = UploadsFor(call, scope);
        var (matches, remote) =
            (LocalEnds.IsStream(call[0]) ? [call[0]] : scope.Glob.Expand(call[0]), call.Optional(1));
        if (matches.Count > 1 && call.IsModern && storing != Storing.Appending)
        {
            if (remote is not (null or [.., '/']) && !await scope.Files.IsDirectoryAsync(remote, scope.Cancel))
                throw call.Misuse($"{matches.Count} files match {call[0]}, and {remote} is not a folder");
            await uploads.PutManyAsync(scope.FindLocal([call[0]]), storing, new ListOptions { Folder = remote });
            return;
        }
        if (matches.Count > 1)
            scope.Printer.Warn($"{matches.Count} files match {call[0]}, and only {matches[0]} is sent; mput sends all");
        if (call.IsModern && storing == Storing.Plain && scope.Disk.IsFolder(matches[0]))
            throw Failure.Local(matches[0], "Is a directory; put -r sends it whole");
        if (storing == Storing.Appending || !IsTwoSources(call, scope))
            await uploads.PutAsync(matches[0], remote, storing);
    });

    // People who know sftp write "put a b" for two files.
    private bool IsTwoSources(Call call, JobScope scope)
    {
        if (call is not { IsFromPerson: true, InBackground: false, Arguments: [var first, var second] }
            || Path.GetFileName(first) == Path.GetFileName(second) || !scope.Disk.IsFile(second)
            || dialogue.Agrees($"{second} is a local file too. Send {first} as {second}?", scope.Cancel))
        {
            return false;
        }
        scope.Printer.Line($"Nothing was sent. For both files: mput {call.Rest}");
        return true;
    }

    private Task PutManyAsync(Call call)
    {
        var confirmation = call.InBackground ? null : confirm("mput");
        if (call.OnProxy)
            return ProxyAsync(call, proxied => proxied.CopyManyAsync(call.Arguments, confirmation!));
        var options = new ListOptions(confirmation)
        {
            Filter = filters.Of(call),
            RemovesSource = call.Has(FilterFlags.RemoveSource.Name),
        };
        foreach (var word in call.Arguments.Where(_ => options.RemovesSource))
            connections.RequireKnownPlace(call, ".", word);
        return RunAsync(call, scope => UploadsFor(call, scope)
            .PutManyAsync(scope.FindLocal(call.Arguments), StoringOf(call), options));
    }
}
