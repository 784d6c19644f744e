using System.Net;
using System.Net.Sockets;

namespace Ftp.Server.Tests;

public sealed class DataAddressTests : IDisposable
{
    private readonly Scratch root = new();

    public DataAddressTests() => root.Write("f", "text");

    public void Dispose() => root.Dispose();

    [TestCase("127.0.0.1", "PORT 127,0,0,1,{1},{2}")]
    [TestCase("127.0.0.1", "LPRT 4,4,127,0,0,1,2,{1},{2}")]
    [TestCase("127.0.0.1", "EPRT |1|127.0.0.1|{0}|")]
    [TestCase("::1", "EPRT |2|::1|{0}|")]
    [TestCase("::1", "LPRT 6,16,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1,2,{1},{2}")]
    public void The_server_connects_where_it_is_told(string host, string format)
    {
        using var server = Ftpd.Share(root, "-4", "-6");
        using var guest = server.Call(host).LogIn("ftp", "me@");
        using var listener = Listen(host, out var port);
        guest.Expect(string.Format(format, port, port >> 8, port & 255), "200").Expect("RETR f", "150");
        Assert.That(Caller.ReadAll(listener.AcceptTcpClient().GetStream()), Is.EqualTo("text"));
        guest.ExpectNext("226").Expect("RETR f", "425");
    }

    [TestCase("PASV", "227 Entering Passive Mode (127,0,0,1,")]
    [TestCase("LPSV", "228 Entering Long Passive Mode (4,4,127,0,0,1,2,")]
    public void The_server_listens_where_it_says(string command, string start)
    {
        using var server = Ftpd.Share(root);
        using var guest = server.Guest();
        var reply = guest.Say(command);
        Assert.That(reply, Does.StartWith(start));
        var port = reply[start.Length..^1].Split(',').Select(int.Parse).Aggregate((high, low) => (high << 8) + low);
        var data = new NetworkStream(Caller.Dial("127.0.0.1", port), ownsSocket: true);
        guest.Expect("RETR f", "150");
        Assert.That(Caller.ReadAll(data), Is.EqualTo("text"));
    }

    [Test]
    public void A_third_host_and_a_low_port_are_refused()
    {
        using var server = Ftpd.Share(root);
        using var guest = server.Guest().Expect("PORT 127,0,0,2,200,1", "500").Expect("PORT 127,0,0,1,3,255", "500");
        guest.Expect("EPRT |1|127.0.0.2|50000|", "500").Expect("LPRT 4,4,127,0,0,2,2,200,1", "500");
        guest.Expect("EPRT |2|::ffff:127.0.0.2|50000|", "500").Expect("EPRT |3|x|1|", "522").Expect("RETR f", "425");
    }

    [Test]
    public void With_R_they_are_allowed()
    {
        using var server = Ftpd.Share(root, "-R");
        using var listener = Listen("127.0.0.2", out var port);
        using var guest = server.Guest().Expect("PORT 127,0,0,1,3,255", "200");
        guest.Expect($"EPRT |1|127.0.0.2|{port}|", "200").Expect("RETR f", "150");
        Assert.That(Caller.ReadAll(listener.AcceptTcpClient().GetStream()), Is.EqualTo("text"));
    }

    [Test]
    public void A_port_where_nobody_listens_is_reported()
    {
        using var server = Ftpd.Share(root);
        using var closed = new ReservedPort();
        using var guest = server.Guest().Expect($"EPRT |1|127.0.0.1|{closed.Port}|", "200").Expect("RETR f", "150");
        guest.ExpectNext("425 Cannot open the data connection: Connection refused");
    }

    [Test]
    public void Another_host_that_gets_to_the_passive_port_first_gets_nothing()
    {
        using var server = Ftpd.Share(root);
        using var guest = server.Guest();
        var port = guest.PassivePort();
        var stranger = new NetworkStream(Caller.Dial("127.0.0.1", port, from: "127.0.0.2"), ownsSocket: true);
        var data = new NetworkStream(Caller.Dial("127.0.0.1", port), ownsSocket: true);
        guest.Expect("RETR f", "150");
        Assert.That((Caller.ReadAll(stranger), Caller.ReadAll(data)), Is.EqualTo(("", "text")));
    }

    [Test]
    public void Passive_replies_follow_the_options()
    {
        using var reserved = new ReservedPort();
        var port = reserved.Port;
        using var server = Ftpd.Share(root, "--passive-ports", $"{port}-{port}", "-a", "pasvip=127.0.0.2", "-E");
        using var first = server.Guest().Expect("EPSV", "502").Expect("EPRT |1|127.0.0.1|50000|", "502");
        first.Expect("PASV", $"227 Entering Passive Mode (127,0,0,2,{port >> 8},{port & 255})");
        using var second = server.Guest().Expect("PASV", "425");
        Assert.That(second.Say("FEAT"), Does.Not.Contain("EPSV"));
    }

    [Test]
    public void Passive_ports_are_high_unless_U_leaves_them_to_the_kernel([Values] bool byKernel)
    {
        var range = byKernel ? File.ReadAllText("/proc/sys/net/ipv4/ip_local_port_range") : "61000\t65535";
        var ends = Array.ConvertAll(range.Split('\t'), int.Parse);
        using var server = Ftpd.Share(root, byKernel ? ["-U"] : []);
        using var guest = server.Guest();
        Assert.That(Enumerable.Range(0, 20).Select(_ => guest.PassivePort()), Is.All.InRange(ends[0], ends[1]));
    }

    [Test]
    public void After_EPSV_ALL_nothing_else_is_accepted()
    {
        using var server = Ftpd.Share(root);
        using var guest = server.Guest().Expect("EPSV 2", "522").Expect("EPSV ALL", "200").Expect("PASV", "503");
        Assert.That(guest.Expect("PORT 127,0,0,1,200,1", "503").Fetch("RETR f"), Is.EqualTo("text"));
    }

    private static TcpListener Listen(string host, out int port)
    {
        var listener = new TcpListener(IPAddress.Parse(host), 0) { Server = { ReceiveTimeout = 30_000 } };
        listener.Start();
        port = ((IPEndPoint)listener.LocalEndpoint).Port;
        return listener;
    }
}
