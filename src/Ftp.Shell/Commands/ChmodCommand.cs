using Ftp.Cli;
using Ftp.Shell.Jobs;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class ChmodCommand(Connections connections, JobRunner jobs, Printer printer)
{
    public Command Command => new("chmod", "Set the permissions of remote files.", Traits.Order,
        [Text("mode"), RemoteFile("pattern").Repeated], RunAsync)
    {
        Flags = [new("-R", "Also of all below a folder. Links are not followed.")],
        Details = "The mode is an octal number, or a change such as u+x,go-w to the mode that the listing shows. A "
            + "plain script hands its mode to an FTP server as it is.",
        Example = "chmod 644 *.html",
    };

    private async Task RunAsync(Call call)
    {
        var (connection, words) = (connections.Require(call), call.NamesFrom(1));
        var isClassic = !call.IsModern && !call.Has("-R");
        var symbolic = isClassic && connection is FtpConnection ? null : SymbolicMode.Parse(call[0]);
        if (symbolic is null && connection is not FtpConnection)
            SftpConnection.ParseMode(call[0]);
        if (symbolic is null && words is [var only] && !call.Has("-R") && (isClassic || !Wildcard.IsPattern(only)))
        {
            printer.Reply(await connection.ChangeModeAsync(call[0], only, call.Cancel));
            return;
        }
        await jobs.RunAsync(call, connection, scope => scope.RunAsync(JobSetup.NoCopies, async job =>
        {
            foreach (var root in await scope.FindEntriesAsync(job, words))
            {
                // From the bottom up, since a mode may close a folder.
                foreach (var file in (await TreeOfAsync(call, scope, job, root)).Reverse())
                {
                    if (!job.HasStopped)
                        await job.TryAsync(() => ChangeAsync(scope, file));
                }
            }
        }));

        async Task ChangeAsync(JobScope scope, FoundFile file)
        {
            var mode = symbolic is null ? call[0] : await NumberForAsync(scope, symbolic, file);
            printer.Reply(await connection.ChangeModeAsync(mode, file.Path, call.Cancel).At(file.Path));
        }
    }

    private static async Task<IEnumerable<FoundFile>> TreeOfAsync(
        Call call, JobScope scope, TransferJob job, FoundFile root)
    {
        List<FoundFile> files = [];
        if (call.Has("-R") && await scope.Files.IsDirectoryAsync(root.Path, call.Cancel))
            await job.WalkAsync(root.Path, files.Add, call.Cancel);
        return files.Where(file => file.Entry.Kind != EntryKind.Link).Prepend(root);
    }

    private static async Task<string> NumberForAsync(JobScope scope, SymbolicMode change, FoundFile file)
    {
        var (path, entry) = (file.Path.TrimEnd('/'), file.Entry);
        if (entry.Mode is null || entry.Kind == EntryKind.Link)
        {
            entry = await scope.Files.StatAsync(file.Path, scope.Cancel)
                ?? throw Failure.Remote($"{file.Path}: No such file or directory");
        }
        // Over FTP, only a listing has the mode.
        if (entry.Mode is null)
        {
            entry = (await scope.Files.ListAsync(StorePath.Parent(path), scope.Cancel)).Entries
                .FirstOrDefault(listed => listed.Name == StorePath.Name(path) && listed.Kind != EntryKind.Link);
        }
        return entry?.Mode is { } old
            ? Convert.ToString((int)change.ApplyTo(old, entry.Kind == EntryKind.Directory), 8).PadLeft(3, '0')
            : throw Failure.Remote($"{file.Path}: the server does not show its mode; give a number such as 644");
    }
}
