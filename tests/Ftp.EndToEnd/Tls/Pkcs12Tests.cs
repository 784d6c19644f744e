namespace Ftp.EndToEnd.Tls;

[Category("Servers")]
public class Pkcs12Tests : TlsFixture
{
    private const string Variable = "FTP_CERT_PASSWORD";

    [TestCase("me.p12", "", "-aes256")]
    [TestCase("me.p12", "sésame", "-aes256")]
    [TestCase("OLD.PFX", "secret", "-legacy")]
    public void A_client_certificate_may_be_in_PKCS_12(string name, string password, string cipher)
    {
        using var server = StartServer();
        server.Root.Write("a", "text");
        Export(name, password, cipher);

        Program.Script(server, "get a", "-z", $"cert={name}").Env(Variable, password == "" ? null : password)
            .Wait().Check();

        Assert.That(Program.Local.ReadText("a"), Is.EqualTo("text"));
    }

    [Test]
    public void A_wrong_password_names_the_variable()
    {
        using var server = StartServer();
        Export("me.p12", "secret", "-aes256");

        AssertRefused(Ftp(server, "", "-z", "cert=me.p12"), "me.p12", "password", Variable);
        AssertRefused(Ftp(server, "", "-z", "cert=none.p12"), "none.p12", "No such file");
    }

    private static RealServer StartServer() => RealServer.Start(
        ServerKind.Vsftpd, new ServerOptions { Tls = ServerTls.Explicit, RequiresClientCertificate = true });

    private void Export(string name, string password, string cipher) =>
        Run.Program("openssl", "pkcs12", "-export", cipher, "-in", Certificates.Client.CombinedFile)
            .With("-certfile", Certificates.AuthorityFile, "-passout", $"pass:{password}", "-out", name)
            .In(Program.Local).Wait().Check();
}
