using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Shell.Lines;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;

namespace Ftp.Shell.Jobs;

/// <summary>
/// The commands that ended in &amp;. What a job has to say is kept until the shell is between two commands, so it never
/// lands in a line that is being typed.
/// </summary>
internal sealed class BackgroundJobs(Printer printer, Outcome outcome)
{
    private readonly List<Job> jobs = [];

    public IEnumerable<string> States => jobs.Select(job =>
        $"[{job.Number}] {(job.Running.IsCompleted ? "Ended" : "Running")}  {job.Line}"
        + (job.Scope.Status is { } status ? $"\n    {status}" : ""));

    public void Start(
        string line, ShellSettings settings, bool isAnnounced,
        Func<Printer, CancellationToken, (JobScope Scope, Func<Task> Run)> prepare)
    {
        var (text, errors, stop) = (new MemoryStream(), new MemoryStream(), new CancellationTokenSource());
        var output = new Printer(text, errors, settings) { KeepsFailuresAside = () => true };
        var (scope, run) = prepare(output, stop.Token);
        var number = jobs.Count == 0 ? 1 : jobs[^1].Number + 1;
        var mayFail = outcome.IsTolerating;
        jobs.Add(new Job(number, Secrets.HideInUrls(line), scope, stop, text, errors, mayFail, Task.Run(async () =>
        {
            try
            {
                await run();
                return ExitCode.Success;
            }
            catch (Exception failure) when (failure is OperationCanceledException || Failure.IsExpected(failure))
            {
                if (failure is not OperationCanceledException)
                    output.Failure(failure);
                return Failure.CodeOf(failure);
            }
        })));
        if (isAnnounced)
            printer.Line($"[{number}] {jobs[^1].Line}");
    }

    /// <summary>Shows and counts the jobs that have ended. Returns the status of the first that failed.</summary>
    public ExitCode Announce(bool toPerson)
    {
        var first = ExitCode.Success;
        foreach (var job in jobs.FindAll(job => job.Running.IsCompleted))
        {
            jobs.Remove(job);
            job.Stop.Dispose();
            var status = job.Running.GetAwaiter().GetResult();
            printer.Replay(job.Text.ToArray(), job.Errors.ToArray());
            var fate = status switch { ExitCode.Success => "Done", ExitCode.Interrupted => "Killed", _ => "Failed" };
            if (toPerson)
                printer.Line($"[{job.Number}] {fate}  {job.Line}");
            // Whoever kills a job knows that it has not finished.
            if (status is ExitCode.Success or ExitCode.Interrupted || job.MayFail)
                continue;
            if (!toPerson)
                printer.Warn($"job {job.Number} failed: {job.Line}");
            outcome.Record(status);
            first = first == ExitCode.Success ? status : first;
        }
        return first;
    }

    /// <summary>Null waits for all.</summary>
    public async Task<ExitCode> WaitAsync(int? number, bool toPerson, CancellationToken cancel)
    {
        await Task.WhenAll(jobs.Where(job => (number ?? job.Number) == job.Number).Select(job => job.Running))
            .WaitAsync(cancel);
        return Announce(toPerson);
    }

    public async Task WaitForAllAsync(bool toPerson, CancellationToken cancel)
    {
        if (toPerson && jobs.Count(job => !job.Running.IsCompleted) is > 0 and var count)
        {
            printer.Line(count == 1
                ? "Waiting for 1 background job; Ctrl-C stops it."
                : $"Waiting for {count} background jobs; Ctrl-C stops them.");
        }
        await WaitAsync(null, toPerson, cancel);
    }

    /// <summary>False if there is no such job.</summary>
    public bool Kill(int number)
    {
        var job = jobs.Find(job => job.Number == number);
        job?.Stop.Cancel();
        return job is not null;
    }

    /// <summary>Each job gets to put its files in order.</summary>
    public Task KillAllAsync()
    {
        jobs.ForEach(job => job.Stop.Cancel());
        return WaitAsync(null, toPerson: false, CancellationToken.None);
    }

    private sealed record Job(
        int Number, string Line, JobScope Scope, CancellationTokenSource Stop, MemoryStream Text, MemoryStream Errors,
        bool MayFail, Task<ExitCode> Running);
}
