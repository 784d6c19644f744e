using System.Collections.Concurrent;
using System.Text;

namespace Ftp.Transfers.Tests.Support;

/// <summary>Keeps what a job tells.</summary>
internal sealed class Witness : IJobObserver, ITransferObserver
{
    public ConcurrentQueue<string> Failures { get; } = [];

    public ConcurrentQueue<string> Warnings { get; } = [];

    public ConcurrentQueue<(StepKind Kind, string Path)> Steps { get; } = [];

    public ConcurrentQueue<CopyResult> Results { get; } = [];

    public TransferOptions Options => new() { Observer = this, Retry = new RetryPolicy { Delay = TimeSpan.Zero } };

    public ITransferObserver OnQueued(CopyRequest request) => this;

    public void OnFailure(StoreException failure) => Failures.Enqueue(failure.Message);

    public void OnWarning(string message) => Warnings.Enqueue(message);

    public void OnStep(StepKind kind, string path, string? detail) => Steps.Enqueue((kind, path));

    public void OnEnded(CopyOutcome outcome)
    {
        if (outcome.Failure is { } failure)
            Failures.Enqueue(failure.Message);
        else
            Results.Enqueue(outcome.Result!);
    }

    /// <summary>Runs a job to its end. False if some of it failed.</summary>
    public async Task<bool> RunAsync(
        IFileStore source, IFileStore target, Func<TransferJob, Task> work, TransferOptions? options = null)
    {
        await using var job = new TransferJob(source, target, options ?? Options);
        try
        {
            await work(job);
            await job.RunAsync();
            return job.Progress.Failures == 0;
        }
        catch (StoreException)
        {
            return false;
        }
    }

    public Task<bool> CopyAsync(IFileStore source, IFileStore target, CopyRequest request) =>
        RunAsync(source, target, job => job.CopyAsync(request, default));

    public Task<bool> MirrorAsync(IFileStore source, IFileStore target, MirrorOptions options) =>
        RunAsync(source, target, job => job.MirrorAsync(".", ".", options));
}

internal sealed class FixedClock(DateTimeOffset now) : TimeProvider
{
    public DateTimeOffset Now { get; set; } = now;

    public override DateTimeOffset GetUtcNow() => Now;
}

internal static class Trees
{
    /// <summary>A store with files given as "path=text", all of the same old date.</summary>
    public static MemoryStore Holding(params string[] files)
    {
        var store = new MemoryStore();
        foreach (var parts in files.Select(file => file.Split('=')))
            store.SetFile(parts[0], Encoding.UTF8.GetBytes(parts[1]), MemoryTree.Past);
        return store;
    }

    public static string[] Texts(this MemoryStore store) =>
        [.. store.GetFiles().Select(file => $"{file.Key}={Encoding.UTF8.GetString(file.Value)}")];
}
