namespace Ftp.EndToEnd.Tls;

public class ClearCommandTests : TlsFixture
{
    [Test, Category("Servers")]
    public void After_ccc_commands_are_clear_and_files_encrypted_on_every_connection(
        [Values(ServerTls.Explicit, ServerTls.Explicit12)] ServerTls tls, [Values("ccc", "quote CCC")] string command)
    {
        using var server = Start(tls);
        for (var i = 0; i < 40; i++)
            server.Root.Write($"f{i}", $"text {i}");

        var result = Ftp(server, $"{command}\nparallel 2\nmget *\ntls", Secure).Check();

        Assert.That(Program.Local.Snapshot(), Is.EqualTo(server.Root.Snapshot()));
        Assert.That(result.Out, Does.Contain("Control channel: not encrypted; Data channel: encrypted"));
        Assert.That(server.Commands, Has.Exactly(2).StartsWith("CCC"));
    }

    [Test, Category("Servers")]
    public void No_login_follows_ccc()
    {
        using var server = Start(ServerTls.Explicit);

        AssertRefused(Ftp(server, "ccc\nuser other secret", Secure), "clear text");
        Assert.That(server.Commands, Has.None.Contain("other"));
    }

    [Test]
    public async Task A_refusal_leaves_the_connection_encrypted()
    {
        await using var front = new TlsFront(Protecting().On("CCC", "534 Not here"));

        var result = Ftp(front, "ccc\npwd\ntls", Secure);

        Assert.That(result.Out, Does.Contain("Not here").And.Contain("Control channel: encrypted"));
        Assert.That(front.Server.Connections, Is.EqualTo(1));
    }

    [Test]
    public async Task It_is_not_sent_before_the_login()
    {
        await using var front = new TlsFront(Protecting());

        var result = Program.With("-n", "127.0.0.1", $"{front.Port}").Input("ccc\n").Wait();

        Assert.That(result.Error, Does.Contain("log in first"));
        Assert.That(front.Server.Verbs, Does.Not.Contain("CCC"));
    }

    // ProFTPD refuses CCC where it requires TLS.
    private static RealServer Start(ServerTls tls) =>
        RealServer.Start(ServerKind.ProFtpd, new ServerOptions { Tls = tls, TlsIsOptional = true });
}
