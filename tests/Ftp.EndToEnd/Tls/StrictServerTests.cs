namespace Ftp.EndToEnd.Tls;

/// <summary>Real servers that require TLS. vsftpd and ProFTPD also require each data connection to resume.</summary>
public class StrictServerTests : TlsFixture
{
    private static readonly Dictionary<string, byte[]> Files = new()
    {
        ["empty"] = [],
        ["small"] = Noise.Bytes(100, 1),
        ["big"] = Noise.Bytes(1_500_000, 2),
    };

    private static IEnumerable<object[]> Servers() =>
        from kind in Enum.GetValues<ServerKind>()
        from tls in (ServerTls[])[ServerTls.Explicit, ServerTls.Explicit12, ServerTls.Implicit]
        where tls != ServerTls.Implicit || kind is ServerKind.Vsftpd or ServerKind.ProFtpd
        from isActive in (bool[])[false, true]
        select new object[] { kind, tls, isActive };

    [TestCaseSource(nameof(Servers))]
    public void Files_go_both_ways_at_the_first_try(ServerKind kind, ServerTls tls, bool isActive)
    {
        using var server = RealServer.Start(kind, tls);
        server.Root.Write(Files);
        server.Root.MakeFolder("back");
        var moves = Files.Keys.Select(name => $"get {name}\nput {name} back/{name}\n");
        string[] flags = [.. Secure, "-z", tls == ServerTls.Implicit ? "implicit" : "secure", isActive ? "-A" : "-p"];

        var result = Ftp(server, $"set retries 0\ndir\n{string.Concat(moves)}tls", flags).Check();

        Assert.That(Program.Local.Snapshot(), Is.EqualTo(Files));
        Assert.That(server.Root.Snapshot("back"), Is.EqualTo(Files));
        var version = tls == ServerTls.Explicit12 ? "1.2" : "1.3";
        Assert.That(result.Out, Does.Contain(" small\n").And.Contain($"(TLSv{version}); Data channel: encrypted"));
    }

    [Test]
    public void Eight_connections_at_once_each_resume_their_own_session(
        [Values] ServerKind kind, [Values(ServerTls.Explicit, ServerTls.Explicit12)] ServerTls tls)
    {
        var files = Enumerable.Range(0, 24).ToDictionary(i => $"f{i}", i => Noise.Bytes(1000 * i, i));
        using var server = RealServer.Start(kind, tls);
        server.Root.Write(files);
        server.Root.MakeFolder("back");

        // Without a limit, the first connection may finish the job before a slow server has greeted the others.
        const string Script = "parallel 8\nrate get 150k\nmget f*\ncd back\nmput f*";

        var result = Ftp(server, Script, [.. Secure, "-z", "debug"]).Check();

        Assert.That(Program.Local.Snapshot(), Is.EquivalentTo(files));
        Assert.That(server.Root.Snapshot("back"), Is.EquivalentTo(files));
        Assert.That(result.Error.Split("TLS on the control connection"), Has.Length.GreaterThan(2));
    }

    [TestCase("localhost", "127.0.0.1")]
    [TestCase("::1", "::1")]
    public void The_session_is_resumed_for_a_name_and_for_an_IPv6_address(string name, string address)
    {
        using var server = RealServer.Start(ServerKind.Vsftpd, new ServerOptions
        {
            Tls = ServerTls.Explicit,
            Host = address,
        });
        server.Root.Write("a", "text");
        string[] flags = [.. Secure, "-z", "debug", name == "localhost" ? "-4" : "-6"];

        var result = Program.Script(name, server.Port, "ftp any", "get a", flags).Wait().Check();

        Assert.That(result.Error, Does.Match("TLS on the data connection: .*resumed: True"));
        Assert.That(Program.Local.ReadText("a"), Is.EqualTo("text"));
    }

    [Test]
    public void A_refused_file_and_a_text_file_leave_the_connection_in_order([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind, ServerTls.Explicit);
        server.Root.Write("text", "one\ntwo\n");

        var result = Ftp(server, "get missing\nascii\nget text", Secure);

        Assert.That(result.Status, Is.EqualTo(1), result.ToString());
        Assert.That(Program.Local.Snapshot().Keys, Is.EqualTo(["text"]));
        Assert.That(Program.Local.ReadText("text"), Is.EqualTo("one\ntwo\n"));
    }

    [Test]
    public void A_server_that_requires_TLS_is_named_as_the_cause_under_nossl([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind, ServerTls.Explicit);

        AssertRefused(Ftp(server, "", "-z", "nossl"), "requires TLS", "-z secure");
    }

    [Test]
    public void An_ftps_URL_works_with_either_kind_of_TLS(
        [Values(ServerKind.Vsftpd, ServerKind.ProFtpd)] ServerKind kind,
        [Values(ServerTls.Explicit, ServerTls.Implicit)] ServerTls tls)
    {
        using var server = RealServer.Start(kind, tls);
        server.Root.Write("a", "text");

        Program.With("-z", $"CAfile={Certificates.AuthorityFile}", server.Url("a").Replace("ftp://", "ftps://"))
            .Wait().Check();

        Assert.That(Program.Local.ReadText("a"), Is.EqualTo("text"));
    }

    [Test]
    public void Silence_on_an_implicit_port_names_the_option_for_it()
    {
        using var server = RealServer.Start(ServerKind.Vsftpd, ServerTls.Implicit);

        var result = Ftp(server, "", "-q", "1");

        Assert.That(result.Status, Is.EqualTo(3));
        Assert.That(result.Error, Does.Contain("may be for implicit TLS, which -z implicit turns on"));
    }

    [Test]
    public void Implicit_TLS_on_an_explicit_port_names_the_other_option()
    {
        using var server = RealServer.Start(ServerKind.Vsftpd, ServerTls.Explicit);

        AssertRefused(Ftp(server, "", "-z", "implicit"), "clear text", "use -z secure");
    }

    [Test]
    public async Task The_library_alone_does_the_same()
    {
        using var server = RealServer.Start(ServerKind.ProFtpd, ServerTls.Explicit);
        server.Root.Write("a", "text");
        var tls = new FtpTlsOptions { Mode = FtpTlsMode.Required, CaFile = Certificates.AuthorityFile };

        await using var client = await FtpClient.ConnectAsync(server.Host, server.Port, new() { Tls = tls });
        await client.LoginAsync(server.User, server.Password);

        Assert.That((await client.ListAsync()).Entries.Select(entry => entry.Name), Is.EqualTo(["a"]));
        Assert.That(client.Tls?.Certificate.Fingerprint, Is.EqualTo(FingerprintOf(Certificates.Good)));
    }
}
