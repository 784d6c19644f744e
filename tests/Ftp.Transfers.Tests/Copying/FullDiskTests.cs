using Ftp.Transfers.Tests.Support;

namespace Ftp.Transfers.Tests.Copying;

public sealed class FullDiskTests
{
    private static readonly byte[] Content = Noise.Bytes(600_000);

    [Test]
    public async Task The_file_that_would_be_replaced_is_unharmed_until_there_is_room(
        [Values(1, 2)] int connections, [Values(0, 100_000, 599_999)] int room, [Values] bool failsLate)
    {
        var server = Holding("file");
        var disk = new SmallDisk { Room = room, FailsLate = failsLate };
        disk.AddFile("/file", "old");
        Func<TransferJob, Task> download =
            job => job.CopyAsync(new CopyRequest("file", "/file") { Segments = connections }, default);

        var failures = await FailuresAsync(server, disk, download);
        Assert.That(failures, Is.EqualTo(new[] { "/file: No space left on device" }));
        Assert.That(disk.File.ReadAllText("/file"), Is.EqualTo("old"));

        disk.Room = long.MaxValue;
        Assert.That(await FailuresAsync(server, disk, download), Is.Empty);
        Assert.That(disk.File.ReadAllBytes("/file").SequenceEqual(Content));
    }

    [Test]
    public async Task Collect_deletes_nothing_that_is_not_on_the_disk([Values] bool failsLate)
    {
        var server = Holding("a", "b");
        var disk = new SmallDisk { Room = 1000, FailsLate = failsLate };

        var failures = await FailuresAsync(server, disk, job => job.CollectAsync("*"));

        Assert.That(failures, Is.EqualTo(new[] { "a: No space left on device" }));
        Assert.That(server.GetFiles().Keys, Is.EqualTo(new[] { "a", "b" }));
        Assert.That(disk.File.Exists("a"), Is.False);
    }

    [Test]
    public async Task A_mirror_stops_at_the_first_such_failure_and_deletes_nothing()
    {
        var server = Holding("a", "b");
        var disk = new SmallDisk { Room = 1000 };
        disk.AddFile("/copy/extra", "mine");

        var failures = await FailuresAsync(server, disk, job => job.MirrorAsync(".", "/copy", new() { Delete = true }));

        Assert.That(failures, Is.EqualTo(new[] { "/copy/a: No space left on device" }));
        Assert.That(disk.File.ReadAllText("/copy/extra"), Is.EqualTo("mine"));
    }

    private static MemoryStore Holding(params string[] names)
    {
        var store = new MemoryStore();
        Array.ForEach(names, name => store.SetFile(name, Content));
        return store;
    }

    private static async Task<string[]> FailuresAsync(MemoryStore server, SmallDisk disk, Func<TransferJob, Task> work)
    {
        var witness = new Witness();
        await witness.RunAsync(server, new LocalStore("/", disk), work, witness.Options with { Connections = 1 });
        return [.. witness.Failures];
    }
}
