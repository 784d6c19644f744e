using System.Net.Sockets;
using System.Text;

namespace Ftp.Server.Tests;

public sealed class TransferTests : IDisposable
{
    private readonly Scratch root = new();
    private readonly Ftpd server;
    private readonly Caller guest;

    public TransferTests()
    {
        server = Ftpd.Share(root, "--write", "--sync");
        guest = server.Guest();
    }

    public void Dispose()
    {
        guest.Dispose();
        server.Dispose();
        root.Dispose();
    }

    [Test]
    public void Every_byte_crosses_in_both_directions([Values(0, 1, 65_535, 65_536, 3_000_001)] int size)
    {
        var bytes = Encoding.Latin1.GetString(Noise.Bytes(size));
        root.Write("f", "to be replaced");
        Assert.That(guest.Put("STOR f", bytes), Does.StartWith("226"));
        Assert.That(root.Read("f").SequenceEqual(Noise.Bytes(size)));
        Assert.That(guest.Fetch("RETR f"), Is.EqualTo(bytes));
    }

    [Test]
    public void No_reply_waits_behind_a_transfer_that_has_no_connection_yet()
    {
        root.Write("f", "abc");
        guest.Write("SIZE f\r\nSIZE missing\r\nEPSV\r\nRETR f\r\nSIZE f\r\n");

        var port = int.Parse(guest.ExpectNext("213 3").ExpectNext("550").Hear().Split('|')[3]);
        guest.ExpectNext("150");

        using var data = new NetworkStream(Caller.Dial("127.0.0.1", port), ownsSocket: true);
        Assert.That(Caller.ReadAll(data), Is.EqualTo("abc"));
        guest.ExpectNext("226").ExpectNext("213 3");
    }

    [Test]
    public void Every_query_of_a_burst_is_answered_though_the_client_has_stopped_sending([Values(2, 500)] int count)
    {
        root.Write("f", "abc");
        guest.Write(string.Concat(Enumerable.Repeat("SIZE f\r\n", count)));

        Assert.That(guest.HangUp(), Is.EqualTo(string.Concat(Enumerable.Repeat("213 3\r\n", count))));
    }

    [Test]
    public void ASCII_changes_line_ends_and_nothing_else()
    {
        var network = string.Concat(Enumerable.Repeat("a\rb\r\n", 50_000)) + "\r";
        guest.Expect("TYPE A", "200").Put("STOR f", network);
        Assert.That(root.ReadText("f"), Is.EqualTo(network.Replace("\r\n", "\n")));
        Assert.That(guest.Fetch("RETR f"), Is.EqualTo(network));
    }

    [Test]
    public void A_transfer_restarts_at_any_place([Values("A", "I")] string type, [Range(1, 4)] int offset)
    {
        root.Write("f", "a\nb\nc");
        var network = type == "A" ? "a\r\nb\r\nc" : "a\nb\nc";
        guest.Expect($"TYPE {type}", "200").Expect($"REST {offset}", "350");
        Assert.That(guest.Fetch("RETR f"), Is.EqualTo(network[offset..]));
        Assert.That(guest.Fetch("RETR f"), Is.EqualTo(network), "REST holds for one transfer");
        guest.Expect($"REST {offset}", "350").Put("STOR f", network[offset..] + "d");
        Assert.That(root.ReadText("f"), Is.EqualTo("a\nb\ncd"));
    }

    [Test]
    public void A_restart_beyond_the_end_is_refused([Values("RETR", "STOR", "APPE", "STOU")] string verb)
    {
        root.Write("f", "abc");
        guest.Expect("REST 4", "350").ExpectRefusal($"{verb} f", "554").Expect("REST -1", "501");
        Assert.That(root.ReadText("f"), Is.EqualTo("abc"));
    }

    [Test]
    public void APPE_adds_to_the_end([Values(3, 500_000)] int size)
    {
        var more = new string('x', size);
        guest.Put("APPE f", "abc");
        guest.Put("APPE f", more);
        Assert.That(root.ReadText("f"), Is.EqualTo("abc" + more));
    }

    [Test]
    public void STOU_takes_an_unused_name_and_tells_it()
    {
        root.Write("f", "old");
        Assert.That(guest.Put("STOU f", "new"), Does.Contain("f.1"));
        Assert.That((root.ReadText("f"), root.ReadText("f.1")), Is.EqualTo(("old", "new")));
    }

    [Test]
    public void An_upload_that_never_connects_changes_nothing()
    {
        root.Write("old", "old");
        guest.Expect("STOR old", "425");
        foreach (var name in new[] { "old", "new" })
            guest.Expect("EPSV", "229").Expect($"STOR {name}", "150").Expect("ABOR", "426").ExpectNext("226");
        guest.ExpectRefusal("STOR old/", "553");
        Assert.That(root.Snapshot().Keys, Is.EqualTo(["old"]));
        Assert.That(root.ReadText("old"), Is.EqualTo("old"));
    }

    [Test]
    public void STAT_and_ABOR_are_heard_during_a_download([Values("A", "I")] string type, [Values] bool urgent)
    {
        MakeEndlessFile();
        using var data = guest.Expect($"TYPE {type}", "200").Begin("RETR endless");
        data.ReadExactly(new byte[1]);
        guest.Expect("STAT", "213 Transfer in progress");
        if (urgent)
            guest.Socket.Send([255, 244, 255], SocketFlags.OutOfBand);
        guest.Expect(urgent ? "\u00F2ABOR" : "ABOR", "426").ExpectNext("226").Expect("NOOP", "200");
        Assert.That(() => data.CopyTo(Stream.Null), Throws.TypeOf<IOException>(), "a reset, not an end of file");
    }

    [Test]
    public void ABOR_stops_an_upload([Values(10, 500_000)] int size)
    {
        using var data = guest.Begin("STOR f");
        data.Write(Noise.Bytes(size));
        Eventually.True(() => root.Read("f").Length == size);
        guest.Expect("STAT", $"213 Transfer in progress: {size} bytes").Expect("ABOR", "426").ExpectNext("226");
    }

    [Test]
    public void A_download_that_the_client_drops_is_no_success()
    {
        MakeEndlessFile();
        guest.Begin("RETR endless").Dispose();
        guest.ExpectNext("426").Expect("NOOP", "200");
    }

    [Test]
    public void An_upload_that_is_reset_is_no_success([Values(10, 500_000)] int size)
    {
        using var data = guest.Begin("STOR f");
        data.Write(Noise.Bytes(size));
        Eventually.True(() => root.Read("f").Length == size);
        data.Socket.Close(timeout: 0);
        guest.ExpectNext("426");
    }

    [Test]
    public void Commands_sent_during_a_transfer_are_answered_after_it_in_order()
    {
        using (var data = guest.Begin("STOR f"))
        {
            guest.Write(string.Concat(Enumerable.Repeat("SIZE f\r\nBOGUS\r\n", 500)));
            data.Write("abc"u8);
        }
        guest.ExpectNext("226");
        for (var i = 0; i < 500; i++)
            guest.ExpectNext("213 3").ExpectNext("500");
    }

    [TestCase("STOR", 1, 2_000)]
    [TestCase("STOR", 200, 300_000)]
    [TestCase("APPE", 200, 300_000)]
    public void An_upload_beyond_the_limit_on_file_sizes_is_refused(string verb, int kibibytes, int size)
    {
        using var limited = new Ftpd(
            ["prlimit", $"--fsize={kibibytes << 10}", Ftpd.Program, "--root", root.Path, "--write"]);
        using var caller = limited.Guest();
        using var data = caller.Begin($"{verb} f");
        data.Socket.Send(Noise.Bytes(size), SocketFlags.None, out _);
        caller.ExpectNext("552 f: File too large").Expect("NOOP", "200");
    }

    private void MakeEndlessFile()
    {
        using var file = File.Create(root.PathOf("endless"));
        file.SetLength(1L << 36);
    }
}
