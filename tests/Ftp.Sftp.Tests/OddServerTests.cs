using Ftp.Transfers;

namespace Ftp.Sftp.Tests;

/// <summary>OpenSSH's sftp-server behind odd_server.py, which has the habits that are named here.</summary>
[Category("Servers")]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class OddServerTests : IDisposable
{
    private static readonly CancellationToken Never = CancellationToken.None;
    private static readonly byte[] Content = Noise.Bytes(1_500_000);

    private readonly Scratch remote = new(), local = new(), log = new();

    private string[] Processes => log.ReadText("runs").Split('\n', StringSplitOptions.RemoveEmptyEntries);

    [Test]
    public async Task Trees_arrive_whole_in_both_directions(
        [Values("short-reads", "reverses", "no-extensions", "dies-once")] string habit, [Values] bool isUpload)
    {
        var (from, to) = isUpload ? (local, remote) : (remote, local);
        from.Write("big", Content);
        to.Write("big", "older");
        for (var i = 0; i < 150; i++)
            from.Write($"many/{i}", Noise.Bytes(i, i));
        await using var store = Connect(habit);
        var disk = new LocalStore(local.Path);

        await using var job = isUpload ? new TransferJob(disk, store) : new TransferJob(store, disk);
        await job.MirrorAsync(".", ".", cancel: Never);

        Assert.That(to.Snapshot(), Is.EqualTo(from.Snapshot()));
        Assert.That(Processes, Has.Length.EqualTo(habit == "dies-once" ? 2 : 1));
    }

    [TestCase("long-reads", "300000 bytes of f where")]
    [TestCase("empty-reads", "0 bytes of f where")]
    [TestCase("early-end", "the transfer ended after")]
    [TestCase("wrong-id", "a reply to no request")]
    [TestCase("wrong-type", "does not answer the request")]
    public async Task A_bad_download_is_never_published(string habit, string message)
    {
        remote.Write("f", Content);
        await using var store = Connect(habit);
        await using var job = new TransferJob(
            store, new LocalStore(local.Path), new() { Retry = new() { Retries = 0 } });

        await Assert.ThatAsync(
            () => job.CopyAsync("f", "f", Never), Throws.InstanceOf<StoreException>().With.Message.Contains(message));
        Assert.That(local.Exists("f"), Is.False);
    }

    [Test]
    public async Task A_name_that_climbs_is_reported_and_not_written()
    {
        remote.Write("AAAAAAA", "x");
        remote.Write("good", "y");
        await using var store = Connect("climbing-name");
        await using var job = new TransferJob(store, new LocalStore(local.Path));

        await Assert.ThatAsync(
            () => job.MirrorAsync(".", "copy", cancel: Never),
            Throws.InstanceOf<StoreException>().With.Message.Contains("../evil"));
        Assert.That(string.Join(' ', local.Snapshot().Keys), Is.EqualTo("copy/good"));
    }

    [Test]
    public async Task A_listing_without_end_is_cut_off()
    {
        await using var store = Connect("endless-listing");

        await Assert.ThatAsync(
            () => store.ListAsync(".", Never), Throws.TypeOf<StoreException>().With.Message.Contains("over 256 MB"));
    }

    [Test]
    public async Task A_failed_write_leaves_only_what_arrived_in_order()
    {
        await using var store = Connect("drops-a-write");

        await Assert.ThatAsync(
            () => store.WriteAsync("f", new MemoryStream(Content), new(), Never), Throws.TypeOf<StoreException>());
        Assert.That(remote.Read("f"), Has.Length.InRange(1, 100_000));
        Assert.That(Content.AsSpan().StartsWith(remote.Read("f")));
    }

    [Test]
    public async Task A_hole_that_cannot_be_cut_off_is_reported()
    {
        await using var store = Connect("drops-a-write-for-good");

        await Assert.ThatAsync(
            () => store.WriteAsync("f", new MemoryStream(Content), new(), Never),
            Throws.TypeOf<StoreException>().With.Property("Kind").EqualTo(StoreError.RestartRequired));
    }

    [Test]
    public async Task A_write_past_the_end_is_refused()
    {
        remote.Write("f", "abc");
        await using var store = Connect("none");

        await Assert.ThatAsync(
            () => store.WriteAsync("f", new MemoryStream([1]), new() { Offset = 9 }, Never),
            Throws.TypeOf<StoreException>().With.Message.Contains("has 3 bytes"));
        Assert.That(remote.ReadText("f"), Is.EqualTo("abc"));
    }

    [Test]
    public async Task A_silent_server_times_out()
    {
        await using var store = Connect("silent");
        await store.ConnectAsync(Never);
        store.Timeout = TimeSpan.FromSeconds(0.1);

        await Assert.ThatAsync(
            () => store.OpenReadAsync("f", new(), Never),
            Throws.TypeOf<StoreException>().With.Property("TimedOut").True);
        Assert.That(store.IsConnected, Is.False);
    }

    [Test]
    public async Task The_process_lasts_until_the_last_clone_is_disposed_of()
    {
        var store = Connect("none");
        await store.ConnectAsync(Never);
        var clone = store.Clone();

        await store.DisposeAsync();
        await store.DisposeAsync();
        Assert.That(await clone.IsDirectoryAsync(".", Never));
        await clone.DisposeAsync();

        Assert.That(Processes, Has.Length.EqualTo(1));
        Eventually.True(() => !Directory.Exists($"/proc/{Processes[0]}"));
    }

    [Test]
    public async Task A_file_that_grows_is_read_to_its_new_end_and_the_change_is_told()
    {
        var path = remote.Write("f", "abc");
        await using var store = Connect("none");
        await using var reader = await store.OpenReadAsync("f", new(), Never);
        File.AppendAllText(path, "def");

        var text = await new StreamReader(reader.Content).ReadToEndAsync();

        var after = (await reader.CompleteAsync(Never)).Entry;
        Assert.That((text, reader.Entry.Size, after?.Size), Is.EqualTo(("abcdef", 3L, 6L)));
    }

    public void Dispose()
    {
        remote.Dispose();
        local.Dispose();
        log.Dispose();
    }

    private SftpStore Connect(string habit) => new("odd", new SftpOptions
    {
        Command =
        [
            "/usr/bin/python3", Repository.PathOf("tests/Ftp.Sftp.Tests/odd_server.py"),
            Tools.PathOf("usr/lib/openssh/sftp-server"), remote.Path, log.PathOf("runs"), habit,
        ],
    });
}
