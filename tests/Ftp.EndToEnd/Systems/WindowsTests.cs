namespace Ftp.EndToEnd.Systems;

internal sealed class WindowsTests : WindowsFixture
{
    private static readonly byte[] Big = Noise.Bytes(3_000_000);

    [Test]
    public void Files_and_trees_go_both_ways()
    {
        var server = Serve(ServerKind.Vsftpd);
        server.Root.Write("pub/deep/big", Big);
        server.Root.Write("pub/caf\u00E9", "1");
        Local.Write("site/css/s.css", "2");

        Execute(server, "mirror pub", "pget -n 3 pub/deep/big big", "mirror -R site", @"put site\css\s.css",
            $@"get s.css {Wine.PathOf(Local.Path)}\site\back").Wait().Check();

        Assert.That(Local.Snapshot("pub"), Is.EqualTo(server.Root.Snapshot("pub")));
        Assert.That(Local.Read("big"), Is.EqualTo(Big));
        Assert.That(server.Root.ReadText("site/css/s.css") + Local.ReadText("site/back"), Is.EqualTo("22"));
    }

    [Test]
    public void A_script_for_ftp_exe_moves_text_with_CR_LF()
    {
        var server = Serve(ServerKind.ProFtpd);
        server.Root.Write("a.txt", "one\ntwo\n");
        Local.Write("job.txt", $"open {server.Host} {server.Port}\r\n{server.User}\r\n{server.Password}\r\n"
            + "get a.txt\r\nput a.txt back\r\nbinary\r\nget a.txt raw\r\nbye\r\n");

        Program("ftp", "-s:job.txt").Wait().Check();

        Assert.That(Local.ReadText("a.txt"), Is.EqualTo("one\r\ntwo\r\n"));
        Assert.That(new[] { server.Root.ReadText("back"), Local.ReadText("raw") }, Has.All.EqualTo("one\ntwo\n"));
    }

    [TestCase("mirror . .")]
    [TestCase("mget *")]
    public void No_name_is_a_device_a_stream_or_a_path(string command)
    {
        var server = Serve(ServerKind.ProFtpd);
        foreach (var name in new[] { "CON", "nul.txt", "a:b", "end", "end.", @"C:\x" })
            server.Root.Write(name, name);

        Execute(server, command).Wait().Check();

        Assert.That(LocalNames, Is.EqualTo("%43ON %6Eul.txt C%3A%5Cx a%3Ab end end%2E"));
        Assert.That(Local.Snapshot().Keys.Select(Local.ReadText),
            Is.EqualTo(Local.Snapshot().Keys.Select(Uri.UnescapeDataString)));
    }

    [TestCase("mirror . .")]
    [TestCase("mget *")]
    public void Of_two_names_that_differ_in_case_the_second_is_refused(string command)
    {
        var server = Serve(ServerKind.ProFtpd);
        server.Root.Write("READ", "READ");
        server.Root.Write("Read", "Read");

        var result = Execute(server, command).Wait();

        Assert.That(result.Status, Is.EqualTo(6), result.ToString);
        Assert.That(Local.ReadText(LocalNames), Is.EqualTo(LocalNames));
    }

    [Test]
    public void Commands_go_to_cmd_and_a_name_stays_text()
    {
        var server = Serve(ServerKind.ProFtpd);
        server.Root.Write("k&md ran", "text\r\n");

        var result = Execute(server, "!echo %OS%", "put \"|echo hi\" hi", "get hi \"|more >piped\"", "get hi NUL",
            "collect k* --run \"echo $1>seen\"").Wait().Check();

        Assert.That(result.Out, Does.Contain("Windows_NT"));
        Assert.That(Local.ReadText("piped"), Does.StartWith("hi\r\n"));
        Assert.That(Local.ReadText("seen"), Is.EqualTo("\"k&md ran\"\r\n"));
        Assert.That(Directory.GetFileSystemEntries(Local.Path).Select(Path.GetFileName),
            Is.EquivalentTo(new[] { "k&md ran", "piped", "seen" }));
    }

    [Test]
    public void The_profile_holds_the_netrc_and_the_bookmarks()
    {
        var server = Serve(ServerKind.ProFtpd);
        server.Root.Write("a", "1");
        var netrc = Path.Join(Profile, "_netrc");
        File.WriteAllText(netrc, $"machine {server.Host}\r\nlogin {server.User}\r\npassword {server.Password}\r\n");

        var result = Program("ftp", server.Host, $"{server.Port}").Input("get a\r\nbookmark add work\r\n").Wait();
        File.Delete(netrc);

        Assert.That((result.Status, Local.ReadText("a")), Is.EqualTo((0, "1")));
        Assert.That(File.ReadAllText(Path.Join(Profile, "AppData/Roaming/ftp/bookmarks")), Does.Contain("work"));
    }

    [Test]
    public void Ftpx_fetches_by_pattern()
    {
        var server = Serve(ServerKind.ProFtpd);
        server.Root.Write("in/big", Big);
        server.Root.Write("in/a:b", "1");

        Program("ftpx", $"-H{server.Host}:{server.Port}", $"-U{server.User}", $"-P{server.Password}", "-b", "in/*")
            .Wait().Check();

        Assert.That(LocalNames, Is.EqualTo("in/a%3Ab in/big"));
        Assert.That(Local.Read("in/big"), Is.EqualTo(Big));
    }

    [Test]
    public void A_missing_ssh_is_named()
    {
        using var port = new ReservedPort("127.0.0.1", 0);

        var result = Program("ftp", $"sftp://ada@127.0.0.1:{port.Port}/a").Wait();

        Assert.That(result.Status, Is.EqualTo(3), result.ToString);
        Assert.That(result.Error, Does.Contain("SFTP needs the program ssh"));
    }

    [Test]
    public void The_systems_TLS_serves_where_no_session_reuse_is_demanded()
    {
        var server = Serve(ServerKind.Vsftpd, ServerTls.Explicit);
        server.Restart(server.Options with { Extra = "require_ssl_reuse=NO" });
        server.Root.Write("big", Big);

        Execute(server, "get big", "put big back").Wait().Check();

        Assert.That(new[] { Local.Read("big"), server.Root.Read("back") }, Has.All.EqualTo(Big));
        Assert.That(Path.Join(Profile, "AppData/Local/ftp/certificates"), Does.Exist);
    }

    // Wine's own TLS resumes no session.
    [Test]
    public void Without_OpenSSL_a_demand_for_session_reuse_is_named_with_its_cure(
        [Values(ServerKind.Vsftpd, ServerKind.ProFtpd)] ServerKind kind)
    {
        var server = Serve(kind, ServerTls.Explicit);
        server.Root.Write("a", "theirs");
        Local.Write("a", "mine");

        var result = Execute(server, "get a").Wait();

        Assert.That((result.Status, LocalNames, Local.ReadText("a")), Is.EqualTo((5, "a", "mine")));
        Assert.That(result.Error, Does.Contain("session reuse").And.Contain("libssl-3-x64.dll"));
    }

    [Test, Category("Conda")]
    public void With_OpenSSL_on_PATH_sessions_are_resumed(
        [Values(ServerKind.Vsftpd, ServerKind.ProFtpd)] ServerKind kind,
        [Values(ServerTls.Explicit, ServerTls.Explicit12)] ServerTls tls)
    {
        var server = Serve(kind, tls);
        server.Root.Write("big", Big);

        Execute(server, "get big", "put big back").Env("WINEPATH", Wine.PathOf(Tools.PathOf("windows/Library/bin")))
            .Wait().Check();

        Assert.That(new[] { Local.Read("big"), server.Root.Read("back") }, Has.All.EqualTo(Big));
    }
}
