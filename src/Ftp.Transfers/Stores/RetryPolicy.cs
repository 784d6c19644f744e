namespace Ftp.Transfers;

/// <summary>When work is tried again after a transient failure.</summary>
public sealed record RetryPolicy
{
    private static readonly TimeSpan FirstDelay = TimeSpan.FromSeconds(0.5), LongestDelay = TimeSpan.FromSeconds(30);

    /// <summary>How often to try again without getting any further.</summary>
    public int Retries { get; init; } = 3;

    /// <summary>A fixed delay. Without one, the first retry is immediate and the delay then doubles.</summary>
    public TimeSpan? Delay { get; init; }

    /// <summary>The clock for delays, and for the age of files.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Receives each failure that is about to be retried, and the delay before that.</summary>
    public Action<StoreException, TimeSpan>? OnRetry { get; init; }

    /// <summary>Runs work that can safely be run again.</summary>
    public Task<T> RunAsync<T>(Func<Task<T>> work, CancellationToken cancel) =>
        RunAsync(_ => work(), () => 0, cancel);

    /// <summary>Runs a change at most once.</summary>
    /// <param name="change">Makes one attempt.</param>
    /// <param name="what">Names it in a message, as in "deleting a.txt".</param>
    /// <param name="hasHappened">Looks, after a lost answer. Without it, a lost answer is a failure.</param>
    /// <param name="cancel">Ends a delay.</param>
    /// <returns>The change's result, or the default if its answer was lost.</returns>
    public async Task<T?> RunOnceAsync<T>(
        Func<Task<T>> change, string what, Func<Task<bool>>? hasHappened, CancellationToken cancel)
    {
        var isInDoubt = false;
        try
        {
            return await RunAsync<T?>(async () =>
            {
                try
                {
                    if (isInDoubt && await hasHappened!())
                        return default;
                }
                catch (StoreException failure)
                {
                    // Looking has used up its own retries.
                    throw InDoubt(failure);
                }
                isInDoubt = false;
                try
                {
                    return await change();
                }
                catch (StoreException failure) when (failure.MayHaveHappened)
                {
                    isInDoubt = true;
                    throw hasHappened is null ? InDoubt(failure) : failure;
                }
            }, cancel);
        }
        catch (StoreException failure) when (isInDoubt && failure.IsTransient)
        {
            throw InDoubt(failure);
        }

        // Neither transient nor fatal, so that no other connection sends the change again.
        StoreException InDoubt(StoreException lost) =>
            new(lost.Kind, $"{lost.Message}; {what} may or may not have happened", lost) { IsTransient = false };
    }

    /// <summary>Runs work that goes on from where it failed. Only attempts that get no further count.</summary>
    /// <param name="work">Receives the failure of the attempt before, or null at first.</param>
    /// <param name="position">How far the work has got, in any unit.</param>
    /// <param name="cancel">Ends a delay.</param>
    internal async Task<T> RunAsync<T>(
        Func<StoreException?, Task<T>> work, Func<long> position, CancellationToken cancel)
    {
        StoreException? previous = null;
        long furthest = 0;
        var failures = 0;
        var timeouts = 0;
        while (true)
        {
            try
            {
                return await work(previous);
            }
            catch (StoreException failure) when (failure.IsTransient)
            {
                if (position() > furthest)
                    (furthest, failures, timeouts) = (position(), 0, 0);
                // Each costs a whole timeout, and whoever set one wants an answer in about that time.
                if (failure.TimedOut)
                    timeouts++;
                if (++failures > Retries || (timeouts > 1 && Delay is null))
                    throw;
                previous = failure;
            }
            var delay = Delay ?? Backoff(failures);
            OnRetry?.Invoke(previous, delay);
            await Task.Delay(delay, Clock, cancel);
        }
    }

    private static TimeSpan Backoff(int failures)
    {
        var doubled = failures < 2 ? TimeSpan.Zero : FirstDelay * Math.Pow(2, Math.Min(failures - 2, 10));
        return doubled < LongestDelay ? doubled : LongestDelay;
    }
}
