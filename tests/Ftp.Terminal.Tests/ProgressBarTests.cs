namespace Ftp.Terminal.Tests;

internal sealed class ProgressBarTests
{
    private readonly List<string> written = [];
    private ManualClock clock = new();
    private ProgressState state = new("", 0, null);

    [SetUp]
    public void Reset()
    {
        written.Clear();
        (clock, state) = (new(), new("file", 5000, 10_000, StartBytes: 5000));
    }

    [Test]
    public void The_rate_leaves_out_what_was_there_and_follows_a_change()
    {
        using var bar = Start();
        Run(seconds: 10, bytesPerSecond: 100);
        Assert.That(written[^1], Does.Contain(" 100 B/s 00:40 ETA"));
        Run(seconds: 10, bytesPerSecond: 200);
        Assert.That(written[^1], Does.Contain(" 200 B/s 00:10 ETA"));
    }

    [Test]
    public void A_stall_is_shown_until_bytes_come_again()
    {
        using var bar = Start();
        Run(seconds: 6, bytesPerSecond: 0);
        Assert.That(written[^1], Does.Contain("stalled"));
        Run(seconds: 1, bytesPerSecond: 100);
        Assert.That(written[^1], Does.Contain("ETA"));
    }

    [Test]
    public void Other_output_finds_the_line_cleared()
    {
        using var bar = Start();
        Run(seconds: 1, bytesPerSecond: 100);
        bar.Above(() => written.Add("one\n"));
        bar.Above(() => written.Add("two\n"));
        Run(seconds: 1, bytesPerSecond: 100);
        Assert.That(written[1..4], Is.EqualTo(new[] { "\r\e[K", "one\n", "two\n" }));
        Assert.That(written[4], Does.StartWith("\rfile"));
    }

    [Test]
    public void The_last_line_shows_the_average_and_nothing_follows_it()
    {
        using (Start())
        {
            Run(seconds: 5, bytesPerSecond: 1000);
            Run(seconds: 5, bytesPerSecond: 0);
        }
        Run(seconds: 1, bytesPerSecond: 0);
        Assert.That(written[^1], Does.Contain("100%").And.EndWith(" 500 B/s     00:10\e[J\n"));
    }

    [Test]
    public void A_bar_that_is_not_kept_is_erased()
    {
        using (Start(keep: false))
            Run(seconds: 1, bytesPerSecond: 100);
        Assert.That(written[^1], Is.EqualTo("\r\e[K"));
    }

    private ProgressBar Start(bool keep = true) => new(new UserTerminal(), written.Add, () => state, clock, keep);

    private void Run(int seconds, int bytesPerSecond)
    {
        for (var i = 0; i < seconds; i++)
        {
            state = state with { Bytes = state.Bytes + bytesPerSecond };
            clock.PassOneSecond();
        }
    }

    private sealed class ManualClock : TimeProvider
    {
        private long seconds;
        private TimerCallback? tick;

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => seconds;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            tick = callback;
            return System.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }

        public void PassOneSecond()
        {
            seconds++;
            tick?.Invoke(null);
        }
    }
}
