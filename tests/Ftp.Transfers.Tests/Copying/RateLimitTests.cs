namespace Ftp.Transfers.Tests.Copying;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public class RateLimitTests
{
    private readonly StoppedClock clock = new();

    [Test]
    public void Transfers_that_share_a_limit_queue_behind_each_other()
    {
        var limit = new RateLimit(clock) { BytesPerSecond = 1000 };

        for (var transfer = 0; transfer < 3; transfer++)
            _ = limit.PayAsync(500, CancellationToken.None);

        Assert.That(clock.Waits, Is.EqualTo([500, 1000, 1500]));
    }

    [Test]
    public void A_long_pause_earns_no_burst()
    {
        var limit = new RateLimit(clock) { BytesPerSecond = 1000 };
        clock.Seconds += 60;

        _ = limit.PayAsync(1000, CancellationToken.None);

        Assert.That(clock.Waits, Is.EqualTo([950]));
    }

    [TestCase(0, 4096)]
    [TestCase(1, 1)]
    [TestCase(20_000, 1000)]
    [TestCase(long.MaxValue, 4096)]
    public void A_step_is_a_twentieth_of_the_limit(long rate, int step) =>
        Assert.That(new RateLimit { BytesPerSecond = rate }.Step(4096), Is.EqualTo(step));

    private sealed class StoppedClock : TimeProvider
    {
        public long Seconds { get; set; }

        /// <summary>In milliseconds.</summary>
        public List<int> Waits { get; } = [];

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            Waits.Add((int)dueTime.TotalMilliseconds);
            return base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, period);
        }
    }
}
