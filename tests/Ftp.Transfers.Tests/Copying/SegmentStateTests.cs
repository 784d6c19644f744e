using CsCheck;
using Ftp.Transfers.Copying;

namespace Ftp.Transfers.Tests.Copying;

public sealed class SegmentStateTests
{
    // As version 1 writes it. Such files are on users' disks, so this must always open.
    private static readonly string[] VersionOne =
        ["ftp-pget 1", "source 3000 1600000000", "missing 1000 1000", "missing 1500 2000", "missing 2000 3000", "end"];

    private static readonly FileEntry Source =
        new("f") { Size = 3000, Modified = DateTimeOffset.FromUnixTimeSeconds(1_600_000_000) };

    private static readonly Gen<SegmentState> Fresh = Gen.Select(
        Gen.OneOf(Gen.Long[0, 100], Gen.Long[0, long.MaxValue]), Gen.Int[1, 64],
        (size, count) => SegmentState.Fresh(Source with { Size = size }, count));

    [Test]
    public void Version_one_opens() => Assert.That(
        Stretches(SegmentState.Parse(VersionOne, Source)!),
        Is.EqualTo(new (long, long)[] { (1000, 1000), (1500, 2000), (2000, 3000) }));

    [Test]
    public void Another_version_of_the_format_or_of_the_file_is_not_built_on()
    {
        Assert.That(SegmentState.Parse(["ftp-pget 2", .. VersionOne[1..]], Source), Is.Null);
        Assert.That(SegmentState.Parse(VersionOne, Source with { Size = 3001 }), Is.Null);
        Assert.That(SegmentState.Parse(VersionOne, Source with { Modified = DateTimeOffset.UnixEpoch }), Is.Null);
    }

    [Test]
    public void Fresh_segments_cover_the_file_exactly() => Fresh.ForAll(state => Assert.That(
        state.Segments.Select(segment => segment.Next).Append(state.Source.Size!.Value),
        Is.EqualTo(state.Segments.Select(segment => segment.End).Prepend(0))));

    [Test]
    public void Any_progress_is_read_back() => Gen.Select(Fresh, Gen.Int).ForAll(sample =>
    {
        var (state, random) = (sample.Item1, new Random(sample.Item2));
        foreach (var segment in state.Segments)
            segment.Next = random.NextInt64(segment.Next, segment.End);
        Assert.That(Stretches(SegmentState.Parse(state.Lines(), state.Source)!), Is.EqualTo(Stretches(state)));
    });

    [Test]
    public void A_text_that_is_cut_anywhere_is_refused()
    {
        var text = string.Join('\n', VersionOne);
        var cut = Enumerable.Range(0, text.Length).Select(length => text[..length].Split('\n'));
        Assert.That(cut.Select(lines => SegmentState.Parse(lines, Source)), Has.All.Null);
    }

    [Test]
    public void Damage_never_yields_stretches_that_overlap_or_leave_the_file() => Gen.Select(
        Gen.Int[0, VersionOne.Length - 1],
        Gen.OneOf(
            Gen.Byte.Array[0, 40].Select(bytes => System.Text.Encoding.UTF8.GetString(bytes)),
            Gen.Select(Gen.Int[-500, 3500], Gen.Int[-500, 3500], (next, end) => $"missing {next} {end}")))
        .ForAll(damage =>
        {
            string[] lines = [.. VersionOne];
            lines[damage.Item1] = damage.Item2;
            var segments = SegmentState.Parse(lines, Source)?.Segments ?? [];
            var edges = segments.SelectMany(segment => new[] { segment.Next, segment.End });
            Assert.That(edges.Prepend(0).Append(3000), Is.Ordered);
        });

    private static IEnumerable<(long, long)> Stretches(SegmentState state) =>
        state.Segments.Select(segment => (segment.Next, segment.End));
}
