namespace Ftp.Sync.Tests;

public class RealServerTests : FtpxFixture
{
    private static string ListAlone(string zone) => $"""
        import os, time
        os.environ["TZ"] = "{zone}"
        time.tzset()
        handler.use_gmt_times = False
        gone = ("MLSD", "MLST", "MDTM", "MFMT", "SIZE")
        handler.proto_cmds = dict(item for item in handler.proto_cmds.items() if item[0] not in gone)
        """;

    [Test]
    public void Changes_on_both_sides_go_the_right_way_and_only_once(
        [Values] ServerKind kind, [Values(ServerTls.None, ServerTls.Explicit)] ServerTls tls)
    {
        using var server = RealServer.Start(kind, tls);
        WriteBoth(server, "ours.txt", New, Old);
        WriteBoth(server, "theirs.txt", Old, New);
        Local.Write("new/här.txt", "one\ntwo\n", Old);
        Local.Write("up.bin", Noise.Bytes(200_000, 1), Old);
        server.Root.Write("far/日本.txt", "three\nfour\n", Old);
        server.Root.Write("down.bin", Noise.Bytes(200_000, 2), Old);

        Assert.That(Moves(Ftpx(server, "*.txt", "*/*", "*.bin")), Is.EqualTo(new[]
        {
            "down.bin <<", "far/日本.txt <<", "new/här.txt >>", "ours.txt >>", "theirs.txt <<", "up.bin >>",
        }));
        Assert.That(server.Root.Snapshot(), Is.EqualTo(Local.Snapshot()));
        Assert.That(server.Root.ReadText("ours.txt") + Local.ReadText("theirs.txt"), Is.EqualTo("local\nremote\n"));
        Assert.That(Local.Read("down.bin"), Is.EqualTo(Noise.Bytes(200_000, 2)));
        Assert.That((server.Root.Modified("ours.txt"), Local.Modified("theirs.txt")), Is.EqualTo((New, New)));
        Assert.That(Ftpx(server, "*.txt", "*/*", "*.bin").Check().Out, Is.Empty);
    }

    [TestCase("EAST-5:30", 330)]
    [TestCase("WEST+8", -480)]
    public void With_LIST_alone_the_bias_sets_the_dates_right(string zone, int bias)
    {
        using var server = RealServer.Start(ServerKind.Pyftpdlib, new ServerOptions { Extra = ListAlone(zone) });
        var earlier = new DateTimeOffset(DateTime.UtcNow.Date.AddDays(-2));
        var later = earlier.AddMinutes(5);
        WriteBoth(server, "ours", later, earlier);
        WriteBoth(server, "theirs", earlier, later);
        WriteBoth(server, "years old", Old, Old.AddDays(3));

        // Without the bias, nothing tells which is newer.
        Assert.That(Moves(Ftpx(server, "-0V", "ours", "theirs"))[..2], Has.All.EndsWith("??"));
        Assert.That(
            Moves(Ftpx(server, $"-T{bias}", "-t", "*")), Is.EqualTo(new[] { "ours >>", "theirs <<", "years old <<" }));
        Assert.That(server.Root.Snapshot(), Is.EqualTo(Local.Snapshot()));
        Assert.That(Local.Modified("theirs"), Is.EqualTo(later));
        Assert.That(Ftpx(server, $"-T{bias}", "-t", "*").Check().Out, Is.Empty);
    }

    [Test]
    public void Many_files_move_in_parallel_and_are_told_in_order()
    {
        using var server = RealServer.Start(ServerKind.ProFtpd);
        for (var i = 10; i < 50; i++)
            (i % 2 == 0 ? Local : server.Root).Write($"f{i}", Noise.Bytes(1000 * (50 - i), i), Old);

        Assert.That(
            Moves(Ftpx(server, "-J4", "-b", "*")),
            Is.EqualTo(Enumerable.Range(10, 40).Select(i => $"f{i} {(i % 2 == 0 ? ">>" : "<<")}")));
        Assert.That(server.Root.Snapshot(), Is.EqualTo(Local.Snapshot()));
        // The downloads and then the uploads each add up to three connections to the first.
        Assert.That(server.Commands.Count(line => line.StartsWith("USER", StringComparison.Ordinal)), Is.InRange(3, 7));
    }

    [Test]
    public void A_certificate_is_remembered_and_a_change_refused()
    {
        var options = new ServerOptions { Tls = ServerTls.Explicit, Certificate = Certificates.SelfSigned() };
        using var server = RealServer.Start(ServerKind.Vsftpd, options);
        Local.Write("f", "x");

        AssertFails(Ftpx(server, "-z", "secure", "f"), 5, "-z pin=");
        Assert.That(Moves(Ftpx(server, "f")), Is.EqualTo(new[] { "f >>" }));
        Assert.That(Home.ReadText(".local/state/ftp/certificates"), Does.Contain($"{server.Host} {server.Port}"));
        server.Restart(options with { Certificate = Certificates.SelfSigned() });
        AssertFails(Ftpx(server, "f"), 5, "has changed");
    }

    [Test]
    public void Implicit_TLS_verifies_with_a_named_authority()
    {
        using var server = RealServer.Start(ServerKind.Vsftpd, ServerTls.Implicit);
        server.Root.Write("f", "x");

        var result = Ftpx(server, "-z", "implicit", $"-zCAfile={Certificates.AuthorityFile}", "f");

        Assert.That(Moves(result), Is.EqualTo(new[] { "f <<" }));
    }

    [Test]
    public void A_remote_link_stands_for_what_it_points_to([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind);
        server.Root.Write("store/real", "remote\n", Old);
        server.Root.MakeLink("link", "store/real");
        server.Root.MakeLink("way", "store");
        Local.Write("link", "local\n", New);

        Assert.That(
            Moves(Ftpx(server, "-gV", "l*", "w*", "way/*"))[..2],
            Is.EqualTo(new[] { "link >!", "way/real <<" }));
    }

    [Test]
    public void An_upload_goes_through_a_remote_link()
    {
        using var server = RealServer.Start(ServerKind.ProFtpd);
        server.Root.Write("real", "remote\n", Old);
        server.Root.MakeLink("link", "real");
        Local.Write("link", "local\n", New);

        Ftpx(server, "link").Check();

        Assert.That(server.Root.ReadText("real"), Is.EqualTo("local\n"));
    }

    private void WriteBoth(RealServer server, string name, DateTimeOffset local, DateTimeOffset remote)
    {
        Local.Write(name, "local\n", local);
        server.Root.Write(name, "remote\n", remote);
    }

    // Without the remote paths, which differ from server to server.
    private string[] Moves(RunResult result) => Array.ConvertAll(Lines(result), line => line.Split(" /")[0]);
}
