namespace Ftp.EndToEnd.Tls;

/// <summary>TLS that nobody asked for must not break what works in clear text.</summary>
public class FallbackTests : TlsFixture
{
    private const string OldVersionAlert = "\u0015\u0003\u0001\0\u0002\u0002F";

    [TestCase("500 What?")]
    [TestCase(OldVersionAlert)]
    [TestCase(null)]
    public async Task After_a_failed_handshake_a_new_connection_goes_without_TLS(string? answer)
    {
        await using var server = Broken(answer).Start();

        var result = Ftp(server, "get a").Check();

        Assert.That((result.Out + result.Error, Program.Local.ReadText("a")), Is.EqualTo(("", "text")));
        Assert.That(server.Commands.Take(2), Is.EqualTo(["AUTH TLS", "USER u"]));
        Assert.That(server.Connections, Is.EqualTo(2));
    }

    [Test]
    public async Task So_it_does_after_a_handshake_that_is_never_answered()
    {
        await using var server = Protecting().On("AUTH", async talk =>
        {
            await talk.SayAsync("234 Go on");
            await talk.StallAsync();
        }).Start();

        Ftp(server, "get a", "-q", "3").Check();

        Assert.That(Program.Local.ReadText("a"), Is.EqualTo("text"));
    }

    [Test]
    public async Task A_host_that_is_known_to_have_TLS_gets_no_user_name()
    {
        await using var server = Broken(OldVersionAlert).Start();
        Program.Home.Write(Store, $"ftp-certificates 1\n{server.Host} {server.Port} {new string('0', 64)} seen\n");

        AssertRefused(Ftp(server, ""), "handshake failed");
        Assert.That(server.Commands, Is.EqualTo(["AUTH TLS"]));
    }

    [TestCase("530 Use TLS")]
    [TestCase("421 Use TLS")]
    public async Task If_the_server_then_demands_TLS_the_handshake_is_blamed(string refusal)
    {
        await using var server = Broken(OldVersionAlert).On("USER", refusal).Start();

        AssertRefused(Ftp(server, ""), "requires TLS, but the TLS handshake failed");
    }

    [Test]
    public async Task A_login_that_fails_under_TLS_names_nossl_unless_TLS_was_asked_for(
        [Values("530 No", "421 Bye")] string refusal)
    {
        await using var front = new TlsFront(Protecting().On("PASS", refusal));

        var run = Program.With("-n").Input($"set retries 0\nopen 127.0.0.1 {front.Port}\nuser u p\n");

        Assert.That(run.Wait().Error, Does.Contain("-z nossl"));
        Assert.That(run.With(Secure).Wait().Error, Does.Not.Contain("nossl"));
    }

    [TestCase("EPSV|PASV|LPSV|EPRT|PORT|LPRT", "500 Illegal", "get a")]
    [TestCase("RETR", "425 Cannot connect", "get a")]
    [TestCase("LIST|MLSD|NLST", "425 Cannot connect", "mget *")]
    public async Task Data_connections_that_never_work_under_TLS_name_ccc_and_nossl(
        string verbs, string refusal, string command)
    {
        await using var front = new TlsFront(Protecting().On(verbs, refusal));

        var result = Ftp(front, $"set retries 0\n{command}");

        Assert.That(result.Status, Is.EqualTo(1), result.ToString());
        Assert.That(result.Error, Does.Contain(refusal).And.Contain("ccc").And.Contain("-z nossl"));
    }

    [Test]
    public async Task Once_one_has_worked_TLS_is_not_blamed()
    {
        await using var front = new TlsFront(Protecting().Once("RETR", TlsFront.Send("text")).On("RETR", "425 No"));

        var result = Ftp(front, "set retries 0\nget a\nget a b");

        Assert.That((result.Status, Program.Local.ReadText("a")), Is.EqualTo((1, "text")));
        Assert.That(result.Out + result.Error, Does.Not.Contain("nossl"));
    }

    [Test]
    public async Task An_SSH_server_is_recognised_by_its_banner()
    {
        await using var server = Script.Greets("SSH-2.0-OpenSSH_9.2").Start();

        var result = Ftp(server, "");

        Assert.That((result.Status, server.Connections), Is.EqualTo((3, 1)));
        Assert.That(result.Error, Does.Contain("speaks SSH").And.Contain($"sftp://{server.Host}:{server.Port}"));
    }

    private static Script Broken(string? answer) => Protecting().On("AUTH", async talk =>
    {
        await talk.SayAsync("234 Go on");
        await talk.HangUpAsync(answer);
    });

    private RunResult Ftp(ScriptedServer server, string script, params string[] flags) =>
        Program.Script(server.Host, server.Port, "u p", script, flags).Wait();
}
