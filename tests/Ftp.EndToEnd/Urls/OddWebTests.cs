using System.Net;
using static Ftp.EndToEnd.Urls.ScriptedWeb;

namespace Ftp.EndToEnd.Urls;

public class OddWebTests : UrlFixture
{
    private const string Chunked = "Transfer-Encoding: chunked", EightBytes = "Content-Length: 8";
    private const string Ranges = "Accept-Ranges: bytes";

    private static readonly IPAddress OtherHost = IPAddress.Parse("127.0.0.2");

    [Test]
    public void Chunks_are_joined()
    {
        using var web = new ScriptedWeb(Raw("200 OK", "2\r\nte\r\n2\r\nxt\r\n0\r\n\r\n", Chunked));

        Assert.That(Ftp("-o", "-", web.Url()).Wait().Check().Out, Is.EqualTo("text"));
    }

    [TestCase("404 Not Found")]
    [TestCase("500 Broken")]
    [TestCase("304 Not Modified")]
    [TestCase("302 To nowhere")]
    public void An_error_page_is_never_saved(string status)
    {
        using var web = new ScriptedWeb(Page("sorry", status));
        Local.Write("a", "old");

        AssertFails(Ftp(web.Url()), 1, status);

        Assert.That(Local.Snapshot().Keys, Is.EqualTo(["a"]));
        Assert.That(Local.ReadText("a"), Is.EqualTo("old"));
    }

    [TestCase("half", EightBytes, "Accept-Ranges: none", "a")]
    [TestCase("4\r\nhalf\r\n", Chunked, "Server: any", "a")]
    [TestCase("half", EightBytes, Ranges, "a a.ftp-part")]
    public void A_cut_body_leaves_the_old_file_and_a_part_only_if_it_can_be_resumed(
        string body, string framing, string ranges, string expected)
    {
        using var web = new ScriptedWeb(Raw("200 OK", body, framing, ranges));
        Local.Write("a", "old");
        Program.Home.Write(".config/ftp/startup", "set retries 0\n");

        AssertFails(Ftp(web.Url()), 1, "cut short");

        Assert.That(string.Join(' ', Local.Snapshot().Keys), Is.EqualTo(expected));
        Assert.That(Local.ReadText("a"), Is.EqualTo("old"));
    }

    [Test]
    public void An_interrupted_download_keeps_its_part()
    {
        using var web = new ScriptedWeb(Raw("200 OK", "half" + Stall, EightBytes));
        using var running = Ftp(web.Url()).Start();
        Eventually.True(() => new FileInfo(Local.PathOf("a.ftp-part")) is { Exists: true, Length: 4 });

        running.Send(Signal.Interrupt);

        Assert.That(running.Wait().Status, Is.EqualTo(130));
        Assert.That(Local.Snapshot().Keys, Is.EqualTo(["a.ftp-part"]));
    }

    [Test]
    public void A_cut_body_is_resumed_even_into_a_pipe()
    {
        using var web = new ScriptedWeb(
            Raw("200 OK", "half", EightBytes, Ranges, "ETag: \"1\""),
            Raw("206 Part", "more", "Content-Length: 4", "Content-Range: bytes 4-7/8", "ETag: \"1\""));

        Assert.That(Ftp("-o", "-", web.Url()).Wait().Check().Out, Is.EqualTo("halfmore"));
        Assert.That(web.Requests[1], Does.Contain("Range: bytes=4-\n").And.Contain("If-Range: \"1\"\n"));
    }

    [Test]
    public void A_cut_body_whose_version_nothing_shows_is_not_resumed_into_a_pipe()
    {
        using var web = new ScriptedWeb(Raw("200 OK", "half", EightBytes, Ranges));

        AssertFails(Ftp("-o", "-", web.Url()), 1, "cut short");
        Assert.That(web.Requests, Has.Count.EqualTo(1));
    }

    [Test]
    public void A_part_of_another_version_is_not_joined_even_if_the_server_ignores_If_Range()
    {
        using var web = new ScriptedWeb(
            Raw("200 OK", "half", EightBytes, Ranges, "ETag: \"1\""),
            Raw("206 Part", "halfMORE", EightBytes, "Content-Range: bytes 0-7/8", "ETag: \"2\""),
            Raw("200 OK", "halfMORE", EightBytes, Ranges, "ETag: \"2\""));

        Ftp(web.Url()).Wait().Check();

        Assert.That(Local.ReadText("a"), Is.EqualTo("halfMORE"));
    }

    [Test]
    public void A_password_does_not_go_to_a_server_that_asks_for_Digest()
    {
        using var web =
            new ScriptedWeb(Raw("401 Who", "", "Content-Length: 0", "WWW-Authenticate: Digest realm=\"r\""));

        AssertFails(Ftp(web.Url("a", "u:p@")), 4, "asks for Digest");
        Assert.That(web.Requests.Single(), Does.Not.Contain("Authorization"));
    }

    [Test]
    public void The_rest_of_another_version_is_not_joined_on()
    {
        using var web = new ScriptedWeb(
            Raw("200 OK", "half", EightBytes, Ranges),
            Raw("206 Part", "other", "Content-Length: 5", "Content-Range: bytes 4-8/9"));

        var result = Ftp("-o", "-", web.Url()).Wait();

        Assert.That((result.Status, result.Out), Is.EqualTo((1, "half")));
    }

    [Test]
    public void R_starts_over_where_the_server_ignores_the_range()
    {
        using var web = new ScriptedWeb(Page("the whole"));
        Local.Write("a", "the");

        Ftp("-R", web.Url()).Wait().Check();

        Assert.That(Local.ReadText("a"), Is.EqualTo("the whole"));
    }

    [TestCase(Stall, "no answer")]
    [TestCase($"HTTP/1.1 200 OK\r\n{EightBytes}\r\n\r\n{Stall}", "127.0.0.1")]
    public void With_q_a_silent_server_is_given_up(string answer, string complaint)
    {
        using var web = new ScriptedWeb(answer);

        AssertFails(Ftp("-q", "1", web.Url()), 3, complaint);
        Assert.That(Local.Snapshot(), Is.Empty);
    }

    [Test]
    public void A_closed_port_is_named()
    {
        using var closed = new ReservedPort();

        AssertFails(Ftp($"http://127.0.0.1:{closed.Port}/a"), 3, $"port {closed.Port}: Connection refused");
    }

    [Test]
    public void The_request_has_the_agent_the_wish_for_a_fresh_copy_and_the_source_address()
    {
        using var web = new ScriptedWeb(Page("text"));

        Ftp("-f", "-s", "127.0.0.2", web.Url("d%2Fa?x=%20")).Env("FTPUSERAGENT", "mine/1\r\nEvil: 1").Wait().Check();

        Assert.That(web.Requests.Single(), Does.StartWith("GET /d%2Fa?x=%20 HTTP/1.1\n")
            .And.Contain($"Host: {new Uri(web.Url()).Authority}\n")
            .And.Contain("User-Agent: mine/1 Evil: 1\n").And.Contain("Cache-Control: no-cache\n"));
        Assert.That(web.Caller, Is.EqualTo(OtherHost));
    }

    [Test]
    public void An_IPv6_address_goes_in_brackets()
    {
        using var web = new ScriptedWeb(IPAddress.IPv6Loopback, Page("text"));

        Assert.That(Ftp("-o", "-", web.Url()).Wait().Check().Out, Is.EqualTo("text"));
        Assert.That(web.Requests.Single(), Does.Contain("Host: [::1]:"));
    }

    [Test]
    public void Redirects_are_followed_and_never_pick_the_name()
    {
        var named = Raw("200 OK", "text", "Content-Disposition: attachment; filename=.profile");
        using var web = new ScriptedWeb(
            Redirect("/d/one", 301), Redirect("two", 303), Redirect("../three", 307), Redirect(".bashrc", 308), named);

        Ftp(web.Url()).Wait().Check();

        Assert.That(web.Requests.Select(head => head.Split(' ')[1]),
            Is.EqualTo(["/a", "/d/one", "/d/two", "/three", "/.bashrc"]));
        Assert.That(Local.Snapshot().Keys, Is.EqualTo(["a"]));
    }

    [TestCase("127.0.0.1")]
    [TestCase("127.0.0.2")]
    public void A_redirect_carries_the_password_to_no_other_host_or_port(string address)
    {
        var challenge = Raw("401 Who", "", "Content-Length: 0", "WWW-Authenticate: Basic realm=\"r\"");
        using var other = new ScriptedWeb(IPAddress.Parse(address), challenge);
        using var web = new ScriptedWeb(challenge, Redirect("/b"), Redirect(other.Url()));

        AssertFails(Ftp(web.Url("a", "u:p@")).Env("FTP_PASSWORD", "p"), 4, "401");

        Assert.That(web.Requests.Select(request => request.Contains($"Authorization: {Basic("u:p")}")),
            Is.EqualTo(new[] { false, true, true }));
        Assert.That(other.Requests.Single(), Does.Not.Contain("Authorization"));
    }

    [Test]
    public async Task A_redirect_to_FTP_logs_in_anonymously_whatever_netrc_holds()
    {
        await using var server = Script.Greets().With("other", "text").On("PASS", Act.LogIn()).Start();
        using var web = new ScriptedWeb(Redirect($"ftp://{server.Host}:{server.Port}/other"));
        File.SetUnixFileMode(Program.Home.Write(".netrc", "default login u password p\n"), UnixFileMode.UserRead);

        Ftp(web.Url("a", "u:p@")).Wait().Check();

        Assert.That(server.Commands, Does.Contain("USER anonymous").And.Not.Contain("PASS p"));
        Assert.That(Local.ReadText("a"), Is.EqualTo("text"));
    }

    [Test]
    public void A_redirect_never_leads_to_a_local_file()
    {
        using var web = new ScriptedWeb(Redirect($"file://{Program.Home.Write("private", "text")}"));

        AssertFails(Ftp(web.Url()), 1, "not followed");
        Assert.That(Local.Snapshot(), Is.Empty);
    }

    [Test]
    public void A_redirect_to_another_scheme_is_an_error()
    {
        using var closed = new ReservedPort();
        using var web = new ScriptedWeb(Redirect($"gopher://127.0.0.1:{closed.Port}/"));

        AssertFails(Ftp(web.Url()), 1, web.Url());
    }

    [Test]
    public void A_loop_of_redirects_ends()
    {
        using var web = new ScriptedWeb(Redirect("/a"));

        AssertFails(Ftp(web.Url()), 1, "more than 20 redirects");
    }
}
