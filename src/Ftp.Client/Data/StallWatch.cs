namespace Ftp.Data;

/// <summary>
/// Calls back when a count has stood still for too long while the network was being waited for. Time spent on the
/// local side, in a pager or a slow pipe, is no stall.
/// </summary>
internal sealed class StallWatch : IDisposable
{
    private const int LooksPerTimeout = 8;

    private readonly Timer timer;
    private long last = -1;
    private int stillLooks;

    public StallWatch(TimeSpan timeout, Func<long> count, Action stalled)
    {
        var period = timeout > TimeSpan.Zero ? timeout / LooksPerTimeout : Timeout.InfiniteTimeSpan;
        timer = new Timer(_ =>
        {
            var now = count();
            stillLooks = now == last && !IsPaused ? stillLooks + 1 : 0;
            last = now;
            if (stillLooks == LooksPerTimeout)
            {
                HasStalled = true;
                stalled();
            }
        }, null, period, period);
    }

    public bool IsPaused { get; set; }

    public bool HasStalled { get; private set; }

    public void Dispose() => timer.Dispose();
}
