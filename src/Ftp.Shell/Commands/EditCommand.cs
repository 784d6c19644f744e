using Ftp.Cli;
using Ftp.Platform;
using Ftp.Platform.Files;
using Ftp.Platform.Processes;
using Ftp.Shell.Jobs;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class EditCommand(
    Connections connections, JobRunner jobs, ShellSettings settings, Printer printer, string? editor)
{
    private static readonly string[] Switches =
        ["on", "off", "yes", "no", "y", "n", "true", "false", "1", "0", "noedit"];

    public Command Command => new("edit", "Edit a remote file, or toggle line editing and completion.",
        Traits.ChangesRemote, [RemoteFile("remote-file|on|off").Optional], RunAsync)
    {
        Details = "The file opens in $VISUAL or $EDITOR. It is uploaded if you changed it and nobody else did; "
            + "otherwise your version is kept here, and named.",
        Example = "edit index.html",
    };

    private Task RunAsync(Call call)
    {
        if (call.Optional(0) is not (null or ['#', ..]) && !Switches.Contains(call[0].ToLowerInvariant()))
        {
            call.IsTransfer = true;
            return jobs.RunAsync(call, connections.Require(call), scope => EditAsync(scope, call[0]));
        }
        settings.Editing = Toggles.Wanted(call, settings.Editing);
        printer.Line($"Editing mode {Values.OnOff(settings.Editing)}.");
        return Task.CompletedTask;
    }

    private async Task EditAsync(JobScope scope, string remote)
    {
        var name = StorePath.ToLocalName(StorePath.Name(remote));
        if (!StorePath.IsSafeName(name))
            throw Failure.Usage($"{remote} is not a file's name");
        var folder = Failure.Naming(Path.GetTempPath(), () => Directory.CreateTempSubdirectory("ftp-edit-")).FullName;
        var (copy, original) = (Path.Join(folder, name), Path.Join(folder, $"{name}.original"));
        var isKept = false;
        try
        {
            await FetchAsync(scope, remote, original);
            File.Copy(original, copy);
            var command = editor ?? LocalShell.DefaultEditor;
            var status = scope.Ends.Run(command, () => LocalShell.Start($"{command} \"$@\"", ChildPipe.None, copy));
            if (!File.Exists(copy) || await AreSameAsync(copy, original))
            {
                printer.Note($"{remote} is unchanged.");
                if (status == 0)
                    return;
            }
            else
            {
                isKept = true;
            }
            if (status != 0)
                throw new Failure(ExitCode.Local, $"the editor ended with status {status}");
            await SaveAsync(scope, remote, copy, original);
            isKept = false;
        }
        finally
        {
            if (isKept)
                printer.Warn($"{remote} was not replaced; your version is kept as {copy}");
            else
                Disk.Tolerate(() => Directory.Delete(folder, recursive: true));
        }
    }

    // Sizes and times can miss a change, so the remote file is fetched once more.
    private static async Task SaveAsync(JobScope scope, string remote, string copy, string original)
    {
        var before = await scope.Files.StatAsync(remote, scope.Cancel);
        var listed = (await scope.Files.ListAsync(StorePath.Parent(remote), scope.Cancel)).Entries
            .FirstOrDefault(entry => entry.Name == StorePath.Name(remote));
        await FetchAsync(scope, remote, original + ".now");
        if (!await AreSameAsync(original, original + ".now"))
            throw Changed();
        await scope.CopyAsync(new JobSetup(IsUpload: true, DisplayMode.OneFile), new CopyRequest(copy, remote)
        {
            // A rename would put a file in the place of a link.
            Staging = listed?.Kind == EntryKind.Link ? Staging.None : Staging.Preferred,
            Permissions = listed?.Kind == EntryKind.File ? listed.Mode : null,
            BeforeReplacing = async (store, _) =>
            {
                if (await store.StatAsync(remote, scope.Cancel) is not { } now || before?.Contradicts(now) == true)
                    throw Changed();
            },
        });

        Failure Changed() => Failure.Remote($"{remote} has changed on the server meanwhile");
    }

    private static Task FetchAsync(JobScope scope, string remote, string local) =>
        scope.ShowAsync(remote, local, () => File.Create(local));

    private static async Task<bool> AreSameAsync(string one, string other)
    {
        await using var first = File.OpenRead(one);
        await using var second = File.OpenRead(other);
        return first.Length == second.Length && await Streams.StartsWithAsync(first, second, CancellationToken.None);
    }
}
