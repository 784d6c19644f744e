using Ftp.Cli;
using Ftp.Shell.Jobs;
using Ftp.Shell.Lines;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Table;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class JobCommands(BackgroundJobs background, Printer printer)
{
    public Command[] All =>
    [
        new("jobs", "List the background jobs.", Traits.None, [], _ => List())
        {
            Details = "A last, unquoted & runs a transfer, a mirror or collect in the background, on a connection of "
                + "its own and with the folders and settings of that moment. It asks no questions. Leaving waits for "
                + "it, and its failure counts in the exit status.",
        },
        new("wait", "Wait for a background job, or for all.", Traits.None, [Text("job").Optional], WaitAsync)
        {
            Example = "wait 1",
        },
        new("kill", "Stop a background job. What it was replacing stays as it was.", Traits.None, [Text("job")],
            KillAsync)
        {
            Example = "kill 1",
        },
    ];

    private static int NumberOf(string text) => Values.Number(text.TrimStart('%'), 1, int.MaxValue);

    private void List()
    {
        foreach (var line in background.States.SelectMany(state => state.Split('\n')))
            printer.Line(line);
    }

    // A job that is no longer there has ended, which is what was asked for.
    private async Task WaitAsync(Call call)
    {
        var number = call.Optional(0) is { } text ? NumberOf(text) : (int?)null;
        if (await background.WaitAsync(number, call.IsFromPerson, call.Cancel) is not ExitCode.Success and var status)
            throw new ShownFailure(status);
    }

    private async Task KillAsync(Call call)
    {
        if (!background.Kill(NumberOf(call[0])))
            throw Failure.Usage($"there is no job {call[0]}");
        await background.WaitAsync(NumberOf(call[0]), call.IsFromPerson, call.Cancel);
    }
}
