using Ftp.Platform.Files;
using Ftp.Transfers.Files;

namespace Ftp.Transfers.Tests.Files;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class FileSinkTests : IDisposable
{
    private static readonly FileStamp Source = new(90_000, DateTimeOffset.FromUnixTimeSeconds(1_600_000_000));
    private static readonly byte[] Start = Noise.Bytes(50_000);

    private readonly Scratch folder = new();

    // The first is as version 1 writes it. Such parts are on users' disks, so it must always be built on.
    [TestCase("1 90000 1600000000", 50_000)]
    [TestCase("1 90000 1599999999", 0)]
    [TestCase("1 90001 1600000000", 0)]
    [TestCase("2 90000 1600000000", 0)]
    public void A_part_is_built_on_if_its_mark_names_this_version_of_the_file(string mark, long held)
    {
        NativeFiles.SetAttribute(folder.Write("file.ftp-part", Start), "user.ftp.source", mark);
        using var sink = NewSink();

        sink.TryAdoptPart(Source);

        Assert.That(sink.Held, Is.EqualTo(held));
    }

    [TestCase(0, 50_000)]
    [TestCase(-1, 0)]
    public void A_part_without_a_mark_is_built_on_unless_the_file_is_newer(int seconds, long held)
    {
        folder.Write("file.ftp-part", Start, Source.Modified!.Value.AddSeconds(seconds));
        using var sink = NewSink();

        sink.TryAdoptPart(Source);

        Assert.That(sink.Held, Is.EqualTo(held));
    }

    [Test]
    public async Task A_part_is_marked_and_the_whole_file_is_not()
    {
        using var sink = NewSink();
        sink.Describe(Source);
        await sink.WriteAsync(Start);
        Assert.That(MarkOf("file.ftp-part"), Is.EqualTo("1 90000 1600000000"));

        sink.Commit(modified: null);

        Assert.That(MarkOf("file"), Is.Null);
    }

    [Test]
    public async Task Reading_the_part_for_a_checksum_does_not_lose_the_place()
    {
        using var sink = NewSink();
        await sink.WriteAsync(Start);

        sink.Contents().ReadByte();

        Assert.That(sink.Held, Is.EqualTo(Start.Length));
        Assert.That(sink.BeginResuming(), Is.EqualTo(Start.Length - (32 * 1024)));
    }

    [Test]
    public async Task A_second_download_leaves_the_part_of_the_first_alone()
    {
        using var first = NewSink();
        await first.WriteAsync(Start);
        using (var second = NewSink())
            Assert.That(() => second.Commit(null), Throws.InstanceOf<Failure>().With.Message.Contain("another"));

        first.Commit(modified: null);
        first.Dispose();

        Assert.That(folder.Read("file").SequenceEqual(Start));
    }

    public void Dispose() => folder.Dispose();

    private FileSink NewSink() =>
        new(new System.IO.Abstractions.FileSystem(), folder.PathOf("file"), mustWriteInPlace: false);

    private string? MarkOf(string name) => NativeFiles.GetAttribute(folder.PathOf(name), "user.ftp.source");
}
