using CsCheck;

namespace Ftp.Transfers.Tests.Stores;

public sealed class FileTimesTests
{
    private const int Day = 24 * 60 * 60;

    private static readonly Gen<DateTimeOffset> Times = Gen.OneOf(Gen.Long[0, 200_000], Gen.Long[0, 3000L * Day])
        .Select(milliseconds => MemoryTree.Past.AddMilliseconds(milliseconds));

    private static readonly Gen<TimePrecision> Precisions = Gen.Enum<TimePrecision>();

    private static readonly Gen<TimeSpan> Zones = Gen.Int[-48, 56].Select(count => TimeSpan.FromMinutes(15 * count));

    [Test]
    public void However_a_time_is_listed_it_is_the_same_as_itself() =>
        Gen.Select(Times, Precisions, Precisions, Zones).ForAll(sample =>
        {
            var (time, one, other, zone) = sample;
            var shown = Listed(time + zone, one) with { IsWallClock = true };
            Assert.That(FileTimes.Compare(shown, zone, Listed(time, other), null), Is.EqualTo(TimeOrder.Same));
        });

    [Test]
    public void An_order_that_is_told_is_the_true_one_from_both_sides() =>
        Gen.Select(Times, Times, Precisions, Precisions).ForAll(sample =>
        {
            var (first, second) = (Listed(sample.Item1, sample.Item3), Listed(sample.Item2, sample.Item4));
            Assert.That(Sign(first, second), Is.Zero.Or.EqualTo(sample.Item1.CompareTo(sample.Item2)));
            Assert.That(Sign(second, first), Is.EqualTo(-Sign(first, second)));
        });

    [Test]
    public void A_difference_as_long_as_the_precision_is_seen() => Gen.Select(Times, Precisions).ForAll(sample =>
    {
        var (time, precision) = sample;
        var later = Listed(time.AddSeconds(Seconds(precision)), TimePrecision.Second);
        Assert.That(Sign(later, Listed(time, precision)), Is.EqualTo(1));
    });

    [Test]
    public void An_unknown_time_has_no_order() => Assert.That(
        Sign(new FileEntry("a", EntryKind.File), Listed(MemoryTree.Past, TimePrecision.Day)),
        Is.Null);

    [Test]
    public void A_zone_changes_neither_a_time_in_UTC_nor_one_at_the_end_of_the_calendar() => Zones.ForAll(zone =>
    {
        var utc = Listed(MemoryTree.Past, TimePrecision.Minute);
        var first = utc with { Modified = DateTimeOffset.MinValue, IsWallClock = true };
        FileEntry[] entries = [utc, first, first with { Modified = DateTimeOffset.MaxValue }];
        Assert.That(entries.Select(entry => entry.InUtc(zone)), Is.EqualTo(entries));
    });

    [Test]
    public void An_unknown_zone_never_gives_the_wrong_order() => Gen.Select(Times, Times, Zones).ForAll(sample =>
    {
        var (remote, local, zone) = sample;
        var shown = Listed(remote + zone, TimePrecision.Second) with { IsWallClock = true };
        Assert.That(
            Sign(shown, Listed(local, TimePrecision.Second)), Is.Null.Or.Zero.Or.EqualTo(remote.CompareTo(local)));
    });

    private static int? Sign(FileEntry first, FileEntry second) => FileTimes.Compare(first, null, second, null) switch
    {
        TimeOrder.Same => 0,
        TimeOrder.Newer => 1,
        TimeOrder.Older => -1,
        _ => null,
    };

    private static int Seconds(TimePrecision precision) =>
        precision == TimePrecision.Day ? Day : precision == TimePrecision.Minute ? 60 : 1;

    private static FileEntry Listed(DateTimeOffset time, TimePrecision precision) => new("a", EntryKind.File)
    {
        Modified = time.AddTicks(-(time.UtcTicks % (Seconds(precision) * TimeSpan.TicksPerSecond))),
        Precision = precision,
    };
}
