namespace Ftp.Sync.Tests;

public sealed class SafetyTests : FtpxFixture
{
    private static readonly byte[] Big = Noise.Bytes(400_000);

    [Test]
    public async Task An_upload_that_was_cut_is_not_taken_for_a_newer_file([Values] bool isNew)
    {
        var script = Script.Greets().On("RNFR", "550 Denied").Without("MFMT");
        var isBroken = true;
        script.On("STOR f", talk => isBroken ? Act.CutAt(100_000, "552 Quota exceeded")(talk) : talk.ProceedAsync());
        await using var server = (isNew ? script : script.With("f", "old", Old)).Start();
        Local.Write("f", Big, New);
        Assert.That(Ftpx(server, "-b", "f").Status, Is.Not.Zero);
        isBroken = false;

        Assert.That(Lines(Ftpx(server, "-b", "f")), Is.EqualTo(new[] { "f >> /f" }));

        Assert.That(Local.Snapshot().Keys, Is.EqualTo(new[] { "f" }));
        Assert.That(Local.Read("f").SequenceEqual(Big) && server.Files.Read("f").SequenceEqual(Big));
    }

    [Test]
    public async Task A_local_save_during_the_download_is_kept()
    {
        await using var server = Script.Greets().With("f", "remote", New).On("RETR", talk =>
        {
            Local.Write("f", "saved meanwhile");
            return talk.ProceedAsync();
        }).Start();
        Local.Write("f", "local", Old);

        Assert.That(Ftpx(server, "f").Status, Is.Not.Zero);
        Assert.That(Local.Snapshot().Keys, Is.EqualTo(new[] { "f" }));
        Assert.That(Local.ReadText("f"), Is.EqualTo("saved meanwhile"));
    }

    [Test]
    public async Task A_remote_save_during_the_upload_is_kept()
    {
        await using var server = Script.Greets().With("f", "remote", Old).On("STOR", talk =>
        {
            talk.Files.Write("f", "saved meanwhile", New.AddDays(1));
            return talk.ProceedAsync();
        }).Start();
        Local.Write("f", "local", New);

        Assert.That(Ftpx(server, "f").Status, Is.Not.Zero);
        Assert.That(server.Files.Snapshot().Keys, Is.EqualTo(new[] { "f" }));
        Assert.That(server.Files.ReadText("f"), Is.EqualTo("saved meanwhile"));
    }

    [Test]
    public void Text_keeps_its_line_ends_between_two_Unix_machines([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind);
        server.Root.Write("down", "a\r\nb\n", Old);
        Local.Write("up", "c\r\nd\n", Old);

        Ftpx(server, "*").Check();

        Assert.That((Local.ReadText("down"), server.Root.ReadText("up")), Is.EqualTo(("a\r\nb\n", "c\r\nd\n")));
    }

    [Test]
    public async Task A_mode_that_cannot_be_kept_gets_a_warning()
    {
        await using var server = Script.Greets().Without("MLST", "MLSD").With("f", "old", Old).On("SITE", "500 No")
            .Lists(node =>
                $"{(node.Name == "f" ? "-rwxr-x---" : "-rw-r--r--")} 1 o g {node.Size} Mar  4  2020 {node.Name}")
            .Start();
        Local.Write("f", "new", New.AddDays(5));

        Assert.That(Ftpx(server, "f").Check().Error, Does.Contain("mode 750"));
    }
}
