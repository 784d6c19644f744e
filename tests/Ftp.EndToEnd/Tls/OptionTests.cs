namespace Ftp.EndToEnd.Tls;

public class OptionTests : TlsFixture
{
    private static string[] Identity =>
        ["-z", $"cert={Certificates.Client.File}", "-z", $"key={Certificates.Client.KeyFile}"];

    [TestCase("secure")]
    [TestCase("certrequired")]
    [TestCase("verify=1")]
    public async Task An_option_that_asks_for_a_check_refuses_an_unknown_issuer(string option)
    {
        await using var front = new TlsFront(Protecting());

        var result = Ftp(front, "", "-z", option);

        AssertRefused(result, "unknown issuer", "-z CAfile=FILE", $"-z pin={FingerprintOf(Certificates.Good)}");
        Assert.That(front.Server.Commands, Is.Empty);
    }

    [Test]
    public async Task An_expired_certificate_is_refused_with_its_cure()
    {
        await using var front = new TlsFront(Protecting(), Certificates.Expired);

        AssertRefused(Ftp(front, "", Secure), "has expired", "renewed");
        Assert.That(front.Server.Commands, Is.Empty);
    }

    [TestCase("127.0.0.1")]
    [TestCase("localhost")]
    public async Task A_certificate_for_another_host_is_refused_with_its_names(string host)
    {
        await using var front = new TlsFront(Protecting(), Certificates.WrongName);

        var result = Program.Script(host, front.Port, "u p", "", ["-4", .. Secure]).Wait();

        AssertRefused(result, "wrong name", "elsewhere.invalid");
    }

    [Test]
    public async Task With_verify_0_TLS_is_required_and_first_use_is_enough()
    {
        await using var front = new TlsFront(Protecting(), Certificates.SelfSigned());

        Assert.That(Ftp(front, "tls", "-z", "secure", "-z", "verify=0").Check().Out, Does.Contain("Verified: no"));
    }

    [TestCase("CAfile")]
    [TestCase("cacert")]
    [TestCase("CApath")]
    public async Task An_authority_may_be_named(string option)
    {
        await using var front = new TlsFront(Protecting());
        var place = option == "CApath" ? HashedFolder() : Certificates.AuthorityFile;

        Assert.That(Ftp(front, "tls", "-z", "secure", "-z", $"{option}={place}").Out, Does.Contain("Verified: yes"));
    }

    [TestCase("SSL_CERT_FILE")]
    [TestCase("SSL_CERT_DIR")]
    public async Task Without_an_option_the_system_store_decides(string variable)
    {
        await using var front = new TlsFront(Protecting());
        var place = variable == "SSL_CERT_DIR" ? HashedFolder() : Certificates.AuthorityFile;

        var result = Program.Script("127.0.0.1", front.Port, "u p", "tls", "-z", "secure").Env(variable, place).Wait();

        Assert.That(result.Out, Does.Contain("Verified: yes"));
    }

    [Test]
    public async Task A_pin_accepts_its_certificate_and_no_other_however_good()
    {
        var own = Certificates.SelfSigned();
        await using var front = new TlsFront(Protecting(), own);
        string[] flags = [.. Secure, "-z", $"pin={FingerprintOf(own)}"];
        Ftp(front, "pwd", flags).Check();

        front.Certificate = Certificates.Good;

        AssertRefused(Ftp(front, "", flags), "not the pinned one", FingerprintOf(Certificates.Good));
    }

    [TestCase("nossl")]
    [TestCase("!ssl")]
    public async Task Nossl_sends_no_AUTH(string option)
    {
        await using var front = new TlsFront(Protecting()) { Certificate = null };

        Ftp(front, "get a", "-z", option).Check();

        Assert.That(front.Server.Verbs, Does.Contain("RETR").And.Not.Contain("AUTH"));
    }

    [Test]
    public void Ssl_means_implicit()
    {
        using var server = RealServer.Start(ServerKind.Vsftpd, ServerTls.Implicit);

        Assert.That(Ftp(server, "tls", [.. Secure, "-z", "ssl"]).Out, Does.Contain("Control channel: encrypted"));
    }

    [TestCase("debug")]
    [TestCase("authdebug")]
    public async Task Debugging_shows_the_negotiation_on_standard_error(string option)
    {
        await using var front = new TlsFront(Protecting());

        var result = Ftp(front, "", "-z", option).Check();

        Assert.That(result.Error, Does.Contain("AUTH TLS was answered with 234").And.Contain("TLSv1.3"));
        Assert.That(result.Out, Is.Empty);
    }

    [Test]
    public async Task Verbose_shows_the_certificate()
    {
        await using var front = new TlsFront(Protecting());

        Assert.That(Ftp(front, "", "-z", "verbose").Out, Does.Contain("Issuer: CN=Test authority"));
    }

    [TestCase(ServerTls.Explicit, "TLS_CHACHA20_POLY1305_SHA256")]
    [TestCase(ServerTls.Explicit12, "ECDHE-ECDSA-AES128-GCM-SHA256")]
    public void The_cipher_may_be_chosen(ServerTls tls, string cipher)
    {
        using var server = RealServer.Start(ServerKind.Vsftpd, tls);

        Assert.That(Ftp(server, "tls", "-z", $"cipher={cipher}").Out, Does.Contain($"Cipher: {cipher}"));
    }

    [Test]
    public void A_cipher_that_the_server_lacks_is_named_as_the_cause()
    {
        using var server = RealServer.Start(ServerKind.Vsftpd, ServerTls.Explicit12);

        AssertRefused(Ftp(server, "", "-z", "cipher=ECDHE-RSA-AES128-GCM-SHA256"), "handshake failed", "-z cipher=");
    }

    [TestCase("cipher=NONSENSE", "cipher list NONSENSE")]
    [TestCase("CAfile=missing", "missing: No such file")]
    [TestCase("CApath=missing", "missing: No such file")]
    [TestCase("cert=missing", "missing: No such file")]
    public async Task A_setting_that_cannot_be_used_stops_the_login(string option, string complaint)
    {
        await using var front = new TlsFront(Protecting());

        AssertRefused(Ftp(front, "", "-z", option), complaint);
        Assert.That(front.Server.Commands, Is.Empty);
    }

    [Test]
    public void An_unknown_option_lists_the_known_ones()
    {
        var result = Program.With("-z", "secrue").Wait();

        Assert.That(result.Status, Is.EqualTo(2));
        Assert.That(result.Error, Does.Contain("secrue").And.Contain("secure, implicit"));
    }

    [TestCase(ServerKind.Vsftpd, ServerTls.Explicit)]
    [TestCase(ServerKind.Vsftpd, ServerTls.Explicit12)]
    [TestCase(ServerKind.Vsftpd, ServerTls.Implicit)]
    [TestCase(ServerKind.ProFtpd, ServerTls.Explicit)]
    [TestCase(ServerKind.ProFtpd, ServerTls.Explicit12)]
    [TestCase(ServerKind.Pyftpdlib, ServerTls.Explicit)]
    public void A_client_certificate_opens_a_server_that_requires_one(ServerKind kind, ServerTls tls)
    {
        using var server = RealServer.Start(kind, new ServerOptions { Tls = tls, RequiresClientCertificate = true });
        server.Root.Write("a", "text");
        string[] flags = [.. Secure, "-z", tls == ServerTls.Implicit ? "implicit" : "secure"];
        var stranger = Certificates.SelfSigned().CombinedFile;

        AssertRefused(Ftp(server, "", flags), "-z cert=FILE");
        AssertRefused(Ftp(server, "", [.. flags, "-z", $"cert={stranger}"]), "may not trust", stranger);
        Ftp(server, "get a", [.. flags, .. Identity]).Check();

        Assert.That(Program.Local.ReadText("a"), Is.EqualTo("text"));
    }

    [Test]
    public async Task A_key_with_a_passphrase_is_refused_and_takes_no_line_of_the_script()
    {
        await using var front = new TlsFront(Protecting());
        var key = Program.Home.PathOf("locked.key");
        Run.Program("openssl", "pkey", "-in", Certificates.Client.KeyFile, "-aes128", "-passout", "pass:word")
            .With("-out", key).Wait().Check();

        var result = Ftp(front, "!echo reached", [.. Identity, "-z", $"key={key}"]);

        AssertRefused(result, key, "no passphrase");
        Assert.That(result.Out, Does.Contain("reached"));
    }

    private string HashedFolder()
    {
        Program.Home.Write("authorities/one.pem", File.ReadAllText(Certificates.AuthorityFile));
        Run.Program("openssl", "rehash", Program.Home.PathOf("authorities")).Wait().Check();
        return Program.Home.PathOf("authorities");
    }
}
