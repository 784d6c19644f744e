using Ftp.Shell.Lines;
using Ftp.Shell.Moving;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trees;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class DeleteCommands(
    Connections connections, ShellSettings settings, Patterns patterns, Jobs jobs, Dialogue dialogue, Printer printer)
{
    public Command[] All =>
    [
        new("delete", "Delete a remote file.", Traits.Order, [RemoteFile()], DeleteAsync)
        {
            Flags = [new("-r", "Delete a folder and all that is in it. Links are not followed.")],
            Example = "delete old.log",
        },
        new("mdelete", "Delete the remote files that match.", Traits.Order, [RemoteFile("remote-files").Repeated],
            DeleteManyAsync)
        {
            Details = "While prompt is on, a file that nobody answers for stays.",
            Example = "mdelete *.tmp",
        },
        new("rmdir", "Remove an empty remote folder.", Traits.Order, [RemoteFolder("directory-name")],
            async call => printer.Reply(await connections.Require(call).RemoveFolderAsync(call[0], call.Cancel)))
        {
            Example = "rmdir old",
        },
    ];

    private async Task DeleteAsync(Call call)
    {
        var session = connections.Require(call);
        var path = call.Has("-r") ? call[0].TrimEnd('/') : call[0];
        if (call.Has("-r") && !LocalNames.IsSafe(RemotePath.Name(path)))
            throw call.Misuse("-r needs a folder's own name, and not /, . or ..");

        // A link to a folder can be entered too, so only the listing tells the two apart.
        if (call.Has("-r") && await session.IsFolderAsync(path, call.Cancel)
            && await session.FindAsync(path, call.Cancel) is { Kind: FtpEntryKind.Directory })
        {
            await jobs.RunAsync(session, settings.Parallel, Telling.Job, batch => DeleteTreeAsync(call, path, batch));
        }
        else
        {
            printer.Reply(await session.DeleteAsync(path, call.Cancel));
        }
    }

    private async Task DeleteTreeAsync(Call call, string root, Batch batch)
    {
        var (session, cancel) = (connections.Require(call), call.Cancel);
        List<Removal> removals = [new(root, isFolder: true, parent: null)];
        Dictionary<string, Removal> folders = new() { [root] = removals[0] };
        await foreach (var (path, entry) in session.WalkAsync(root, batch.Fail, cancel))
        {
            removals.Add(new Removal(path, entry.Kind == FtpEntryKind.Directory, folders[RemotePath.Folder(path)!]));
            if (entry.Kind == FtpEntryKind.Directory)
                folders[path] = removals[^1];
        }
        if (batch.Failed > 0)
            throw Failure.Remote("nothing was deleted, because not everything could be listed");
        var question = $"{root} with {removals.Count - folders.Count} files and {folders.Count - 1} folders";
        if (dialogue.HasPerson && !NewConfirmation("delete").Allows(question, cancel))
            return;

        var count = 0;
        await Removals.RunRemoteAsync(batch, session, removals, _ => Interlocked.Increment(ref count), cancel);
        if (batch.Failed == 0)
            printer.Note($"Deleted {root} and {count - 1} entries below it.");
    }

    private Task DeleteManyAsync(Call call)
    {
        var (session, confirmation) = (connections.Require(call), NewConfirmation("mdelete"));
        return jobs.RunAsync(session, Parallelism.None, Telling.Job, async batch =>
        {
            foreach (var match in await patterns.RemoteAsync(session, call.Arguments, batch, call.Cancel))
            {
                if (!batch.HasStopped && confirmation.Allows(match.Path, call.Cancel))
                    await batch.TryAsync(async () => printer.Reply(await session.DeleteAsync(match.Path, call.Cancel)));
            }
            if (confirmation.WentUnanswered)
                throw new ShownFailure(ExitCode.Usage);
        });
    }

    private Confirmation NewConfirmation(string verb) => new(dialogue, settings, printer, verb, isDeletion: true);
}
