using System.Runtime.ExceptionServices;
using Ftp.Transfers.Sessions;

namespace Ftp.Transfers.Batches;

/// <summary>How many connections a job may use.</summary>
/// <param name="Most">The limit.</param>
/// <param name="IsAutomatic">More are opened only once there is enough work, and only where nothing speaks against
/// it.</param>
internal readonly record struct Parallelism(int Most, bool IsAutomatic = false)
{
    public const int Highest = 64;

    public static Parallelism Automatic => new(8, IsAutomatic: true);

    public static Parallelism None => new(1);
}

/// <summary>A piece of work for whichever connection is free.</summary>
internal interface IChore
{
    /// <summary>
    /// A lost connection is thrown, so that another can take over. Any exception from the first ends the job.
    /// </summary>
    Task RunAsync(Session session, CancellationToken cancel);
}

/// <summary>
/// The pool of connections: works through chores, which may add more, on the user's own session and on copies of it.
/// A copy that the server refuses or drops just leaves the work to the others.
/// </summary>
internal sealed class Crew(Session first, Parallelism parallelism)
{
    // A new connection costs about as much as this many small files, unless the files turn out to be slow.
    private const int ChoresWorthAConnection = 4;
    private const int SpareThreads = 2;

    // Past this, listings wait for the transfers, or a whole tree would be held in memory.
    private const int LongestBacklog = 2000;
    private static readonly TimeSpan SlowStart = TimeSpan.FromMilliseconds(400);

    private readonly Lock turn = new();
    private readonly Queue<IChore> urgent = new(), ordinary = new();
    private readonly Queue<TaskCompletionSource<IChore?>> idle = new();
    private readonly List<Task> helpers = [];
    private CancellationTokenSource? stop, stopJoining;
    private ExceptionDispatchInfo? failure;
    private int workers = 1, joining, busy, most;
    private bool isSlow, isProven;

    public bool HasWaiting
    {
        get
        {
            lock (turn)
                return Waiting > 0;
        }
    }

    private int Waiting => urgent.Count + ordinary.Count;

    /// <summary>Whether this is the user's own session, which has nobody to hand its chore to.</summary>
    public bool IsFirst(Session session) => session == first;

    /// <summary>An urgent chore goes first: a listing, which may give the others work.</summary>
    public void Add(IChore chore, bool isUrgent = false)
    {
        lock (turn)
        {
            if (idle.TryDequeue(out var worker))
            {
                busy++;
                worker.SetResult(chore);
                return;
            }
            (isUrgent ? urgent : ordinary).Enqueue(chore);
            Recruit();
        }
    }

    public void Add(Func<Session, CancellationToken, Task> work, bool isUrgent = false) =>
        Add(new Chore(work), isUrgent);

    /// <summary>Drops the chores that have not begun.</summary>
    public void Clear()
    {
        lock (turn)
        {
            urgent.Clear();
            ordinary.Clear();
        }
    }

    /// <summary>Returns when all is done, and every copy is closed. It can be run again with new chores.</summary>
    public async Task RunAsync(CancellationToken cancel)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        using var stoppingJoins = CancellationTokenSource.CreateLinkedTokenSource(stopping.Token);
        var isWary = parallelism.IsAutomatic && (first.State.HasSettings || !first.Habits.IsUnixLike);
        lock (turn)
        {
            most = first.CanBeCopied && !isWary ? Math.Min(parallelism.Most, first.ConnectionLimit ?? int.MaxValue) : 1;
            (stop, stopJoining, workers, isProven) = (stopping, stoppingJoins, 1, !parallelism.IsAutomatic);
        }
        await using (most > 1 ? new Timer(_ => NoticeSlowness(), null, SlowStart, Timeout.InfiniteTimeSpan) : null)
            await WorkAsync(first, stopping.Token);
        first.Current?.ExpectNoMore();
        lock (turn)
            stop = null;
        await stoppingJoins.CancelAsync();
        await Task.WhenAll(helpers);
        helpers.Clear();
        failure?.Throw();
    }

    private void NoticeSlowness()
    {
        lock (turn)
        {
            isSlow = true;
            Recruit();
        }
    }

    // In automatic mode one copy tries first, so that a one-time password or a limit costs one refusal, and not seven.
    private void Recruit()
    {
        var share = parallelism.IsAutomatic && !isSlow ? ChoresWorthAConnection : 1;
        while (stop is not null && workers < most && Waiting >= share * (joining + 1) && (isProven || joining == 0))
        {
            workers++;
            joining++;
            // Each may block a thread on the disk, and the pool is slow to grow by itself.
            ThreadPool.SetMinThreads(workers + SpareThreads, 1);
            var (copy, cancel, cancelJoin) = (first.Copy(), stop.Token, stopJoining!.Token);
            helpers.Add(Task.Run(() => HelpAsync(copy, cancelJoin, cancel), CancellationToken.None));
        }
    }

    private async Task HelpAsync(Session copy, CancellationToken cancelJoin, CancellationToken cancel)
    {
        await using (copy)
        {
            var hasJoined = false;
            try
            {
                await copy.ConnectedAsync(cancelJoin);
                hasJoined = true;
            }
            catch (Exception refusal) when (refusal is OperationCanceledException || Failure.IsExpected(refusal))
            {
                lock (turn)
                    most = --workers;
                if (refusal is not OperationCanceledException)
                    first.ConnectionLimit = most;
            }
            lock (turn)
            {
                joining--;
                isProven |= hasJoined;
                Recruit();
            }
            if (hasJoined)
                await WorkAsync(copy, cancel);
            if (cancel.IsCancellationRequested)
                copy.Current?.Close();
        }
    }

    private async Task WorkAsync(Session session, CancellationToken cancel)
    {
        while (await NextAsync() is { } chore)
        {
            try
            {
                cancel.ThrowIfCancellationRequested();
                await chore.RunAsync(session, cancel);
            }
            catch (FtpConnectionException) when (!IsFirst(session))
            {
                // In one step, or whoever takes the chore could finish it and then wait for us.
                lock (turn)
                {
                    most = --workers;
                    busy--;
                    Add(chore, isUrgent: true);
                }
                return;
            }
            catch (Exception fatal)
            {
                Fail(fatal);
            }
            lock (turn)
                busy--;
        }
    }

    private void Fail(Exception fatal)
    {
        CancellationTokenSource? stopping;
        lock (turn)
        {
            failure ??= ExceptionDispatchInfo.Capture(fatal);
            (stopping, most) = (stop, 1);
        }
        stopping?.Cancel();
    }

    private Task<IChore?> NextAsync()
    {
        lock (turn)
        {
            var queue = urgent.Count > 0 && ordinary.Count < LongestBacklog ? urgent : ordinary;
            if (failure is null && queue.TryDequeue(out var chore))
            {
                busy++;
                Recruit();
                return Task.FromResult<IChore?>(chore);
            }
            var worker = new TaskCompletionSource<IChore?>(TaskCreationOptions.RunContinuationsAsynchronously);
            idle.Enqueue(worker);
            while (busy == 0 && idle.TryDequeue(out var dismissed))
                dismissed.SetResult(null);
            return worker.Task;
        }
    }

    private sealed class Chore(Func<Session, CancellationToken, Task> work) : IChore
    {
        public Task RunAsync(Session session, CancellationToken cancel) => work(session, cancel);
    }
}
