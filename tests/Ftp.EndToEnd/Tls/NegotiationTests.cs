namespace Ftp.EndToEnd.Tls;

public class NegotiationTests : TlsFixture
{
    [Test]
    public async Task A_server_without_TLS_is_used_in_silence_by_default()
    {
        await using var front = new TlsFront(Protecting()) { Certificate = null };

        var result = Ftp(front, "get a").Check();

        Assert.That(result.Out + result.Error, Is.Empty);
        Assert.That(front.Server.Commands.Take(3), Is.EqualTo(["AUTH TLS", "AUTH SSL", "USER u"]));
    }

    [Test]
    public async Task A_server_without_TLS_gets_no_user_name_under_secure()
    {
        await using var front = new TlsFront(Protecting()) { Certificate = null };

        AssertRefused(Ftp(front, "", Secure), "does not offer TLS");
        Assert.That(front.Server.Verbs, Is.All.EqualTo("AUTH"));
    }

    [Test]
    public async Task A_server_without_TLS_gets_no_user_name_from_an_ftps_URL()
    {
        await using var server = Script.Greets().Start();

        AssertRefused(Program.With(server.Url("a").Replace("ftp:", "ftps:")).Wait(), "does not offer TLS");
        Assert.That(server.Verbs, Does.Not.Contain("USER"));
    }

    [Test]
    public async Task AUTH_SSL_is_tried_after_AUTH_TLS()
    {
        await using var front = new TlsFront(Protecting().On("RETR", TlsFront.Send("text"))) { Mechanism = "SSL" };

        Ftp(front, "get a", Secure).Check();

        Assert.That(Program.Local.ReadText("a"), Is.EqualTo("text"));
    }

    [TestCase("localhost", "localhost")]
    [TestCase("127.0.0.1", "")]
    public async Task The_handshake_names_the_host_but_never_an_address(string host, string expected)
    {
        await using var front = new TlsFront(Protecting());

        Program.Script(host, front.Port, "u p", "", ["-4", .. Secure]).Wait().Check();

        Assert.That(front.NameAskedFor, Is.EqualTo(expected));
    }

    [Test]
    public async Task Replies_that_come_with_the_answer_to_AUTH_end_the_connection()
    {
        await using var server = Script.Greets().On("AUTH", "234 Go on\n230 Forged").Start();

        var result = Program.Script(server.Host, server.Port, "u p", "", "-v", "-z", "secure").Wait();

        AssertRefused(result, "clear text", "intercepting");
        Assert.That(result.Out, Does.Not.Contain("Forged"));
        Assert.That(server.Commands, Is.EqualTo(["AUTH TLS"]));
    }

    [TestCase("230 Forged")]
    [TestCase("\u0015\u0003\u0003\0\u0002\u0002(")]
    [TestCase(null)]
    public async Task A_failed_handshake_is_never_followed_by_clear_text_under_secure(string? answer)
    {
        await using var server = Script.Greets().On("AUTH", async talk =>
        {
            await talk.SayAsync("234 Go on");
            await talk.HangUpAsync(answer);
        }).Start();

        AssertRefused(Program.Script(server.Host, server.Port, "u p", "", Secure).Wait(), "handshake failed");
        Assert.That(server.Commands, Is.EqualTo(["AUTH TLS"]));
    }

    [TestCase(true)]
    [TestCase(false)]
    public async Task A_download_that_is_short_of_its_size_fails_despite_226(bool endsCleanly)
    {
        await using var front = new TlsFront(Protecting().On("RETR", TlsFront.Send("te", endsCleanly)));

        var result = Ftp(front, "set retries 0\nget a", Secure);

        Assert.That(result.Status, Is.EqualTo(1), result.ToString());
        Assert.That(Program.Local.Exists("a"), Is.False);
    }

    [TestCase(true, 0)]
    [TestCase(false, 1)]
    public async Task Without_a_size_only_the_closing_alert_shows_a_whole_file(bool endsCleanly, int status)
    {
        var script = Protecting().Without("SIZE", "MLST").On("RETR", TlsFront.Send("text", endsCleanly));
        await using var front = new TlsFront(script);

        var result = Ftp(front, "set retries 0\nget a", Secure);

        Assert.That((result.Status, Program.Local.Exists("a")), Is.EqualTo((status, endsCleanly)), result.ToString());
    }

    [Test]
    public async Task A_whole_file_needs_no_closing_alert()
    {
        await using var front = new TlsFront(Protecting().On("RETR", TlsFront.Send("text", endsCleanly: false)));

        Ftp(front, "get a", Secure).Check();

        Assert.That(Program.Local.ReadText("a"), Is.EqualTo("text"));
    }

    [Test]
    public async Task A_data_connection_with_a_certificate_of_its_own_is_refused()
    {
        var forged = TlsFront.Send("fake", certificate: Certificates.SelfSigned());
        await using var front = new TlsFront(Protecting().On("RETR", forged));

        AssertRefused(Ftp(front, "get a"), "another certificate");
        Assert.That(Program.Local.Snapshot(), Is.Empty);
    }

    [Test]
    public async Task A_data_connection_may_show_another_certificate_that_verifies()
    {
        var sibling = TlsFront.Send("text", certificate: Certificates.Issue("127.0.0.1"));
        await using var front = new TlsFront(Protecting().On("RETR", sibling));

        Assert.That(Ftp(front, "get a", Secure).Status, Is.Zero);
    }
}
