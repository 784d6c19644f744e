using CsCheck;
using Ftp.Transfers.Trees;

namespace Ftp.Transfers.Tests.Trees;

public sealed class FileTimesTests
{
    private const int Day = 24 * 60 * 60;

    private static readonly Gen<DateTimeOffset> Times = Gen.OneOf(Gen.Long[0, 200_000], Gen.Long[0, 3000L * Day])
        .Select(milliseconds => MemoryTree.Past.AddMilliseconds(milliseconds));

    private static readonly Gen<FtpTimePrecision> Precisions = Gen.Enum<FtpTimePrecision>();

    private static readonly Gen<TimeSpan> Zones = Gen.Int[-48, 56].Select(count => TimeSpan.FromMinutes(15 * count));

    [Test]
    public void However_a_time_is_listed_it_is_the_same_as_itself() =>
        Gen.Select(Times, Precisions, Precisions, Zones).ForAll(sample =>
        {
            var (time, one, other, zone) = sample;
            var shown = Listed(time + zone, one) with { IsServerLocalTime = true };
            Assert.That(FileTimes.Compare(FileTimes.InZone(shown, zone), Listed(time, other)), Is.Zero);
        });

    [Test]
    public void An_order_that_is_told_is_the_true_one_from_both_sides() =>
        Gen.Select(Times, Times, Precisions, Precisions).ForAll(sample =>
        {
            var (first, second) = (Listed(sample.Item1, sample.Item3), Listed(sample.Item2, sample.Item4));
            Assert.That(FileTimes.Compare(first, second), Is.Zero.Or.EqualTo(sample.Item1.CompareTo(sample.Item2)));
            Assert.That(FileTimes.Compare(second, first), Is.EqualTo(-FileTimes.Compare(first, second)));
        });

    [Test]
    public void A_difference_as_long_as_the_precision_is_seen() => Gen.Select(Times, Precisions).ForAll(sample =>
    {
        var (time, precision) = sample;
        var later = Listed(time.AddSeconds(Seconds(precision)), FtpTimePrecision.Second);
        Assert.That(FileTimes.Compare(later, Listed(time, precision)), Is.EqualTo(1));
    });

    [Test]
    public void An_unknown_time_has_no_order() => Assert.That(
        FileTimes.Compare(new FtpEntry("a", FtpEntryKind.File), Listed(MemoryTree.Past, FtpTimePrecision.Day)),
        Is.Null);

    [Test]
    public void A_zone_changes_neither_a_time_in_UTC_nor_one_at_the_end_of_the_calendar() => Zones.ForAll(zone =>
    {
        var utc = Listed(MemoryTree.Past, FtpTimePrecision.Minute);
        var first = utc with { Modified = DateTimeOffset.MinValue, IsServerLocalTime = true };
        FtpEntry[] entries = [utc, first, first with { Modified = DateTimeOffset.MaxValue }];
        Assert.That(entries.Select(entry => FileTimes.InZone(entry, zone)), Is.EqualTo(entries));
    });

    private static int Seconds(FtpTimePrecision precision) =>
        precision == FtpTimePrecision.Day ? Day : precision == FtpTimePrecision.Minute ? 60 : 1;

    private static FtpEntry Listed(DateTimeOffset time, FtpTimePrecision precision) => new("a", FtpEntryKind.File)
    {
        Modified = time.AddTicks(-(time.UtcTicks % (Seconds(precision) * TimeSpan.TicksPerSecond))),
        Precision = precision,
    };
}
