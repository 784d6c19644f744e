using System.Net;
using System.Net.Sockets;
using static Ftp.EndToEnd.Urls.ScriptedWeb;

namespace Ftp.EndToEnd.Urls;

public class ProxyTests : UrlFixture
{
    [Test]
    public void A_whole_session_goes_through_the_proxy_with_its_data(
        [Values] bool isSocks, [Values(ServerTls.None, ServerTls.Explicit, ServerTls.Implicit)] ServerTls tls)
    {
        using var proxy = isSocks ? Daemon.Dante() : Daemon.Tinyproxy();
        using var server = RealServer.Start(ServerKind.Vsftpd, tls);
        server.Root.Write("big", Big);

        Ftp([.. Trusting, "--proxy", proxy.Url(), server.Url()]).Input("get big\nput big back\n").Wait().Check();

        Assert.That(server.Root.Read("back"), Is.EqualTo(Big));
        // One line each for the control connection and the two transfers.
        Eventually.True(() => proxy.Log.Split(isSocks ? "tcp/connect [" : ": CONNECT ").Length > 3);
    }

    [TestCase("all_proxy", "socks5h")]
    [TestCase("ALL_PROXY", "socks")]
    [TestCase("ftp_proxy", "socks5")]
    public async Task A_SOCKS_proxy_may_come_from_the_environment(string variable, string scheme)
    {
        using var proxy = Daemon.Dante();
        await using var server = Script.Greets().With("a", "text").Start();

        var result = Ftp("-o", "-", server.Url("a")).Env(variable, $"{scheme}://127.0.0.1:{proxy.Port}").Wait();

        Assert.That(result.Check().Out, Is.EqualTo("text"));
        Eventually.True(() => proxy.Log.Contains($"127.0.0.1.{server.Port}"));
    }

    [Test]
    public void A_SOCKS_refusal_is_put_in_words()
    {
        using var proxy = Daemon.Dante();
        using var closed = new ReservedPort("127.0.0.2");

        AssertFails(Ftp("--proxy", proxy.Url(), $"ftp://127.0.0.2:{closed.Port}/a"), 3, "rules do not allow");
    }

    [Test]
    public async Task A_SOCKS_proxy_gets_the_login_and_with_h_the_name()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var running = Ftp("--proxy", $"socks5h://me:p%40@{listener.LocalEndpoint}", "localhost", "258").Start();
        using var client = await listener.AcceptTcpClientAsync();

        await client.GetStream().WriteAsync(new byte[] { 5, 2, 1, 0, 5, 4, 0, 1, 0, 0, 0, 0, 0, 0 });
        var heard = new byte[4 + 7 + 16];
        await client.GetStream().ReadExactlyAsync(heard);

        byte[] expected = [5, 2, 0, 2, 1, 2, .. "me"u8, 2, .. "p@"u8, 5, 1, 0, 3, 9, .. "localhost"u8, 1, 2];
        Assert.That(heard, Is.EqualTo(expected));
        Assert.That(running.Wait().Error, Does.Contain("Host is unreachable"));
    }

    [TestCase("http_proxy", false, "GET http://")]
    [TestCase("all_proxy", false, "GET http://")]
    [TestCase("https_proxy", true, "CONNECT ")]
    public void Web_URLs_go_through_a_proxy_with_a_login(string variable, bool isSecure, string request)
    {
        using var proxy = Daemon.Tinyproxy("BasicAuth me hush");
        using var web = isSecure ? Daemon.Https(Certificates.Good) : Daemon.Http();
        web.Root.Write("big", Big);
        var run = Ftp([.. Trusting, web.Url("big")]);

        var refused = run.Env(variable, proxy.Url()).Wait();
        run.Env(variable, proxy.Url("", "me:hush@")).Wait().Check();

        Assert.That(refused.Error, Does.Contain("407").And.Contain("http://USER:PASSWORD@HOST:PORT"));
        Assert.That(Local.Read("big"), Is.EqualTo(Big));
        Assert.That(proxy.Log, Does.Contain($"{request}127.0.0.1:{web.Port}"));
    }

    [Test]
    public void A_person_is_asked_for_the_logins_of_the_proxy_and_the_site([Values] bool isSecure)
    {
        string[] login = ["--user", "you", "--pass", "quiet"];
        using var proxy = Daemon.Tinyproxy("BasicAuth me hush");
        using var web = isSecure ? Daemon.Https(Certificates.Good, login) : Daemon.Http(login);
        web.Root.Write("a", "text");
        var variables = new Dictionary<string, string?> { ["HOME"] = Program.Home.Path, ["no_proxy"] = "none" };
        using var window = new Tmux(
            [Repository.Dist("ftp"), .. Trusting, "--proxy", proxy.Url(), web.Url("a")], variables, Local.Path);

        Answer("Name (proxy 127.0.0.1):", "me");
        Answer("me\nPassword:", "hush");
        Answer("Name (127.0.0.1):", "you");
        Answer("you\nPassword:", "quiet");

        Assert.That(window.WaitFor("4 bytes received"), Does.Not.Contain("hush").And.Not.Contain("quiet"));

        void Answer(string question, string answer)
        {
            window.WaitFor(question);
            window.TypeLine(answer);
        }
    }

    [Test]
    public void An_HTTP_proxy_is_handed_an_FTP_URL_as_it_was_written()
    {
        using var proxy = new ScriptedWeb(Page("text"));
        using var closed = new ReservedPort();
        var place = $"127.0.0.1:{closed.Port}";

        Ftp($"ftp://u:p@{place}/%2Fd/a%20b").Env("ftp_proxy", proxy.Url("")).Wait().Check();

        Assert.That(proxy.Requests.Single(), Does.StartWith($"GET ftp://{place}/%2Fd/a%20b HTTP/1.1\n")
            .And.Contain($"\nAuthorization: {Basic("u:p")}"));
        Assert.That(Local.ReadText("a b"), Is.EqualTo("text"));
    }

    [Test]
    public async Task An_HTTP_proxy_gets_no_FTP_login_that_must_have_TLS()
    {
        using var proxy = new ScriptedWeb(Page("text"));
        await using var server = Script.Greets().Start();

        AssertFails(Ftp("-z", "secure", server.Url("a")).Env("ftp_proxy", proxy.Url("")), 5, "does not offer TLS");
        Assert.That(proxy.Requests, Is.Empty);
    }

    [Test]
    public void No_proxy_and_the_proxy_option_both_win_over_http_proxy()
    {
        using var web = new ScriptedWeb(Page("direct "));
        using var usual = new ScriptedWeb(Page("usual "));
        using var chosen = new ScriptedWeb(Page("chosen "));
        var run = Ftp("-o", "-", web.Url()).Env("http_proxy", usual.Url(""));

        Run[] runs = [run, run.Env("no_proxy", "other, 127.0.0.1"), run.With("--proxy", chosen.Url(""))];

        Assert.That(string.Concat(runs.Select(each => each.Wait().Out)), Is.EqualTo("usual direct chosen "));
    }

    [Test]
    public async Task A_proxy_that_is_down_is_named_without_its_password_and_not_gone_round()
    {
        using var closed = new ReservedPort();
        await using var server = Script.Greets().Start();

        var result = Ftp("-dt").Env("all_proxy", $"socks5://me:hush@127.0.0.1:{closed.Port}")
            .Input($"set\nopen {server.Url()}\n").Wait();

        Assert.That(result.ToString(), Does.Contain($"proxy 127.0.0.1:{closed.Port}: Conn").And.Not.Contain("hush"));
        Assert.That((result.Status, server.Connections), Is.EqualTo((3, 0)));
    }

    [Test]
    public async Task A_gateway_gets_the_host_in_the_user_name()
    {
        await using var gate = Script.Greets().With("a", "text").On("PASS", Act.LogIn()).Start();
        using var closed = new ReservedPort("127.0.0.2");

        Ftp("-n").Input($"gate {gate.Host} {gate.Port}\nopen 127.0.0.2 {closed.Port}\ngate off\nuser u p\n")
            .Wait().Check();
        Ftp($"ftp://v:p@127.0.0.2:{closed.Port}/a")
            .Env("FTPMODE", "gate").Env("FTPSERVER", gate.Host).Env("FTPSERVERPORT", $"{gate.Port}").Wait().Check();

        Assert.That(gate.Commands.Where(line => line.Contains("USER")),
            Is.EqualTo([$"USER u@127.0.0.2:{closed.Port}", $"USER v@127.0.0.2:{closed.Port}"]));
    }

    [Test]
    public async Task A_gateway_does_not_change_a_connection_that_is_open()
    {
        await using var server = Script.Greets().Start();

        Ftp("-n", server.Host, $"{server.Port}").Input("gate 127.0.0.2\nuser u p\n").Wait().Check();

        Assert.That(server.Commands, Does.Contain("USER u"));
    }
}
