namespace Ftp.EndToEnd.Urls;

public class FtpUrlTests : UrlFixture
{
    private static Script Site() => Script.Greets().StartsIn("home")
        .With("home/a", "A\n").With("home/b", "B\n").With("home/d/e/f", "F\n").With("d/e/f", "top\n");

    [TestCase("d/e/f", "CWD d, CWD e, RETR f")]
    [TestCase("%2Fd/e/f", "CWD /d, CWD e, RETR f")]
    [TestCase("d%2Fe/f", "CWD d/e, RETR f")]
    [TestCase("%2fd%2fe%2ff", "RETR /d/e/f")]
    public async Task Each_step_of_the_path_is_a_command(string path, string expected)
    {
        await using var server = Site().Start();

        Ftp(server.Url(path)).Wait().Check();

        Assert.That(server.Commands.Where(line => line[..3] is "CWD" or "RET"), Is.EqualTo(expected.Split(", ")));
        Assert.That(Local.Snapshot().Keys, Is.EqualTo(["f"]));
    }

    [Test]
    public async Task Several_URLs_share_a_connection_and_each_starts_from_the_login_folder()
    {
        await using var server = Site().Start();

        var result = Ftp("-o", "-", server.Url("%2Fd/e/f"), server.Url("a"), server.Url("d/e/f")).Wait().Check();

        Assert.That((result.Out, server.Connections), Is.EqualTo(("top\nA\nF\n", 1)));
    }

    [TestCase("missing")]
    [TestCase("missing/a")]
    public async Task A_URL_that_fails_shows_in_the_status_and_stops_no_other(string path)
    {
        await using var server = Site().Start();

        AssertFails(Ftp(server.Url(path), server.Url("b")), 1, "No such file");
        Assert.That(Local.Snapshot().Keys, Is.EqualTo(["b"]));
    }

    [TestCase(";type=a", "TYPE A")]
    [TestCase(";type=I", "TYPE I")]
    [TestCase("", "TYPE I")]
    public async Task The_type_is_binary_unless_the_URL_says_otherwise(string suffix, string expected)
    {
        await using var server = Site().Start();

        Ftp(server.Url("a" + suffix)).Wait().Check();

        Assert.That(server.Commands.Last(line => line.Contains("TYPE")), Is.EqualTo(expected));
        Assert.That(Local.ReadText("a"), Is.EqualTo("A\n"));
    }

    [Test]
    public async Task A_login_may_hold_escapes()
    {
        await using var server = Site().On("PASS", Act.LogIn()).Start();

        Ftp($"ftp://me%40here:p%3A%2F%25@{server.Host}:{server.Port}/a").Wait().Check();

        Assert.That(server.Commands, Does.Contain("USER me@here").And.Contain("PASS p:/%"));
    }

    [Test]
    public async Task With_no_user_the_login_is_by_netrc_or_else_anonymous()
    {
        await using var server = Site().On("PASS", Act.LogIn()).Start();
        var url = $"ftp://{server.Host}:{server.Port}/a";
        Ftp(url).Env("FTPANONPASS", "me@here").Wait().Check();
        var netrc = Program.Home.Write(".netrc", $"machine {server.Host} login u password p\n");
        File.SetUnixFileMode(netrc, UnixFileMode.UserRead);

        Ftp(url).Wait().Check();
        Ftp("-a", url).Env("FTPANONPASS", "again@here").Wait().Check();

        Assert.That(string.Join(' ', server.Commands.Where(line => line[..4] is "USER" or "PASS")),
            Is.EqualTo("USER anonymous PASS me@here USER u PASS p USER anonymous PASS again@here"));
    }

    [Test]
    public async Task The_classic_form_takes_its_port_from_P_and_its_password_from_the_input()
    {
        await using var server = Site().Start();

        Ftp("-P", $"{server.Port}", $"u@{server.Host}:/d/e/f").Input("p\n").Wait().Check();

        Assert.That(Local.ReadText("f"), Is.EqualTo("top\n"));
    }

    [Test]
    public void An_IPv6_address_goes_in_brackets()
    {
        using var server = RealServer.Start(ServerKind.Vsftpd, new ServerOptions { Host = "::1" });
        server.Root.Write("a", "text");

        var result = Ftp("-o", "-", "-P", $"{server.Port}", server.Url("a"), "[::1]:a").Wait().Check();

        Assert.That(result.Out, Is.EqualTo("texttext"));
    }

    [TestCase("?", "a b")]
    [TestCase("%5B1%5D*", "[1]x")]
    [TestCase("%5B1%5Dx", "[1]x")]
    public async Task Wildcards_match_unless_they_are_escaped(string path, string expected)
    {
        await using var server = Site().With("home/[1]x", "").With("home/1x", "").Start();

        Ftp(server.Url(path)).Wait().Check();

        Assert.That(string.Join(' ', Local.Snapshot().Keys), Is.EqualTo(expected));
    }

    [Test]
    public async Task A_pattern_may_fill_the_file_of_o_only_with_a_single_match()
    {
        await using var server = Site().Start();

        AssertFails(Ftp("-o", "both", server.Url("?")), 2, "2 files match");
        AssertFails(Ftp(server.Url("z*")), 1, "no files match");
        Ftp("-o", "one", server.Url("a*")).Wait().Check();

        Assert.That(Local.Snapshot().Keys, Is.EqualTo(["one"]));
    }

    [Test]
    public async Task A_file_of_o_is_for_the_first_URL_and_a_command_for_all()
    {
        await using var server = Site().Start();

        Ftp("-o", "first", server.Url("a"), server.Url("b")).Wait().Check();
        var piped = Ftp("-o", "|tr A-Z a-z", server.Url("a"), server.Url("b")).Wait().Check();

        Assert.That(Local.ReadText("first") + Local.ReadText("b") + piped.Out, Is.EqualTo("A\nB\na\nb\n"));
    }

    [TestCase("-")]
    [TestCase("|touch x")]
    public async Task A_name_in_a_URL_is_only_a_name(string name)
    {
        await using var server = Site().With($"home/{name}", "text").Start();

        Ftp(server.Url(Uri.EscapeDataString(name))).Wait().Check();

        Assert.That(Local.Snapshot().Keys, Is.EqualTo([name]));
    }

    [Test]
    public async Task An_escaped_line_end_starts_no_command()
    {
        await using var server = Site().Start();

        var result = Ftp(server.Url("a%0D%0ADELE%20b"), server.Url("d%0ADELE%20b/f")).Wait();

        Assert.That(result.Status, Is.Not.Zero);
        Assert.That(server.Verbs, Does.Not.Contain("DELE"));
    }

    [Test]
    public async Task A_trailing_slash_and_open_both_lead_to_the_shell_in_that_folder()
    {
        await using var server = Site().Start();

        var result = Ftp(server.Url("d/e/")).Input($"get f -\nclose\nopen {server.Url("%2Fd/e")}\nget f -\n").Wait();

        Assert.That(result.Check().Out, Is.EqualTo("F\ntop\n"));
    }

    [Test]
    public async Task R_goes_on_with_what_is_here()
    {
        await using var server = Site().With("home/big", Big).Start();
        Local.Write("big", Big[..100_000]);

        Ftp("-R", server.Url("big")).Wait().Check();

        Assert.That(Local.Read("big"), Is.EqualTo(Big));
        Assert.That(server.Verbs, Does.Contain("REST"));
    }

    [TestCase("d/new", "x", "d/new")]
    [TestCase("d/", "x", "d/x")]
    [TestCase("d/", "x sub/y", "d/x d/y")]
    [TestCase("d", "x sub/y", "d/x d/y")]
    public async Task U_uploads_to_a_name_or_into_a_folder(string path, string files, string expected)
    {
        await using var server = Script.Greets().WithFolder("d").Start();
        Local.Write("x", "X");
        Local.Write("sub/y", "Y");

        Ftp(["-u", server.Url(path), .. files.Split(' ')]).Wait().Check();

        Assert.That(string.Join(' ', server.Files.Snapshot().Keys), Is.EqualTo(expected));
    }

    [Test]
    public async Task With_r_a_busy_server_is_tried_again()
    {
        Handler greeting = talk => talk.Number < 3 ? talk.HangUpAsync("421 Busy") : talk.SayAsync("220 Ready");
        await using var server = Script.Greets(greeting).With("a", "text").Start();

        Ftp("-r", "0", server.Url("a")).Wait().Check();

        Assert.That(Local.ReadText("a"), Is.EqualTo("text"));
    }

    [Test]
    public async Task Buffers_may_be_sized()
    {
        await using var server = Script.Greets().With("big", Big).Start();

        var result = Ftp("-v", "-x", "8k", server.Url()).Input("rcvbuf 16k\nget big\nsndbuf 1k\nxferbuf 4k\n").Wait();

        Assert.That(result.Check().Out, Does.Contain("send 8192, receive 16384")
            .And.Contain("send 1024, receive 16384").And.Contain("send 4096, receive 4096"));
        Assert.That(Local.Read("big"), Is.EqualTo(Big));
    }

    [Test]
    public void A_file_URL_is_copied_with_its_time()
    {
        var path = Program.Home.Write("a b", Big, MemoryTree.Past);

        Ftp($"file://{path.Replace(" ", "%20")}").Wait().Check();

        Assert.That(Local.Read("a b"), Is.EqualTo(Big));
        Assert.That(Local.Modified("a b"), Is.EqualTo(MemoryTree.Past));
        AssertFails(Ftp($"file://{Program.Home.Path}/missing"), 6, "No such file");
    }

    [Test]
    public void About_tells_the_version()
    {
        Assert.That(Ftp("about:version").Wait().Check().Out, Is.EqualTo(Ftp("--version").Wait().Out));
        AssertFails(Ftp("about:nothing"), 2, "about:ftp");
    }

    [Test]
    public async Task A_password_shows_in_no_output_and_no_report()
    {
        await using var server = Site().On("PASS", Act.LogIn()).Start();
        using var web = new ScriptedWeb(ScriptedWeb.Page("text"), ScriptedWeb.Page("", "404 No"));
        var place = $"{server.Host}:{server.Port}";
        string[] urls =
        [
            $"ftp://u:hush@{place}/a", $"ftp://u:hush@{place}/missing", $"ftp://u:hush@{place}/a;type=x",
            $"ftp://u:so hush@{place}/..", $"ftp://u:x/hush@{place}/a", $"gopher://u:hush@{place}/a",
            web.Url("a", "u:hush@"), web.Url("a", "u:hush@"), web.Url("", "u:hush@"), web.Url("a", "u:x/hush@"),
        ];

        var result = Ftp(["-dtv", "--report", "-", .. urls]).Wait();

        Assert.That(result.ToString(), Does.Contain("PASS XXXX").And.Not.Contain("hush"));
    }
}
