using Ftp.Platform.Files;
using Ftp.Transfers.Tests.Support;

namespace Ftp.Transfers.Tests.Copying;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class PartTests : IDisposable
{
    private const string MarkName = "user.ftp.source";
    private static readonly DateTimeOffset Time = DateTimeOffset.FromUnixTimeSeconds(1_600_000_000);
    private static readonly byte[] Whole = Noise.Bytes(90_000);

    private readonly Scratch folder = new();
    private readonly Witness witness = new();

    // The first is as version 1 writes it. Such parts are on users' disks, so it must always be built on.
    [TestCase("1 90000 1600000000", 40_000)]
    [TestCase("1 90000 1599999999", 90_000)]
    [TestCase("1 90001 1600000000", 90_000)]
    [TestCase("3 90000 1600000000", 90_000)]
    public async Task A_part_is_built_on_if_its_mark_names_this_version_of_the_file(string mark, long fetched)
    {
        NativeFiles.SetAttribute(folder.Write("file.ftp-part", Whole[..50_000]), MarkName, mark);

        await GetAsync(Server(), ResumeMode.Part);

        Assert.That(witness.Results.Single().Bytes, Is.EqualTo(fetched));
        Assert.That(folder.Read("file"), Is.EqualTo(Whole));
    }

    [TestCase(ResumeMode.Part, 0, 40_000)]
    [TestCase(ResumeMode.Part, 1, 90_000)]
    [TestCase(ResumeMode.PartOrFile, 1, 40_000)]
    [TestCase(ResumeMode.PartOrFile, -1, 90_000)]
    public async Task A_part_without_a_mark_needs_the_time_of_the_file(ResumeMode resume, int seconds, long fetched)
    {
        folder.Write("file.ftp-part", Whole[..50_000], Time.AddSeconds(seconds));

        await GetAsync(Server(), resume);

        Assert.That(witness.Results.Single().Bytes, Is.EqualTo(fetched));
    }

    [Test]
    public async Task A_part_is_marked_and_the_whole_file_is_not()
    {
        var server = Server();
        var cuts = new Queue<long>([50_000, 0, 0, 0, 0]);
        server.CutAfter = () => cuts.TryDequeue(out var cut) ? cut : long.MaxValue;

        Assert.That(await GetAsync(server, ResumeMode.Part), Is.False);
        Assert.That(MarkOf("file.ftp-part"), Is.EqualTo("1 90000 1600000000"));
        Assert.That(await GetAsync(server, ResumeMode.Part));
        Assert.That(MarkOf("file"), Is.Null);
    }

    [Test]
    public async Task Without_a_time_a_cut_download_starts_over()
    {
        var files = new MemoryStore();
        files.SetFile("file", [1, .. Whole]);
        var cuts = new Queue<long>([50_000]);
        var server = new OddStore(files)
        {
            HasTimes = false,
            CutAfter = () => cuts.TryDequeue(out var cut) ? cut : long.MaxValue,
        };
        var retry = new RetryPolicy { OnRetry = (_, _) => files.SetFile("file", [2, .. Whole]) };

        await witness.RunAsync(server, Local, job => job.CopyAsync("file", "file", default), new() { Retry = retry });

        Assert.That(folder.Read("file"), Is.EqualTo(files.GetFiles()["file"]));
    }

    [Test]
    public async Task A_second_download_leaves_the_part_of_the_first_alone()
    {
        var (server, second) = (Server(), new Witness());
        server.AfterTransfer = _ => second.CopyAsync(Server(), Local, new CopyRequest("file", "file"));

        await GetAsync(server, ResumeMode.None);

        Assert.That(second.Failures, Is.EqualTo(new[] { "file.ftp-part: another download is writing it" }));
        Assert.That(folder.Read("file"), Is.EqualTo(Whole));
    }

    [Test]
    public async Task Files_take_their_names_in_the_order_of_the_list()
    {
        var marker = new TaskCompletionSource();
        var wasEarly = false;
        var server = new OddStore(Trees.Holding("a.csv=data", "a.done=", "z="));
        // With two workers, z begins only when the marker has been fetched.
        server.AfterTransfer = async path =>
        {
            if (path == "/z")
                marker.SetResult();
            if (path != "/a.csv")
                return;
            await marker.Task;
            wasEarly = File.Exists(folder.PathOf("a.done"));
        };

        await witness.RunAsync(
            server, Local, job => job.MirrorAsync(".", "."), witness.Options with { Connections = 2 });

        Assert.That(wasEarly, Is.False);
        Assert.That(witness.Results.Select(result => result.Target), Is.EqualTo(new[] { "a.csv", "a.done", "z" }));
    }

    [Test]
    public async Task A_unique_copy_replaces_nothing_that_has_appeared_meanwhile()
    {
        var server = Server();
        server.AfterTransfer = _ => Task.FromResult(folder.Write("file", "theirs"));

        await witness.CopyAsync(server, Local, new CopyRequest("file", "file") { Mode = WriteMode.Unique });

        Assert.That(folder.Read("file"), Is.EqualTo("theirs"u8.ToArray()));
        Assert.That(folder.Read("file.1"), Is.EqualTo(Whole));
    }

    [Test]
    public async Task A_failed_download_leaves_what_a_link_leads_to_alone()
    {
        folder.Write("data/db", "the only copy");
        File.CreateSymbolicLink(folder.PathOf("file"), "data/db");
        var server = Server();
        server.CutAfter = () => 10;

        Assert.That(await GetAsync(server, ResumeMode.None), Is.False);
        Assert.That(folder.Read("data/db"), Is.EqualTo("the only copy"u8.ToArray()));
        Assert.That(await GetAsync(Server(), ResumeMode.None));
        Assert.That(
            (folder.Read("data/db"), new FileInfo(folder.PathOf("file")).LinkTarget), Is.EqualTo((Whole, "data/db")));
    }

    [Test]
    public async Task A_way_up_from_a_link_leads_where_the_kernel_says()
    {
        folder.Write("releases/v2/keep", "");
        File.CreateSymbolicLink(folder.PathOf("current"), "releases/v2");

        await witness.CopyAsync(Server(), Local, new CopyRequest("file", "current/../conf"));

        Assert.That((File.Exists(folder.PathOf("releases/conf")), File.Exists(folder.PathOf("conf"))),
            Is.EqualTo((true, false)));
    }

    [Test]
    public async Task A_replaced_file_keeps_its_attributes()
    {
        NativeFiles.SetAttribute(folder.Write("file", "old"), "user.colour", "green");

        await GetAsync(Server(), ResumeMode.None);

        Assert.That(NativeFiles.GetAttribute(folder.PathOf("file"), "user.colour"), Is.EqualTo("green"));
    }

    [Test]
    public async Task A_file_that_its_owner_has_locked_can_be_read()
    {
        using var locked = File.Open(folder.Write("file", "text"), FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        var server = new MemoryStore();

        await witness.CopyAsync(Local, server, new CopyRequest("file", "file"));

        Assert.That(server.Texts(), Is.EqualTo(new[] { "file=text" }));
    }

    public void Dispose() => folder.Dispose();

    private LocalStore Local => new(folder.Path);

    private static OddStore Server()
    {
        var files = new MemoryStore();
        files.SetFile("file", Whole, Time);
        return new OddStore(files);
    }

    private Task<bool> GetAsync(IFileStore server, ResumeMode resume) =>
        witness.CopyAsync(server, Local, new CopyRequest("file", "file") { Resume = resume });

    private string? MarkOf(string name) => NativeFiles.GetAttribute(folder.PathOf(name), MarkName);
}
