using CsCheck;
using Ftp.Terminal.Progress;

namespace Ftp.Terminal.Tests;

internal sealed class ProgressLineTests
{
    private const long MiB = 1 << 20;
    private static readonly ProgressState Half = new("disk.iso", 50 * MiB, 100 * MiB);
    private static readonly Pace Steady = new(TimeSpan.FromSeconds(25), 2 * MiB);

    [TestCase(70, "disk.iso  50% [==========>         ]  50.00 MiB   2.00 MiB/s 00:25 ETA")]
    [TestCase(50, "disk.iso  50%  50.00 MiB   2.00 MiB/s 00:25 ETA")]
    [TestCase(40, "disk.iso  50%  50.00 MiB 00:25 ETA")]
    [TestCase(25, "disk.iso  50% 00:25 ETA")]
    [TestCase(15, " 50% 00:25 ETA")]
    [TestCase(5, " 50%")]
    [TestCase(3, "")]
    public void The_least_useful_parts_give_way_first(int width, string line) =>
        Assert.That(ProgressLine.Format(Half, Steady, width), Is.EqualTo(line));

    [Test]
    public void An_unknown_total_shows_the_time_so_far() =>
        Assert.That(ProgressLine.Format(Half with { Total = null }, Steady, 79),
            Is.EqualTo("disk.iso  50.00 MiB   2.00 MiB/s     00:25"));

    [Test]
    public void A_stall_replaces_the_time_left() =>
        Assert.That(ProgressLine.Format(Half, Steady with { Idle = TimeSpan.FromSeconds(5) }, 79),
            Does.EndWith(" 0 B/s   stalled"));

    [Test]
    public void No_rate_gives_no_guess() =>
        Assert.That(ProgressLine.Format(Half, Steady with { Rate = 0 }, 79), Does.EndWith("--:-- ETA"));

    [Test]
    public void A_job_counts_its_files() =>
        Assert.That(ProgressLine.Format(Half with { FilesDone = 3, FilesTotal = 12 }, Steady, 79),
            Does.StartWith("disk.iso  3/12 files  50% [="));

    [TestCase(29, 100, " 29%")]
    [TestCase(long.MaxValue - 1, long.MaxValue, " 99%")]
    [TestCase(200, 100, "100%")]
    [TestCase(0, 0, "100%")]
    public void Only_the_end_is_100_percent(long bytes, long total, string percent) =>
        Assert.That(ProgressLine.Format(new("", bytes, total), Steady, 4), Is.EqualTo(percent));

    [Test]
    public void A_long_label_keeps_its_end_and_leaves_room_for_the_bar() =>
        Assert.That(ProgressLine.Format(Half with { Label = new string('d', 90) + "/disk.iso" }, Steady, 79),
            Does.Match(@"^\.\.\.d+/disk\.iso  50% \[=+> +\]"));

    [Test]
    public void The_line_always_fits_and_is_safe_to_show()
    {
        var states = Gen.Select(Typing.AwkwardText, Gen.Long[0, long.MaxValue], Gen.Long.Nullable(),
            Gen.Int[0, 9999].Nullable(), Gen.Int[0, 9999].Nullable(),
            (label, bytes, total, done, files) => new ProgressState(label, bytes, total, 0, done, files));
        var paces = Gen.Select(Gen.Int[0, 999_999], Gen.Double[0, 1e12], Gen.Int[0, 9], Gen.Bool,
            (time, rate, idle, ended) => new Pace(TimeSpan.FromSeconds(time), rate, TimeSpan.FromSeconds(idle), ended));
        Gen.Select(states, paces, Gen.Int[0, 200]).ForAll(input =>
        {
            var (state, pace, width) = input;
            var line = ProgressLine.Format(state, pace, width);
            Assert.That(TextWidth.Of(line), Is.AtMost(width));
            Assert.That(line.Where(char.IsControl), Is.Empty);
        }, cases: 2000);
    }
}
