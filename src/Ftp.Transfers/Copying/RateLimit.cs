namespace Ftp.Transfers;

/// <summary>A speed limit that any number of transfers share. It may be changed while they run.</summary>
/// <param name="clock">Measures and waits.</param>
public sealed class RateLimit(TimeProvider clock)
{
    private const int StepsPerSecond = 20;

    private readonly Lock turn = new();
    private readonly long origin = clock.GetTimestamp();
    private TimeSpan paidUntil;

    /// <summary>A limit by the system's clock.</summary>
    public RateLimit() : this(TimeProvider.System)
    {
    }

    /// <summary>0 is no limit.</summary>
    public long BytesPerSecond { get; set; }

    /// <summary>How much to move at once, so that the flow is smooth.</summary>
    internal int Step(int wanted) =>
        BytesPerSecond is > 0 and var rate ? (int)Math.Clamp(rate / StepsPerSecond, 1, Math.Max(1, wanted)) : wanted;

    /// <summary>Waits for as long as these bytes take at the limit, after those that others have moved.</summary>
    internal Task PayAsync(int bytes, CancellationToken cancel)
    {
        if (BytesPerSecond is not (> 0 and var rate))
            return Task.CompletedTask;
        lock (turn)
        {
            // A pause earns one step of credit at most, which makes up for timers that fire late.
            var now = clock.GetElapsedTime(origin);
            var earliest = now - TimeSpan.FromSeconds(1.0 / StepsPerSecond);
            paidUntil = (paidUntil > earliest ? paidUntil : earliest) + TimeSpan.FromSeconds((double)bytes / rate);
            return paidUntil > now ? Task.Delay(paidUntil - now, clock, cancel) : Task.CompletedTask;
        }
    }
}
