namespace Ftp.Data;

/// <summary>
/// Calls back when a count has stood still for too long while the network was being waited for. Time spent on the
/// local side, in a pager or a slow pipe, is no stall.
/// </summary>
internal sealed class StallWatch(TimeSpan timeout, Func<long> count, Action stalled) : IDisposable
{
    private const int LooksPerTimeout = 8;

    private Timer? timer;
    private long last = -1;
    private int stillLooks;

    public bool IsPaused { get; set; }

    public bool HasStalled { get; private set; }

    /// <summary>Starts to watch, unless it has.</summary>
    public void Start()
    {
        if (timeout > TimeSpan.Zero)
            timer ??= new Timer(_ => Look(), null, timeout / LooksPerTimeout, timeout / LooksPerTimeout);
    }

    public void Dispose() => timer?.Dispose();

    private void Look()
    {
        var now = count();
        stillLooks = now == last && !IsPaused ? stillLooks + 1 : 0;
        last = now;
        if (stillLooks == LooksPerTimeout)
        {
            HasStalled = true;
            stalled();
        }
    }
}
