using Ftp.Cli;
using Ftp.Shell.Jobs;
using Ftp.Shell.Lines;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class DeleteCommands(
    Connections connections, ShellSettings settings, JobRunner jobs, Dialogue dialogue, Printer printer)
{
    private static readonly Flag Recursive =
        new("-r", "Delete a folder and all that is in it. Links are not followed.");

    public Command[] All =>
    [
        new("delete", "Delete a remote file.", Traits.Order, [RemoteFile()], DeleteAsync)
        {
            Flags = [Recursive],
            Example = "delete old.log",
        },
        new("mdelete", "Delete the remote files that match.", Traits.Order, [RemoteFile("remote-files").Repeated],
            DeleteManyAsync)
        {
            Details = "While prompt is on, a file that nobody answers for stays.",
            Example = "mdelete *.tmp",
        },
        new("rm", "Delete remote files and empty folders.", Traits.Order, [RemoteFile("pattern").Repeated], RemoveAsync)
        {
            Flags = [Recursive],
            Example = "rm -r old *.tmp",
        },
        new("rmdir", "Remove an empty remote folder.", Traits.Order, [RemoteFolder("directory-name")],
            async call => Show(await connections.Require(call).Files.DeleteDirectoryAsync(call[0], call.Cancel)))
        {
            Example = "rmdir old",
        },
    ];

    private void Show(string? reply) => printer.Reply(reply ?? "250 Deleted.");

    private Task RunAsync(Call call, Func<JobScope, TransferJob, Task> work, Action? deleted = null) =>
        jobs.RunAsync(call, connections.Require(call), scope => scope.RunAsync(
            JobSetup.NoCopies with
            {
                Connections = settings.Parallel,
                OnStep = (_, _, _) => deleted?.Invoke(),
            },
            job => work(scope, job)));

    private async Task DeleteAsync(Call call)
    {
        if (!call.Has("-r") || !await TryDeleteTreeAsync(call, call[0]))
        {
            Show(await connections.Require(call)
                .Files.DeleteFileAsync(call.Has("-r") ? call[0].TrimEnd('/') : call[0], call.Cancel));
        }
    }

    // False if it is no folder. A link to one can be entered too, so only the listing tells the two apart.
    private async Task<bool> TryDeleteTreeAsync(Call call, string typed)
    {
        var (files, root) = (connections.Require(call).Files, typed.TrimEnd('/'));
        if (!StorePath.IsSafeName(StorePath.Name(root)) || (root[0] == '~' && !root.Contains('/')))
            throw call.Misuse("-r needs a folder's own name, and not /, ~, . or ..");
        connections.RequireKnownPlace(call, root, null);
        if (!await files.IsDirectoryAsync(root, call.Cancel)
            || !(await files.ListAsync(StorePath.Parent(root), call.Cancel)).Entries
                .Any(entry => entry.Kind == EntryKind.Directory && entry.Name == StorePath.Name(root)))
        {
            return false;
        }
        var count = 0;
        await RunAsync(
            call, (_, job) => job.DeleteTreeAsync(root, Allows, call.Cancel), () => Interlocked.Increment(ref count));
        if (count > 0)
            printer.Note($"Deleted {root} and {count - 1} entries below it.");
        return true;

        bool Allows(int fileCount, int folderCount) => !dialogue.HasPerson
            || NewConfirmation("delete")
                .Allows($"{root} with {fileCount} files and {folderCount} folders", call.Cancel);
    }

    private Task RemoveAsync(Call call) => RunAsync(call, async (scope, job) =>
    {
        foreach (var word in call.Arguments.Where(_ => call.Has("-r")))
            connections.RequireKnownPlace(call, word, null);
        var matches = await scope.FindEntriesAsync(job, call.Arguments);
        foreach (var (path, entry) in matches.TakeWhile(_ => !job.HasStopped))
        {
            await job.TryAsync(async () =>
            {
                if (call.Has("-r") && await TryDeleteTreeAsync(call, path))
                    return;
                try
                {
                    var deleting = entry.Kind == EntryKind.Directory
                        ? null
                        : scope.Files.DeleteFileAsync(path, call.Cancel);
                    var isFile = deleting is not null
                        && (await deleting.SucceedsAsync() || !await scope.Files.IsDirectoryAsync(path, call.Cancel));
                    Show(await (isFile ? deleting! : scope.Files.DeleteDirectoryAsync(path, call.Cancel)));
                }
                catch (StoreException refusal) when (refusal.IsRefusal && call.IsModern)
                {
                    var isFolder = await scope.Files.IsDirectoryAsync(path, call.Cancel);
                    var named = refusal.At(path);
                    throw isFolder
                        ? named.WithMessage($"{named.Message.TrimEnd('.')}; rm -r deletes what is in it too")
                        : named;
                }
            });
        }
    });

    private Task DeleteManyAsync(Call call) => RunAsync(call, async (scope, job) =>
    {
        var confirmation = NewConfirmation("mdelete");
        foreach (var match in await scope.FindAsync(job, call.Arguments))
        {
            if (!job.HasStopped && confirmation.Allows(match.Path, call.Cancel))
                await job.TryAsync(async () => Show(await scope.Files.DeleteFileAsync(match.Path, call.Cancel)));
        }
        if (confirmation.WentUnanswered)
            throw new ShownFailure(ExitCode.Usage);
    });

    private Confirmation NewConfirmation(string verb) => new(dialogue, settings, printer, verb, isDeletion: true);
}
