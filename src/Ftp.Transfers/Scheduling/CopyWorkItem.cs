using System.Diagnostics;
using Ftp.Transfers.Collecting;
using Ftp.Transfers.Copying;

namespace Ftp.Transfers.Scheduling;

/// <summary>One copy of a job, from the queue to its outcome. It keeps the job's totals on the way.</summary>
internal sealed class CopyWorkItem : ITransferObserver
{
    private readonly JobContext job;
    private readonly CopyRequest request;
    private readonly Action<bool>? ended;
    private readonly ITransferObserver? observer;
    private readonly CommitQueue.Ticket ticket;
    private long size, position, started;

    public CopyWorkItem(JobContext job, CopyRequest request, Action<bool>? ended)
    {
        (this.job, this.request, this.ended) = (job, request, ended);
        observer = job.Options.Observer?.OnQueued(request);
        ticket = job.Commits.Reserve();
        job.CountBytes(0, size = request.Listed?.Size ?? 0);
    }

    public async Task RunAsync(StorePair stores, CancellationToken cancel)
    {
        started = Stopwatch.GetTimestamp();
        observer?.OnStarted();
        var copy = NewCopy(request, stores, cancel);
        try
        {
            try
            {
                await copy.RunAsync();
            }
            catch (CannotStageException refusal)
            {
                await copy.DisposeAsync();
                copy = NewCopy(request with { Staging = Staging.None }, stores, cancel);
                await copy.RunAsync();
                job.Warn($"files are written in place: {refusal.Message}");
            }
            await job.Commits.SubmitAsync(ticket, () => CommitAsync(copy));
        }
        catch (Exception failure)
        {
            await copy.DisposeAsync();
            // The pool gives the file to another worker.
            if (stores.IsExtra && failure is StoreException { Kind: StoreError.ConnectionLost, IsFatal: true })
                throw;
            End(null, failure);
            if (failure is not StoreException known || !JobContext.IsSurvivable(known))
                throw;
            job.Count(known);
            await job.Commits.SubmitAsync(ticket, () => Task.CompletedTask);
        }
        await Task.WhenAny(job.Commits.WhenRoom, job.Pool.WhenHandedBack).WaitAsync(cancel);
    }

    void ITransferObserver.OnReply(string reply) => observer?.OnReply(reply);

    void ITransferObserver.OnSizeKnown(long? total, long start)
    {
        job.CountBytes(start - position, (total ?? size) - size);
        (size, position) = (total ?? size, start);
        observer?.OnSizeKnown(total, start);
    }

    void ITransferObserver.OnProgress(long position)
    {
        job.CountBytes(position - this.position, 0);
        this.position = position;
        observer?.OnProgress(position);
    }

    void ITransferObserver.OnWarning(string message)
    {
        job.Options.Logger.Warned($"{request.Target}: {message}");
        observer?.OnWarning(message);
    }

    private FileCopy NewCopy(CopyRequest wanted, StorePair stores, CancellationToken cancel) =>
        new(wanted, stores, job, this, cancel) { HasNext = job.Pool.HasWaiting && !request.RemovesSource };

    private async Task CommitAsync(FileCopy copy)
    {
        CopyResult? result = null;
        StoreException? failure = null;
        try
        {
            result = await copy.CommitAsync();
        }
        catch (StoreException refusal)
        {
            failure = refusal;
            job.Count(refusal);
        }
        await copy.DisposeAsync();
        End(result, failure);
        if (result is not null && request.RemovesSource)
            job.Add((stores, cancel) => RemoveSourceAsync(stores.Source, copy, result, cancel), isUrgent: true);
    }

    private async Task RemoveSourceAsync(IFileStore source, FileCopy copy, CopyResult result, CancellationToken cancel)
    {
        using var claim = new Claim(source, request.Source, new FileVersion(copy.Version!, null), job, cancel);
        if (!copy.IsUnchanged || !await claim.TakeAsync())
            throw source.Failure(request.Source, "it has changed since it was copied, so it stays");
        await claim.DeleteAsync();
        job.Step(StepKind.Collect, request.Source, result.Target);
    }

    private void End(CopyResult? result, Exception? failure)
    {
        if (result is not null)
        {
            job.CountCopy(result.Bytes);
            job.Options.Logger.Copied(request.Source, result.Target, result.Bytes);
        }
        ended?.Invoke(result is not null);
        observer?.OnEnded(new CopyOutcome(result, failure, Stopwatch.GetElapsedTime(started)));
    }
}
