using Ftp.Shell.Lines;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Terminal;
using Ftp.Transfers;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Files;
using Ftp.Transfers.Sessions;

namespace Ftp.Shell.Moving;

/// <summary>Runs the transfers of a command under the user's settings, and shows and reports them.</summary>
internal sealed class Jobs(
    Printer printer, ShellSettings settings, UserTerminal terminal, Outcome outcome, Report? report)
{
    private Func<string>? describe;

    /// <summary>The state of the transfer under way; null if there is none.</summary>
    public string? Status => describe?.Invoke();

    public Task RunAsync(Session session, FileMove move, Telling telling, CancellationToken cancel) =>
        RunAsync(session, Parallelism.None, telling, batch =>
        {
            batch.Add(move);
            return batch.RunAsync(cancel);
        });

    /// <summary>Runs a list of files. Between questions each has a bar of its own; otherwise they share one.</summary>
    public Task RunAsync(
        Session session, Parallelism parallelism, Confirmation? confirmation, Func<Batch, Task> work) =>
        RunAsync(session, parallelism, confirmation is { IsAsking: true } ? Telling.Asking : Telling.EachFile, work);

    /// <summary>
    /// Moves each item that the user allows. While there are questions, each moves before the next is asked.
    /// </summary>
    public static async Task QueueAsync<T>(
        Batch batch, List<T> items, Func<T, string> nameOf, Func<T, FileMove> plan, Confirmation? confirmation,
        CancellationToken cancel)
    {
        foreach (var item in items.TakeWhile(_ => !batch.HasStopped))
        {
            if (confirmation?.Allows(nameOf(item), cancel) == false)
                continue;
            try
            {
                batch.Add(plan(item));
            }
            catch (Failure failure)
            {
                batch.Fail(failure);
            }
            if (confirmation is { IsAsking: true })
                await batch.RunAsync(cancel);
        }
        await batch.RunAsync(cancel);
    }

    /// <exception cref="ShownFailure">Some of it failed.</exception>
    public Task RunAsync(
        Session session, Parallelism parallelism, Telling telling, Func<Batch, Task> work, bool alwaysGoesOn = false) =>
        WatchAsync(session.Host, telling, async display =>
        {
            var batch = new Batch(session, parallelism, display)
            {
                StopsAtFailure = outcome.StopsAtFailure && !alwaysGoesOn,
            };
            await work(batch);
            if (batch.Failed > 0)
                throw new ShownFailure(batch.Status);
        });

    /// <summary>
    /// Gives the work a display, and sees to it that a failure which ended a file is not shown twice.
    /// </summary>
    public async Task WatchAsync(string host, Telling telling, Func<IBatchWatcher, Task> work)
    {
        Exception? shown = null;
        Failure? unreported = null;
        using var display = new TransferDisplay(printer, settings, terminal, telling)
        {
            Ended = (move, result, bytes) =>
            {
                shown = result.Failure is null or OperationCanceledException ? shown : result.Failure;
                try
                {
                    report?.Add(move, result, bytes, host);
                }
                catch (Failure failure)
                {
                    unreported = failure;
                }
            },
        };
        describe = () => display.Status;
        try
        {
            await work(display);
        }
        catch (Exception failure) when (failure == shown)
        {
            throw new ShownFailure(Failure.CodeOf(failure), failure);
        }
        finally
        {
            describe = null;
        }
        if (unreported is not null)
            throw unreported;
    }
}
