using System.Diagnostics;
using Ftp.Platform;
using Ftp.Transfers.Files;
using Ftp.Transfers.Sessions;

namespace Ftp.Transfers.Batches;

/// <summary>Hears about a job of many files. Calls may come from several threads at once.</summary>
internal interface IBatchWatcher
{
    /// <summary>Is called in the order of the list, before the move starts.</summary>
    IMoveWatcher Queued(FileMove move);

    /// <summary>Something failed that is no move: a listing, a name, a deletion.</summary>
    void Failed(Exception failure);
}

/// <summary>The transfer engine: moves files over a crew, and tells a watcher how each went.</summary>
internal sealed class Batch(Session session, Parallelism parallelism, IBatchWatcher watcher)
{
    private int moved, failed;
    private long bytes;

    public Crew Crew { get; } = new(session, parallelism);

    /// <summary>Starts no more files after one has failed.</summary>
    public bool StopsAtFailure { get; init; }

    public int Moved => moved;

    public long Bytes => bytes;

    public int Failed => failed;

    /// <summary>The kind of the first failure.</summary>
    public ExitCode Status { get; private set; }

    public bool HasStopped { get; private set; }

    /// <summary>Queues a move, and what is to follow it on the same connection if it succeeds.</summary>
    public void Add(FileMove move, Func<Session, CancellationToken, Task>? then = null)
    {
        if (!HasStopped)
            Crew.Add(new Errand(this, move, watcher.Queued(move), then));
    }

    /// <summary>Queues other work. A failure of it is reported, and the job goes on.</summary>
    public void Add(Func<Session, CancellationToken, Task> work, bool isUrgent = false) =>
        Crew.Add((worker, cancel) => HasStopped ? Task.CompletedTask : TryAsync(() => work(worker, cancel)), isUrgent);

    public async Task<bool> TryAsync(Func<Task> work)
    {
        try
        {
            await work();
            return true;
        }
        catch (Exception failure) when (IsSurvivable(failure))
        {
            Fail(failure);
            return false;
        }
    }

    public void Fail(Exception failure)
    {
        Count(failure);
        watcher.Failed(failure);
    }

    /// <summary>
    /// Throws only what ends the whole job: an interruption, or a connection that cannot be restored.
    /// </summary>
    public Task RunAsync(CancellationToken cancel) => Crew.RunAsync(cancel);

    // One file may be the cause of a dropped connection. If there is no new one to be had, every file would fail.
    private static bool IsSurvivable(Exception failure) =>
        Failure.IsExpected(failure) && failure is not (FtpTlsException or FtpConnectionException { IsFinal: true });

    private void Count(Exception failure)
    {
        if (Interlocked.Increment(ref failed) == 1)
            Status = Failure.CodeOf(failure);
        // With a full disk, or without a login, every other file would fail in the same way.
        if (StopsAtFailure || failure is FtpRefusedException { Reply.Code: 530 }
            or { InnerException: IOException { HResult: Errno.DiskFull or Errno.OverQuota } })
        {
            HasStopped = true;
            Crew.Clear();
        }
    }

    private sealed class Errand(
        Batch batch, FileMove move, IMoveWatcher watcher, Func<Session, CancellationToken, Task>? then) : IChore
    {
        private bool isMoved;

        public async Task RunAsync(Session session, CancellationToken cancel)
        {
            isMoved = isMoved || await MoveAsync(session, cancel);
            if (isMoved && then is not null)
                await batch.TryAsync(() => then(session, cancel));
        }

        private async Task<bool> MoveAsync(Session worker, CancellationToken cancel)
        {
            var start = Stopwatch.GetTimestamp();
            watcher.Started();
            FtpTransferResult result;
            try
            {
                result = await move.RunAsync(worker, watcher, batch.Crew.HasWaiting && then is null, cancel);
            }
            catch (Exception failure)
                when (failure is not FtpConnectionException { IsFinal: true } || batch.Crew.IsFirst(worker))
            {
                watcher.Ended(new MoveOutcome(null, failure, Stopwatch.GetElapsedTime(start)));
                if (!IsSurvivable(failure))
                    throw;
                batch.Count(failure);
                return false;
            }
            Interlocked.Increment(ref batch.moved);
            Interlocked.Add(ref batch.bytes, result.Bytes);
            watcher.Ended(new MoveOutcome(result, null, Stopwatch.GetElapsedTime(start)));
            return true;
        }
    }
}
