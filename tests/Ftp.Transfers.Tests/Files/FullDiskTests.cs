using System.Collections.Concurrent;
using Ftp.Connecting;
using Ftp.Transfers.Batches;
using Ftp.Transfers.DropFolders;
using Ftp.Transfers.Files;
using Ftp.Transfers.Mirrors;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trust;

namespace Ftp.Transfers.Tests.Files;

public sealed class FullDiskTests
{
    private static readonly byte[] Content = Noise.Bytes(600_000);

    private delegate Task Work(Batch batch, Session session, MoveSettings settings);

    [Test]
    public async Task The_file_that_would_be_replaced_is_unharmed_until_there_is_room(
        [Values(1, 2)] int connections, [Values(0, 100_000, 599_999)] int room, [Values] bool failsLate)
    {
        await using var server = Script.Greets().With("file", Content).Start();
        var disk = new SmallDisk { Room = room, FailsLate = failsLate };
        disk.AddFile("/file", "old");
        Work download = (batch, _, settings) =>
        {
            batch.Add(new SegmentedDownload(settings, "/file", "file", connections));
            return batch.RunAsync(default);
        };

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
        await using var server = Script.Greets().With("a", Content).With("b", Content).Start();
        var disk = new SmallDisk { Room = 1000, FailsLate = failsLate };

        var failures = await FailuresAsync(server, disk, (batch, session, settings) =>
            new Collector(batch, settings, new CollectOptions(), _ => { }).RunAsync(session, "*", default));

        Assert.That(failures, Is.EqualTo(new[] { "a: No space left on device" }));
        Assert.That(server.Files.Snapshot().Keys, Is.EqualTo(new[] { "a", "b" }));
        Assert.That(disk.File.Exists("a"), Is.False);
    }

    [Test]
    public async Task A_mirror_stops_at_the_first_such_failure_and_deletes_nothing()
    {
        await using var server = Script.Greets().With("a", Content).With("b", Content).Start();
        var disk = new SmallDisk { Room = 1000 };
        disk.AddFile("/copy/extra", "mine");

        var failures = await FailuresAsync(server, disk, (batch, session, settings) =>
            new Mirror(batch, settings, new MirrorOptions { Delete = true }, (_, _, _) => { })
                .RunAsync(session, "/copy", ".", default));

        Assert.That(failures, Is.EqualTo(new[] { "/copy/a: No space left on device" }));
        Assert.That(disk.File.ReadAllText("/copy/extra"), Is.EqualTo("mine"));
    }

    private static async Task<string[]> FailuresAsync(ScriptedServer server, SmallDisk disk, Work work)
    {
        var judge = new CertificateJudge(server.Host, server.Port, new TlsPolicy(), new KnownCertificates(disk, null));
        await using var session = new Session(server.Host, server.Port, judge, () => new SessionSettings());
        await session.LoginAsync(new Login(server.User, server.Password), default);
        var witness = new Witness();
        await work(new Batch(session, Parallelism.None, witness), session, new MoveSettings(disk));
        return [.. witness.Failures];
    }

    private sealed class Witness : IBatchWatcher, IMoveWatcher
    {
        public ConcurrentQueue<string> Failures { get; } = [];

        public IMoveWatcher Queued(FileMove move) => this;

        public void Failed(Exception failure) => Failures.Enqueue(failure.Message);

        public void Ended(MoveOutcome outcome)
        {
            if (outcome.Failure is { } failure)
                Failed(failure);
        }

        public void Started() { }

        public void Heard(FtpReply reply) { }

        public void Sized(long? total, long start) { }

        public void Reached(long position) { }

        public void Warn(string message) { }
    }
}
