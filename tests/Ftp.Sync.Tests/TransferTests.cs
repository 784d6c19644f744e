namespace Ftp.Sync.Tests;

public class TransferTests : FtpxFixture
{
    private static readonly byte[] Large = Noise.Bytes(400_000);

    [TestCase("-a", true, "TYPE A")]
    [TestCase("-a", false, "TYPE I")]
    [TestCase("-b", true, "TYPE I")]
    public async Task Text_is_converted_only_where_line_ends_differ(string type, bool isWindows, string command)
    {
        await using var server = (isWindows ? Windows() : Script.Greets()).With("down", "a\nb\n").Start();
        Local.Write("up", "c\nd\n");

        Assert.That(Ftpx(server, type, "*").Check().Error, Is.Empty);
        Assert.That(server.Files.Snapshot(), Is.EqualTo(Local.Snapshot()));
        foreach (var verb in new[] { "RETR", "STOR" })
        {
            var before = server.Commands.Take(server.Verbs.ToList().IndexOf(verb));
            Assert.That(before.Last(line => line[..4] == "TYPE"), Is.EqualTo(command));
        }
    }

    [Test]
    public async Task A_file_with_a_NUL_anywhere_goes_as_binary([Values(0, 299_999)] int place, [Values] bool isUpload)
    {
        var content = Enumerable.Range(0, 300_000).Select(i => "a\r\nb\n"u8[i % 5]).ToArray();
        content[place] = 0;
        await using var server = (isUpload ? Windows() : Windows().With("f", content)).Start();
        if (isUpload)
            Local.Write("f", content);

        Assert.That(Ftpx(server, "f").Check().Error, Does.Contain("warning").And.Contain("/f holds NUL bytes"));
        Assert.That(isUpload ? server.Files.Read("f") : Local.Read("f"), Is.EqualTo(content));
        Assert.That(server.Files.Snapshot(), Is.EqualTo(Local.Snapshot()));
    }

    [Test]
    public async Task A_dropped_connection_is_made_again([Values("RETR", "STOR")] string verb)
    {
        await using var server = Script.Greets().With("sub/down", Large).Once(verb, Act.DropAt(150_000)).Start();
        Local.Write("up", Large);

        Assert.That(Lines(Ftpx(server, "-Rsub", "-b", "*")), Has.Length.EqualTo(2));
        Assert.That(server.Files.Snapshot("sub"), Is.EqualTo(Local.Snapshot()));
        Assert.That(server.Connections, Is.EqualTo(2));
    }

    [Test]
    public async Task An_interrupted_download_leaves_the_old_file_and_goes_on_next_time()
    {
        await using var server = Script.Greets().With("f", Large, New).Once("RETR", Act.AwaitAbortAt(150_000)).Start();
        Local.Write("f", "old", Old);
        using var running = Command([.. Login(server), "-b", "f"]).Start();
        Eventually.True(() => new FileInfo(Local.PathOf("f.ftp-part")) is { Exists: true, Length: 150_000 });

        running.Send(Signal.Interrupt);

        AssertFails(await running.WaitAsync(), 130, "interrupted");
        Assert.That(Local.ReadText("f"), Is.EqualTo("old"));
        Assert.That(Lines(Ftpx(server, "-b", "*")), Is.EqualTo(new[] { "f << /f" }));
        Assert.That(Local.Snapshot(), Is.EqualTo(server.Files.Snapshot()));
        Assert.That(server.Verbs, Does.Contain("REST"));
    }

    [Test]
    public async Task Half_an_upload_never_comes_back_over_the_whole_file()
    {
        await using var server = Script.Greets().Once("STOR", Act.CutAt(1000, "552 Disk full")).Start();
        Local.Write("f", Large, Old);

        AssertFails(Ftpx(server, "-b", "*"), 1, "Disk full");
        Assert.That(Lines(Ftpx(server, "-b", "*")), Is.EqualTo(new[] { "f >> /f" }));
        Assert.That(server.Files.Snapshot(), Is.EqualTo(Local.Snapshot()));
    }

    [TestCase("RNFR")]
    [TestCase("STOR f.ftp-part")]
    public async Task A_server_that_forbids_temporary_names_gets_the_file_in_place(string forbidden)
    {
        await using var server = Script.Greets().With("f", "old", Old).On(forbidden, "550 Permission denied").Start();
        Local.Write("f", "new", New);

        Assert.That(Ftpx(server, "f").Check().Error, Does.Contain("written in place"));
        Assert.That(server.Files.Snapshot(), Is.EqualTo(Local.Snapshot()));
    }

    [Test]
    public async Task Uploads_arrive_in_order_on_one_connection()
    {
        await using var server = Script.Greets().Start();
        var names = Enumerable.Range(10, 30).Select(i => $"f{i}").ToList();
        names.ForEach(name => Local.Write(name, name));

        Ftpx(server, "*").Check();

        Assert.That(server.Commands.Where(line => line[..3] == "RNT").Select(line => line[5..]), Is.EqualTo(names));
        Assert.That(server.Connections, Is.EqualTo(1));
    }

    private static Script Windows() => Script.Greets().On("SYST", "215 Windows_NT");
}
