using Ftp.Transfers.Tests.Support;

namespace Ftp.Transfers.Tests.Copying;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class UploadTests
{
    private static readonly byte[] Content = Noise.Bytes(100_000);
    private static readonly CopyRequest Put = new("f", "f") { Staging = Staging.None, IsDelivery = true };
    private static readonly CopyRequest Atomic = new("f", "f") { Staging = Staging.Required };

    private readonly Witness witness = new();

    [Test]
    public async Task An_inbox_that_takes_the_file_away_gets_it_once([Values] bool leavesEntry)
    {
        var files = new MemoryStore();
        var server = new OddStore(files)
        {
            AfterTransfer = path =>
                leavesEntry ? Run(() => files.SetFile(path, [])) : files.DeleteFileAsync(path, default),
        };

        Assert.That(await witness.CopyAsync(Source(), server, Put));
        Assert.That(server.Log.Count(line => line == "write f"), Is.EqualTo(1));
    }

    [Test]
    public async Task A_server_that_keeps_the_older_file_gets_the_new_one_once([Values(10, 200_000)] int oldSize)
    {
        var files = new MemoryStore();
        files.SetFile("f", new byte[oldSize], MemoryTree.Past);
        var server = new OddStore(files)
        {
            AfterTransfer = path => Run(() => files.SetFile(path, new byte[oldSize], MemoryTree.Past)),
        };

        Assert.That(await witness.CopyAsync(Source(), server, Put));
        Assert.That(server.Log.Count(line => line == "write f"), Is.EqualTo(1));
    }

    [Test]
    public async Task An_upload_that_is_cut_within_a_block_goes_on_from_what_arrived([Values] bool isSourceRemote)
    {
        var (files, cuts) = (new MemoryStore(), new Queue<long>([40_000, long.MaxValue]));
        var server = new OddStore(files)
        {
            ReportsNoProgress = true,
            CutAfter = () => cuts.Count > 1 ? cuts.Dequeue() : cuts.Peek(),
        };

        Assert.That(await witness.CopyAsync(isSourceRemote ? new OddStore(Source()) : Source(), server, Put));
        Assert.That(server.WriteOffsets, Is.EqualTo(new[] { 0, 40_000 }));
        Assert.That(files.GetFiles()["f"], Is.EqualTo(Content));
    }

    [Test]
    public async Task A_stream_that_was_cut_unnoticed_is_not_sent_again_without_its_start()
    {
        var cuts = new Queue<long>([40_000, long.MaxValue]);
        var server = new OddStore(new MemoryStore())
        {
            ReportsNoProgress = true,
            AcceptsSilently = true,
            CutAfter = () => cuts.Count > 1 ? cuts.Dequeue() : cuts.Peek(),
        };
        using var pipe = new MemoryStream(Content);

        var request = Put with { OpenSource = () => new Transfers.Copying.MeteredStream(pipe) };

        Assert.That(await witness.CopyAsync(Source(), server, request), Is.False);
        Assert.That(server.WriteOffsets, Has.Count.EqualTo(1));
    }

    [Test]
    public async Task A_shorter_start_of_our_own_file_is_a_failure([Values] bool canRead)
    {
        var files = new MemoryStore();
        var server = new OddStore(files)
        {
            RefusesReading = !canRead,
            AfterTransfer = path => Run(() => files.SetFile(path, Content[..1000])),
        };

        Assert.That(await witness.CopyAsync(Source(), server, Put), Is.False);
        Assert.That(witness.Failures.Single(), Does.Contain("1000 bytes where 100000 were sent"));
    }

    [Test]
    public async Task A_source_is_not_removed_for_a_copy_that_does_not_show()
    {
        var (source, files) = (Source(), new MemoryStore());
        var server = new OddStore(files) { AfterTransfer = path => files.DeleteFileAsync(path, default) };

        Assert.That(await witness.CopyAsync(source, server, Put with { RemovesSource = true }), Is.False);
        Assert.That(source.GetFiles().Keys, Is.EqualTo(new[] { "f" }));
    }

    [Test]
    public async Task A_cut_upload_goes_on_from_what_arrived()
    {
        var files = new MemoryStore();
        var server = new OddStore(files) { CutAfter = () => 40_000 };

        Assert.That(await witness.CopyAsync(Source(), server, Put));
        Assert.That(files.GetFiles()["f"], Is.EqualTo(Content));
    }

    [Test]
    public async Task A_cut_upload_does_not_go_on_from_an_old_file_that_ends_alike()
    {
        var files = new MemoryStore();
        byte[] old = [(byte)~Content[0], .. Content[1..50_000]];
        files.SetFile("f", old, MemoryTree.Past);
        var cuts = new Queue<long>([60_000]);
        var server = new OddStore(files) { CutAfter = () => cuts.TryDequeue(out var cut) ? cut : long.MaxValue };
        var options = new TransferOptions
        {
            Retry = new()
            {
                OnRetry = (_, _) => files.SetFile("f", old, MemoryTree.Past)
            },
        };

        await witness.RunAsync(Source(), server, job => job.CopyAsync(Put, default), options);

        Assert.That(files.GetFiles()["f"], Is.EqualTo(Content));
    }

    [TestCase(true, 60_000)]
    [TestCase(false, null)]
    public async Task Resuming_needs_a_true_start(bool isStart, int? sent)
    {
        var files = new MemoryStore();
        files.SetFile("f", [isStart ? Content[0] : (byte)~Content[0], .. Content[1..40_000]]);

        await witness.CopyAsync(Source(), files, Put with { Resume = ResumeMode.PartOrFile });

        Assert.That(witness.Results.SingleOrDefault()?.Bytes, Is.EqualTo(sent));
        Assert.That(files.GetFiles()["f"], Has.Length.EqualTo(isStart ? 100_000 : 40_000));
    }

    [Test]
    public async Task A_source_that_is_rewritten_meanwhile_is_sent_again_before_the_rename()
    {
        var (source, files, newer) = (Source(), new MemoryStore(), Content.Reverse().ToArray());
        var rewrites = 1;
        var server = new OddStore(files)
        {
            AfterTransfer = _ => Run(() => { if (rewrites-- > 0) source.SetFile("f", newer); }),
        };

        Assert.That(await witness.CopyAsync(source, server, Atomic));
        Assert.That(files.GetFiles(), Is.EqualTo(new Dictionary<string, byte[]> { ["f"] = newer }));
    }

    [Test]
    public async Task A_local_source_that_shrinks_meanwhile_replaces_nothing()
    {
        using var folder = new Scratch();
        folder.Write("f", Content);
        var files = Trees.Holding("f=good");
        var server = new OddStore(files) { AfterTransfer = _ => Run(() => folder.Write("f", "")) };

        Assert.That(await witness.CopyAsync(new LocalStore(folder.Path), server, Atomic), Is.False);
        Assert.That(files.Texts(), Is.EqualTo(new[] { "f=good" }));
    }

    [Test]
    public async Task A_log_that_only_grew_is_fine()
    {
        var (source, files) = (Source(), new MemoryStore());
        var server = new OddStore(files) { AfterTransfer = _ => Run(() => source.SetFile("f", [.. Content, 1])) };

        Assert.That(await witness.CopyAsync(source, server, Atomic));
        Assert.That(files.GetFiles()["f"], Is.EqualTo(Content));
        Assert.That(server.Log.Count(line => line.StartsWith("write", StringComparison.Ordinal)), Is.EqualTo(1));
    }

    [Test]
    public async Task Two_uploads_at_once_use_two_names()
    {
        var files = new MemoryStore();
        var server = new OddStore(files)
        {
            AfterTransfer = _ => new Witness().CopyAsync(Trees.Holding("f=other"), files, Atomic),
        };

        Assert.That(await witness.CopyAsync(Source(), server, Atomic));
        Assert.That(files.GetFiles(), Is.EqualTo(new Dictionary<string, byte[]> { ["f"] = Content }));
    }

    [Test]
    public async Task Only_the_temporary_files_of_runs_that_have_ended_are_removed()
    {
        var clock = new FixedClock(DateTimeOffset.UtcNow);
        var minute = clock.Now.ToUnixTimeSeconds() / 60;
        using var ours = new TemporaryName("f", StorePath.PartSuffix, clock);
        var ended = new TemporaryName("f", StorePath.PartSuffix, clock);
        ended.Dispose();
        string[] kept = [ours.Path, $"f.abcdef-1-{minute - 60:x}-000000.ftp-part", "f.ftp-part"];
        var files = Trees.Holding([.. kept.Append(ended.Path).Append($"f.abcdef-1-{minute - 1500:x}-000000.ftp-part")
            .Select(name => $"{name}=")]);

        await witness.RunAsync(new MemoryStore(), files, job => job.RemoveLeftoversAsync("."));

        Assert.That(files.GetFiles().Keys, Is.EquivalentTo(kept));
    }

    [Test]
    public async Task Where_renaming_is_refused_a_mirror_writes_in_place_and_says_so_once()
    {
        var files = Trees.Holding("a=old", "b=old");

        Assert.That(await witness.MirrorAsync(
            Trees.Holding("a=newer", "b=newer"), new OddStore(files) { RefusesRename = true }, new()));
        Assert.That(files.Texts(), Is.EqualTo(new[] { "a=newer", "b=newer" }));
        Assert.That(witness.Warnings.Single(), Does.Contain("in place"));
    }

    [Test]
    public async Task An_upload_that_must_be_atomic_never_falls_back()
    {
        var files = Trees.Holding("f=old");

        Assert.That(await witness.CopyAsync(Source(), new OddStore(files) { RefusesRename = true }, Atomic), Is.False);
        Assert.That(files.Texts(), Is.EqualTo(new[] { "f=old" }));
    }

    [Test]
    public async Task A_text_transfer_refuses_a_restart_point()
    {
        var files = Trees.Holding("f=old");

        Assert.That(await witness.CopyAsync(Source(), files, Put with { IsText = true, Offset = 2 }), Is.False);
        Assert.That(files.Texts(), Is.EqualTo(new[] { "f=old" }));
    }

    private static MemoryStore Source()
    {
        var source = new MemoryStore();
        source.SetFile("f", Content, MemoryTree.Past);
        return source;
    }

    private static Task Run(Action action)
    {
        action();
        return Task.CompletedTask;
    }
}
