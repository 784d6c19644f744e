using System.Net;
using System.Text.RegularExpressions;
using Ftp.Server.Listening;

namespace Ftp.Server.Tests;

public sealed class LimitTests : IDisposable
{
    private readonly Scratch root = new();

    public void Dispose() => root.Dispose();

    [Test]
    public void Connections_are_limited_in_all_and_for_each_address()
    {
        using var server = Ftpd.Share(root, "--max-connections", "2", "--max-per-address", "1");
        using var first = server.Call();
        Assert.That(Greeting("127.0.0.1"), Does.StartWith("421 Too many connections from your address"));
        using var second = server.Call(from: "127.0.0.2").Expect("NOOP", "200");
        Assert.That(Greeting("127.0.0.3"), Does.StartWith("421 Too many connections;"));
        first.Expect("QUIT", "221");
        Eventually.True(() => Greeting("127.0.0.1").StartsWith("220", StringComparison.Ordinal));

        string Greeting(string from)
        {
            using var caller = server.Call(from: from);
            return caller.Greeting;
        }
    }

    [Test]
    public void The_addresses_of_one_IPv6_network_count_as_one()
    {
        var occupancy = new Occupancy(500, null);
        for (var i = 1; i <= 50; i++)
            occupancy.Enter(i, IPAddress.Parse($"2001:db8::{i}"));
        Assert.That(occupancy.Objection(IPAddress.Parse("2001:db8::ffff")), Is.Not.Null);
        Assert.That(occupancy.Objection(IPAddress.Parse("2001:db8:0:1::1")), Is.Null);
    }

    [Test]
    public void The_time_to_log_in_runs_out()
    {
        using var server = Ftpd.Share(root, "--login-timeout", "1");
        using var caller = server.Call();
        Assert.That(caller.ExpectNext("421 No login in the time allowed").WasHungUpOn);
    }

    [Test]
    public void An_idle_session_is_ended([Values] bool askedFor)
    {
        using var server = Ftpd.Share(root, askedFor ? [] : ["-t", "1"]);
        using var caller = askedFor ? server.Guest().Expect("SITE IDLE 1", "200") : server.Call();
        Assert.That(caller.ExpectNext("421 Idle for 1 seconds").WasHungUpOn);
    }

    [Test]
    public void A_transfer_that_stands_still_is_ended([Values] bool connects)
    {
        using var server = Ftpd.Share(root, "--write");
        using var guest = server.Guest();
        var port = guest.PassivePort();
        using var data = connects ? Caller.Dial("127.0.0.1", port) : null;
        guest.Expect("SITE IDLE 1\r\nSTOR f", "200").ExpectNext("150").ExpectNext(connects ? "426" : "425");
    }

    [Test]
    public void A_line_that_is_too_long_ends_the_session_and_is_not_obeyed()
    {
        root.Write("f", "");
        using var server = Ftpd.Share(root, "--write");
        using var guest = server.Guest().Expect($"SIZE {new string('x', 8000)}", "550");
        Assert.That(guest.Expect($"{new string(' ', 8192)}DELE f", "421").WasHungUpOn);
        Assert.That(root.Exists("f"));
    }

    [Test]
    public void A_session_that_has_gone_quiet_gives_its_memory_back()
    {
        for (var i = 0; i < 300; i++)
            root.Write($"{i}", "");
        using var server = Ftpd.Share(root, "-l");
        using var guest = server.Guest();
        for (var i = 0; i < 30; i++)
            guest.Fetch("LIST");
        server.WaitForLog("connection from");
        var status = $"/proc/{Regex.Match(server.Log, @"ftpd\[(\d+)\]").Groups[1]}/status";
        Eventually.True(() =>
            int.Parse(Regex.Match(File.ReadAllText(status), @"RssAnon:\s*(\d+)").Groups[1].Value) < 2048);
        guest.Expect("SIZE 0", "213 0");
    }

    [Test]
    public async Task Two_hundred_clients_at_once_get_every_byte_right([Values] bool tls)
    {
        using var server = Ftpd.Share(root, tls ? ["--write", .. Ftpd.Tls, "-z", "secure"] : ["--write"]);
        var options = new FtpOptions { Tls = new() { CaFile = Certificates.AuthorityFile } };
        var numbers = Enumerable.Range(0, 200).ToArray();
        var clients = await Task.WhenAll(numbers.Select(async _ =>
        {
            var client = await FtpClient.ConnectAsync("127.0.0.1", server.Port, options);
            await client.LoginAsync();
            return client;
        }));
        await Task.WhenAll(numbers.Select(n => clients[n].UploadAsync(new MemoryStream(Content(n)), $"{n}")));
        var fetched = await Task.WhenAll(numbers.Select(async n =>
        {
            await using var client = clients[^(n + 1)];
            using var copy = new MemoryStream();
            await client.DownloadAsync($"{n}", copy);
            return copy.ToArray();
        }));
        Assert.That(numbers.Where(n => !fetched[n].SequenceEqual(Content(n))), Is.Empty);
        Assert.That(numbers.Where(n => !root.Read($"{n}").SequenceEqual(Content(n))), Is.Empty);
        Assert.That(server.Log, Is.Empty);

        static byte[] Content(int n) => Noise.Bytes(100_000 + n, seed: n);
    }
}
