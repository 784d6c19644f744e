using static Ftp.EndToEnd.FtpProgram;

namespace Ftp.EndToEnd.Tls;

public class ProtectionTests : TlsFixture
{
    private const string Encrypted = "Control channel: encrypted (TLSv1.3); Data channel: encrypted";
    private const string ClearData = "Control channel: encrypted (TLSv1.3); Data channel: not encrypted";

    private static readonly ServerOptions Lenient = new() { Tls = ServerTls.Explicit, TlsIsOptional = true };

    [Test]
    public async Task Tls_shows_the_protocol_the_cipher_and_the_certificate()
    {
        await using var front = new TlsFront(Protecting());

        Assert.That(Ftp(front, "tls", Secure).Out, Does.Contain("Protocol: TLSv1.3; Cipher: TLS_")
            .And.Contain("Names: localhost, 127.0.0.1, ::1")
            .And.Contain($"SHA-256: {FingerprintOf(Certificates.Good)}"));
    }

    [Test]
    public async Task Without_TLS_status_says_so_and_prot_fails()
    {
        await using var front = new TlsFront(Protecting()) { Certificate = null };

        var result = Ftp(front, "status\nprot private");

        Assert.That(result.Out, Does.Contain("Control channel: not encrypted; Data channel: not encrypted"));
        AssertRefused(result, "has no TLS");
    }

    [Test]
    public void Prot_switches_the_protection_of_data([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind, Lenient);
        server.Root.Write("a", "text");

        var result = Ftp(server, "prot clear\nget a one\nprot private\nget a two", "-z", "debug").Check();

        Assert.That(result.Out, Is.EqualTo($"{ClearData}\n{Encrypted}\n"));
        Assert.That(result.Error.Split('\n'), Has.One.Contains("TLS on the data connection"));
        Assert.That(Program.Local.ReadText("one") + Program.Local.ReadText("two"), Is.EqualTo("texttext"));
    }

    [Test]
    public async Task Prot_clear_does_not_outlast_its_connection()
    {
        await using var front = new TlsFront(Protecting());

        var result = Ftp(front, $"prot clear\nclose\nopen 127.0.0.1 {front.Port}\nuser u p\nprot").Check();

        Assert.That(result.Out, Is.EqualTo($"{ClearData}\n{Encrypted}\n"));
    }

    [Test]
    public async Task Status_tells_of_a_server_that_will_not_encrypt_data()
    {
        await using var front = new TlsFront(Protecting().On("PROT P", "536 Not here"));

        Assert.That(Ftp(front, "status\nget a").Check().Out, Does.Contain(ClearData));
    }

    [Test]
    public async Task Under_secure_no_file_goes_in_the_clear_unless_the_user_says_so()
    {
        await using var front = new TlsFront(Protecting().On("PROT P", "536 Not here"));

        AssertRefused(Ftp(front, "get a one\nget a two\nprot clear\nget a three", Secure), "will not encrypt data");
        Assert.That(Program.Local.Snapshot().Keys, Is.EqualTo(["three"]));
    }

    [Test]
    public void SSCN_protects_a_copy_between_servers()
    {
        // The server that calls has no session to resume, and checks the other's certificate.
        var extra = $"TLSOptions NoSessionReuseRequired\nTLSCACertificateFile {Certificates.AuthorityFile}";
        var options = new ServerOptions { Tls = ServerTls.Explicit, Extra = extra };
        using var first = RealServer.Start(ServerKind.ProFtpd, options);
        using var second = RealServer.Start(ServerKind.ProFtpd, options);
        first.Root.Write("a", "there");
        second.Root.Write("b", "back");

        var result = Ftp(first, $"{ProxyOpen(second)}proxy get a\nproxy put b\nget b", Secure).Check();

        Assert.That(second.Root.ReadText("a") + Program.Local.ReadText("b"), Is.EqualTo("thereback"));
        Assert.That(first.Commands, Does.Contain("SSCN ON"));
        Assert.That(result.Error, Is.Empty);
    }

    [Test]
    public void Servers_that_refuse_each_others_TLS_are_named_as_the_cause()
    {
        var options = Lenient with { Extra = $"TLSCACertificateFile {Certificates.AuthorityFile}" };
        using var first = RealServer.Start(ServerKind.ProFtpd, options);
        using var second = RealServer.Start(ServerKind.ProFtpd, options);
        first.Root.Write("a", "text");

        var result = Ftp(first, $"{ProxyOpen(second)}proxy get a\nprot clear\nproxy get a b", Secure);

        AssertRefused(result, "each other's TLS", "prot clear", "was not protected");
        Assert.That(second.Root.ReadText("b"), Is.EqualTo("text"));
    }

    [Test]
    public void Without_SSCN_a_copy_between_servers_is_said_to_be_unprotected()
    {
        using var first = RealServer.Start(ServerKind.Vsftpd, Lenient);
        using var second = RealServer.Start(ServerKind.Vsftpd, Lenient);
        first.Root.Write("a", "text");

        var result = Ftp(first, $"{ProxyOpen(second)}proxy get a\nget a", "-z", "debug").Check();

        Assert.That(second.Root.ReadText("a"), Is.EqualTo("text"));
        Assert.That(result.Error, Does.Contain("was not protected").And.Contain("TLS on the data connection"));
    }

    [Test]
    public void Without_SSCN_a_copy_between_servers_is_refused_under_secure()
    {
        using var first = RealServer.Start(ServerKind.Vsftpd, Lenient);
        using var second = RealServer.Start(ServerKind.Vsftpd, Lenient);
        first.Root.Write("a", "text");

        AssertRefused(Ftp(first, $"{ProxyOpen(second)}proxy get a", Secure), "cannot be protected");
        Assert.That(second.Root.Snapshot(), Is.Empty);
    }
}
