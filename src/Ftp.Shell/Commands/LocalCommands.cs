using Ftp.Cli;
using Ftp.Platform.Files;
using Ftp.Platform.Processes;
using Ftp.Shell.Jobs;
using Ftp.Shell.Lines;
using Ftp.Shell.Names;
using Ftp.Shell.Output;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class LocalCommands(
    Disk disk, LocalGlob glob, LocalEnds ends, Outcome outcome, Printer printer, Connections connections,
    string? shell)
{
    private string? previous;

    public Command[] All =>
    [
        new("lcd", "Change the local folder, or go home.", Traits.None, [LocalFolder().Optional], ChangeFolder)
        {
            Details = "At a terminal, and under --execute or --batch, lcd - goes back.",
            Example = "lcd ~/Downloads",
        },
        new("lpwd", "Show the local folder.", Traits.None, [],
            _ => printer.Line($"Local directory is {disk.Files.Directory.GetCurrentDirectory()}")),
        new("lls", "List local files, with the system's ls or dir.", Traits.None,
            [LocalFile("arguments").Optional.Repeated],
            call => Run(call, "ls", () => LocalShell.StartListing([.. call.Arguments.SelectMany(glob.Expand)])))
        {
            Example = "lls -l *.csv",
        },
        new("lpage", "Show a local file in the pager.", Traits.None, [LocalFile()], PageAsync)
        {
            Example = "lpage notes.txt",
        },
        new("!", "Run a command in the local shell, or start that shell.", Traits.None,
            [LocalFile("command").Optional.Repeated],
            call => Run(call, shell ?? LocalShell.Program, () => LocalShell.StartForUser(shell, call.Rest)))
        {
            Example = "!gzip *.log",
        },
    ];

    private void ChangeFolder(Call call)
    {
        connections.HasLcdFailed = true;
        var folder = call.Optional(0) is { } word ? glob.First(word) : glob.WithHome("~");
        if (call.IsModern && folder == "-" && !disk.IsFolder(folder))
            folder = previous ?? throw Failure.Usage("there has been no lcd to go back from");
        if (disk.IsFile(folder))
            throw Failure.Local(folder, "Not a directory");
        string? here = null;
        Disk.Tolerate(() => here = disk.Files.Directory.GetCurrentDirectory());
        Failure.Naming(folder, () => disk.Files.Directory.SetCurrentDirectory(disk.Resolve(folder)));
        previous = here;
        connections.HasLcdFailed = false;
        printer.Line($"Local directory now {disk.Files.Directory.GetCurrentDirectory()}");
    }

    private void Run(Call call, string name, Func<ChildProcess> start)
    {
        var status = ends.Run(name, start);
        if (status != 0 && outcome.StopsAtFailure && !call.Cancel.IsCancellationRequested)
            throw new Failure(ExitCode.Local, $"the local command ended with status {status}");
    }

    private async Task PageAsync(Call call)
    {
        var path = glob.First(call[0]);
        await using var file = Failure.Naming(path, () => disk.OpenToRead(path, call.Cancel));
        await ends.PageAsync(file, call.Cancel);
    }
}
