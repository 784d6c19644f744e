using Ftp.Cli;
using Ftp.Control;
using Ftp.Shell.Jobs;
using Ftp.Shell.Lines;
using Ftp.Shell.Output;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class RemoteFileCommands(
    Connections connections, JobRunner jobs, Printer printer, Func<string, Confirmation> confirm)
{
    private const string Renamed = "250 Renamed.";

    public Command[] All =>
    [
        new("cd", "Change the remote folder.", Traits.Order, [RemoteFolder()], call => ChangeFolderAsync(call, call[0]))
        {
            Details = "At a terminal, and under --execute or --batch, cd - goes back.",
            Example = "cd pub/docs",
        },
        new("cdup", "Go up one remote folder.", Traits.Order, [], call => ChangeFolderAsync(call, null)),
        new("pwd", "Show the remote folder.", Traits.Query, [], async call =>
            Array.ForEach((await connections.Require(call).ShowFolderAsync(call.Cancel)).Split('\n'), printer.Line)),
        new("mkdir", "Make remote folders.", Traits.Order, [RemoteFolder("directory-name").Repeated], MakeFoldersAsync)
        {
            Flags = [new("-p", "Make missing parents too, and accept a folder that is there.")],
            Example = "mkdir -p backup/2026/12",
        },
        new("rename", "Rename or move a remote file.", Traits.Order, [RemoteFile("from-name"), RemoteFile("to-name")],
            async call => printer.Reply(
                await connections.Require(call).Files.RenameAsync(call[0], call[1], call.Cancel) ?? Renamed))
        {
            Example = "rename report.tmp done/report.csv",
        },
        new("mv", "Rename a remote file, or move some into a folder.", Traits.Order,
            [RemoteFile("source").Repeated, RemoteFile("target")], MoveAsync)
        {
            Details = "At a terminal, while prompt is on, it asks before it replaces a file.",
            Example = "mv *.csv done/",
        },
        new("size", "Show the size of a remote file.", Traits.Query, [RemoteFile()], ShowSizeAsync)
        {
            Example = "size image.iso",
        },
        new("modtime", "Show when a remote file last changed.", Traits.Query, [RemoteFile()], ShowTimeAsync)
        {
            Example = "modtime prices.csv",
        },
        new("checksum", "Show the server's checksum of a file.", Traits.Query, [RemoteFile().Repeated], ShowSumsAsync)
        {
            Details = "It uses HASH, XSHA256, XMD5, XCRC or SITE MD5. The line is in the form that sha256sum -c and "
                + "md5sum -c read.",
            Example = "checksum image.iso",
        },
    ];

    private async Task ChangeFolderAsync(Call call, string? path)
    {
        var connection = connections.Require(call);
        if (call.IsModern && path == "-")
            path = connection.PreviousFolder ?? throw Failure.Usage("there has been no cd to go back from");
        var asking = call.IsModern ? connection.GetFolderAsync(call.Cancel) : null;
        var here = asking is not null && await asking.SucceedsAsync() ? await asking : null;
        printer.Reply(await connection.ChangeFolderAsync(path, call.Cancel));
        connection.PreviousFolder = here;
    }

    private async Task MakeFoldersAsync(Call call)
    {
        var files = connections.Require(call).Files;
        foreach (var path in call.NamesFrom(0))
        {
            var reply = call.Has("-p")
                ? await files.CreateDirectoriesAsync(path, call.Cancel)
                : await files.CreateDirectoryAsync(path, call.Cancel) ?? $"257 {ReplyValues.Quote(path)} created.";
            if (reply is not null)
                printer.Reply(reply);
        }
    }

    private Task MoveAsync(Call call) => jobs.RunAsync(
        call, connections.Require(call), scope => scope.RunAsync(JobSetup.NoCopies, job => MoveAsync(call, scope, job)));

    private async Task MoveAsync(Call call, JobScope scope, TransferJob job)
    {
        var target = call.Arguments[^1];
        var sources = await scope.FindEntriesAsync(job, call.Arguments[..^1]);
        var isFolder = await scope.Files.IsDirectoryAsync(target, call.Cancel);
        if (!isFolder && (sources.Count > 1 || target.EndsWith('/')))
            throw Failure.Remote($"{target} is not a folder");
        var confirmation = call.IsFromPerson && scope.Settings.Prompting ? confirm("replace") : null;
        HashSet<string> taken = [];
        foreach (var (path, _) in sources.TakeWhile(_ => !job.HasStopped && confirmation is not { HasQuit: true }))
        {
            var newPath = isFolder ? StorePath.Join(target, StorePath.Name(path.TrimEnd('/'))) : target;
            await job.TryAsync(async () =>
            {
                if (!taken.Add(newPath))
                    throw Failure.Remote($"{path} stays: another file has just been moved to {newPath}");
                if (confirmation is { IsAsking: true }
                    && await scope.Files.StatFileAsync(newPath, call.Cancel) is { Size: not null }
                    && !confirmation.Allows(newPath, call.Cancel))
                {
                    return;
                }
                printer.Reply(await scope.Files.RenameAsync(path, newPath, call.Cancel).At(path) ?? Renamed);
            });
        }
    }

    private Task ShowSizeAsync(Call call) => ShowFactAsync(call, wantsSize: true, entry => $"{entry.Size}");

    private Task ShowTimeAsync(Call call) =>
        ShowFactAsync(call, wantsSize: false, entry => $"{entry.Modified?.UtcDateTime:MM/dd/yyyy HH:mm:ss} GMT");

    // Scripts for netkit look for the 213 under -v, and those for tnftp for the name.
    private async Task ShowFactAsync(Call call, bool wantsSize, Func<FileEntry, string> spell)
    {
        var (entry, reply) = await connections.Require(call).AskAsync(call[0], wantsSize, call.Cancel);
        printer.Reply(reply);
        printer.Line($"{call[0]}\t{spell(entry)}");
    }

    private async Task ShowSumsAsync(Call call)
    {
        foreach (var path in call.Arguments)
        {
            var sum = await connections.Require(call).Files.GetChecksumAsync(path, size: null, call.Cancel)
                ?? throw Failure.Remote($"the server gives no checksum of {path}");
            printer.Line($"{sum.Algorithm.Replace("-", "")} ({path}) = {sum.Value}");
        }
    }
}
