namespace Ftp.Transfers.Scheduling;

/// <summary>What the parts of one job share: its workers, its counts, and what it has learnt.</summary>
internal sealed class JobContext
{
    private const int MostKeptFailures = 100;

    private readonly Lock gate = new();
    private readonly List<StoreException> failures = [];
    private readonly HashSet<string> warnings = [];
    private readonly Dictionary<IFileStore, Task> clockMeasurements = [];
    private Task<bool>? canStage;
    private int files, totalFiles, failureCount;
    private long bytes, totalBytes, transferred;

    public JobContext(IFileStore source, IFileStore target, TransferOptions options)
    {
        Options = options;
        // One instance cannot read and write at the same time.
        OwnClone = source == target ? target.Clone() : null;
        Stores = new StorePair(source.WithRetries(options.Retry), (OwnClone ?? target).WithRetries(options.Retry));
        Pool = new ConnectionPool(Stores, options.Connections);
    }

    public TransferOptions Options { get; }

    public StorePair Stores { get; }

    public IFileStore? OwnClone { get; }

    public ConnectionPool Pool { get; }

    public CommitQueue Commits { get; } = new();

    public TimeProvider Clock => Options.Retry.Clock;

    /// <summary>How many numbered names a unique copy tries.</summary>
    public int MostNamesakes { get; set; } = 99;

    public bool HasStopped { get; private set; }

    public StoreException? LastFailure { get; private set; }

    public JobProgress Progress => new(files, totalFiles, bytes, totalBytes, failureCount)
    {
        Transferred = transferred,
    };

    /// <summary>Whether a failure leaves the other files a chance. One file may be why a connection drops.</summary>
    public static bool IsSurvivable(StoreException failure) => !failure.IsFatal && failure.Kind != StoreError.Security;

    /// <summary>Queues a copy.</summary>
    /// <param name="request">The copy.</param>
    /// <param name="ended">Receives whether it succeeded.</param>
    public void Add(CopyRequest request, Action<bool>? ended = null)
    {
        // The order of the observer, of the commits and of the work must be the same.
        lock (gate)
        {
            if (HasStopped)
                return;
            totalFiles++;
            Pool.Add(new CopyWorkItem(this, request, ended).RunAsync);
        }
    }

    /// <summary>Queues other work. A failure of it is reported, and the job goes on.</summary>
    public void Add(WorkItem work, bool isUrgent = false) =>
        Pool.Add((stores, cancel) => HasStopped ? Task.CompletedTask : TryAsync(() => work(stores, cancel)), isUrgent);

    /// <summary>Runs what is queued. Throws only what ends the whole job.</summary>
    public async Task RunAsync(CancellationToken cancel)
    {
        try
        {
            await Pool.RunAsync(cancel);
        }
        catch
        {
            HasStopped = true;
            throw;
        }
        finally
        {
            await Commits.FlushAsync();
        }
    }

    public async Task<bool> TryAsync(Func<Task> work)
    {
        try
        {
            await work();
            return true;
        }
        catch (StoreException failure) when (IsSurvivable(failure))
        {
            Fail(failure);
            return false;
        }
    }

    public void Fail(StoreException failure)
    {
        Count(failure);
        Options.Observer?.OnFailure(failure);
    }

    /// <summary>Counts a failure that the observer receives in another way.</summary>
    public void Count(StoreException failure)
    {
        Options.Logger.Failed(failure.Message);
        lock (gate)
        {
            LastFailure = failure;
            if (failureCount++ < MostKeptFailures)
                failures.Add(failure);
            // With a full disk here, or without a login, every other file would fail in the same way.
            HasStopped |= Options.StopsAtFailure
                || failure is { Kind: StoreError.Login } or { Kind: StoreError.NoSpace, IsLocal: true };
        }
        if (HasStopped)
            Pool.Clear();
    }

    public void CountCopy(long moved)
    {
        Interlocked.Increment(ref files);
        Interlocked.Add(ref transferred, moved);
    }

    public void CountBytes(long inPlace, long expected)
    {
        Interlocked.Add(ref bytes, inPlace);
        Interlocked.Add(ref totalBytes, expected);
    }

    public void ThrowIfFailed()
    {
        if (failureCount > 0)
            throw new JobFailedException([.. failures], failureCount);
    }

    /// <summary>Says something once in a job.</summary>
    public void Warn(string message)
    {
        lock (gate)
        {
            if (!warnings.Add(message))
                return;
        }
        Options.Logger.Warned(message);
        Options.Observer?.OnWarning(message);
    }

    public void Step(StepKind kind, string path, string? detail = null) => Options.Observer?.OnStep(kind, path, detail);

    /// <summary>Asks once, since an account that may neither rename nor delete would be left with the part.</summary>
    public Task<bool> CanStageAsync(IFileStore target, string temporary, CancellationToken cancel)
    {
        lock (gate)
        {
            return canStage is null or { IsFaulted: true } or { IsCanceled: true }
                ? canStage = Task.Run(() => target.CanRenameAsync(temporary, cancel), cancel)
                : canStage;
        }
    }

    /// <summary>Tries once to learn the zone of the source's clock, or of the target's.</summary>
    public Task MeasureClockAsync(StorePair stores, IFileStore store, string directory, CancellationToken cancel)
    {
        var side = store == stores.Source ? Stores.Source : Stores.Target;
        lock (gate)
        {
            if (!clockMeasurements.TryGetValue(side, out var measuring) || measuring.IsFaulted)
            {
                clockMeasurements[side] = measuring =
                    Task.Run(() => store.MeasureClockAsync(directory, cancel), cancel);
            }

            return measuring;
        }
    }
}
