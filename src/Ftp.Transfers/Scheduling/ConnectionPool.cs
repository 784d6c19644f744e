using System.Runtime.ExceptionServices;

namespace Ftp.Transfers.Scheduling;

/// <summary>The two stores that one worker uses.</summary>
/// <param name="Source">Where it reads.</param>
/// <param name="Target">Where it writes.</param>
/// <param name="IsExtra">They are clones, whose work another worker can take over.</param>
internal sealed record StorePair(IFileStore Source, IFileStore Target, bool IsExtra = false);

/// <summary>
/// A piece of work for whichever worker is free. An extra worker that loses its connection hands the item back. Any
/// other exception ends the job.
/// </summary>
internal delegate Task WorkItem(StorePair stores, CancellationToken cancel);

/// <summary>
/// Runs work items, which may add more, on the caller's stores and on clones of them. A clone that the server refuses
/// or drops just leaves the work to the others.
/// </summary>
/// <param name="first">The caller's stores.</param>
/// <param name="connections">Null adds workers only once there is enough work, as far as the stores advise.</param>
internal sealed class ConnectionPool(StorePair first, int? connections)
{
    // A new connection costs about as much as this many small files, unless the files turn out to be slow.
    private const int ItemsWorthAConnection = 4;

    // Past this, listings wait for the transfers, or a whole tree would be held in memory.
    private const int LongestBacklog = 2000;
    private static readonly TimeSpan SlowStart = TimeSpan.FromMilliseconds(400);

    private readonly Lock gate = new();
    private readonly Queue<WorkItem> handedBack = new(), urgent = new(), ordinary = new();
    private readonly Queue<TaskCompletionSource<WorkItem?>> idle = new();
    private readonly List<Task> extras = [];
    private TaskCompletionSource handBack = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private CancellationTokenSource? stop, stopJoining;
    private ExceptionDispatchInfo? failure;
    private int workers = 1, joining, busy, most;
    private bool isEager, hasExtraJoined;

    public bool HasWaiting
    {
        get
        {
            lock (gate)
                return Waiting > 0;
        }
    }

    /// <summary>Completes when an item that was begun earlier needs a new worker.</summary>
    public Task WhenHandedBack
    {
        get
        {
            lock (gate)
                return handedBack.Count > 0 ? Task.CompletedTask : handBack.Task;
        }
    }

    private int Waiting => handedBack.Count + urgent.Count + ordinary.Count;

    /// <summary>An urgent item goes first: a listing, which may give the others work.</summary>
    public void Add(WorkItem item, bool isUrgent = false) => Add(item, isUrgent ? urgent : ordinary);

    /// <summary>Drops the items that have not begun.</summary>
    public void Clear()
    {
        lock (gate)
        {
            urgent.Clear();
            ordinary.Clear();
        }
    }

    /// <summary>Returns when all is done, and every clone is closed. It can be run again with new items.</summary>
    public async Task RunAsync(CancellationToken cancel)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        using var stoppingJoins = CancellationTokenSource.CreateLinkedTokenSource(stopping.Token);
        var (source, target) = (first.Source.Capabilities, first.Target.Capabilities);
        var advised = source.IsLocal ? target.DefaultConnections
            : target.IsLocal ? source.DefaultConnections
            : Math.Min(source.DefaultConnections, target.DefaultConnections);
        lock (gate)
        {
            most = Math.Min(connections ?? advised, Math.Min(source.MaxConnections, target.MaxConnections));
            isEager = hasExtraJoined = connections is not null || (source.SharesConnection && target.SharesConnection);
            (stop, stopJoining, workers) = (stopping, stoppingJoins, 1);
        }
        await using (most > 1 ? new Timer(_ => NoticeSlowness(), null, SlowStart, Timeout.InfiniteTimeSpan) : null)
            await WorkAsync(first, stopping.Token);
        first.Source.EndBatch();
        first.Target.EndBatch();
        lock (gate)
            stop = null;
        await stoppingJoins.CancelAsync();
        await Task.WhenAll(extras);
        extras.Clear();
        failure?.Throw();
    }

    private void Add(WorkItem item, Queue<WorkItem> queue)
    {
        lock (gate)
        {
            if (idle.TryDequeue(out var worker))
            {
                busy++;
                worker.SetResult(item);
                return;
            }
            queue.Enqueue(item);
            AddWorkers();
        }
    }

    private void NoticeSlowness()
    {
        lock (gate)
        {
            isEager = true;
            AddWorkers();
        }
    }

    // Unless a number was asked for, one clone tries first, so that a one-time password or a limit costs one refusal.
    private void AddWorkers()
    {
        var share = isEager ? 1 : ItemsWorthAConnection;
        while (stop is not null && workers < most && Waiting >= share * (joining + 1)
            && (hasExtraJoined || joining == 0))
        {
            workers++;
            joining++;
            var clones = new StorePair(first.Source.Clone(), first.Target.Clone(), IsExtra: true);
            var (cancel, cancelJoin) = (stop.Token, stopJoining!.Token);
            extras.Add(Task.Run(() => RunExtraAsync(clones, cancelJoin, cancel), CancellationToken.None));
        }
    }

    private async Task RunExtraAsync(StorePair clones, CancellationToken cancelJoin, CancellationToken cancel)
    {
        await using var source = clones.Source;
        await using var target = clones.Target;
        var hasJoined = false;
        try
        {
            await source.WithoutRetries().ConnectAsync(cancelJoin);
            await target.WithoutRetries().ConnectAsync(cancelJoin);
            hasJoined = true;
        }
        catch (Exception refusal) when (refusal is OperationCanceledException or StoreException)
        {
            lock (gate)
                most = --workers;
        }
        lock (gate)
        {
            joining--;
            hasExtraJoined |= hasJoined;
            AddWorkers();
        }
        if (hasJoined)
            await WorkAsync(clones, cancel);
    }

    private async Task WorkAsync(StorePair stores, CancellationToken cancel)
    {
        while (await NextAsync() is { } item)
        {
            try
            {
                cancel.ThrowIfCancellationRequested();
                await item(stores, cancel);
            }
            catch (StoreException lost) when (stores.IsExtra && lost.Kind == StoreError.ConnectionLost)
            {
                // In one step, or whoever takes the item could finish it and then wait for us.
                lock (gate)
                {
                    most = --workers;
                    busy--;
                    Add(item, handedBack);
                    handBack.SetResult();
                    handBack = new(TaskCreationOptions.RunContinuationsAsynchronously);
                }
                return;
            }
            catch (Exception fatal)
            {
                Fail(fatal);
            }
            lock (gate)
                busy--;
        }
    }

    private void Fail(Exception fatal)
    {
        CancellationTokenSource? stopping;
        lock (gate)
        {
            failure ??= ExceptionDispatchInfo.Capture(fatal);
            (stopping, most) = (stop, 1);
        }
        stopping?.Cancel();
    }

    private Task<WorkItem?> NextAsync()
    {
        lock (gate)
        {
            var queue = handedBack.Count > 0 ? handedBack
                : urgent.Count > 0 && ordinary.Count < LongestBacklog ? urgent : ordinary;
            if (failure is null && queue.TryDequeue(out var item))
            {
                busy++;
                AddWorkers();
                return Task.FromResult<WorkItem?>(item);
            }
            var worker = new TaskCompletionSource<WorkItem?>(TaskCreationOptions.RunContinuationsAsynchronously);
            idle.Enqueue(worker);
            while (busy == 0 && idle.TryDequeue(out var dismissed))
                dismissed.SetResult(null);
            return worker.Task;
        }
    }
}
