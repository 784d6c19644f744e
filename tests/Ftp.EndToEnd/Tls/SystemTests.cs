namespace Ftp.EndToEnd.Tls;

/// <summary>The system's OpenSSL: its settings, its authorities, and its absence.</summary>
public class SystemTests : TlsFixture
{
    private const string HideLibssl =
        "for f in /usr/lib/*/libssl.so.*; do mount --bind /dev/null \"$(realpath \"$f\")\"; done";

    [Test, Category("Servers")]
    public void A_floor_in_openssl_cnf_is_obeyed()
    {
        using var server = RealServer.Start(ServerKind.ProFtpd, ServerTls.Explicit12);
        var settings = Program.Home.Write(
            "openssl.cnf", "openssl_conf=a\n[a]\nssl_conf=b\n[b]\nsystem_default=c\n[c]\nMinProtocol=TLSv1.3\n");
        var run = Program.Script(server, "", Secure);

        run.Wait().Check();
        AssertRefused(run.Env("OPENSSL_CONF", settings).Wait(), "handshake failed");
    }

    [Test]
    public async Task An_authority_that_is_only_in_the_bundle_is_trusted()
    {
        await using var front = new TlsFront(Protecting());
        var mount = $"mount --bind {Certificates.AuthorityFile} /etc/ssl/certs/ca-certificates.crt";
        string[] arguments = ["-n", "-z", "secure", "127.0.0.1", $"{front.Port}"];

        AssertRefused(After("true", "ftp", arguments).Wait(), "unknown issuer");
        Assert.That(After(mount, "ftp", arguments).Input("tls\n").Wait().Check().Out, Does.Contain("Verified: yes"));
    }

    [Test]
    public async Task Without_libssl_clear_text_works()
    {
        var longName = new string('n', 250);
        await using var server = Protecting().With(longName, "long").With("b", "more").On("AUTH", "234 Go on").Start();

        After(HideLibssl, "ftp", server.Url(longName)).Wait().Check();
        After(HideLibssl, "ftpx", $"-H{server.Host}:{server.Port}", "-Uu", "-Pp", "-b", "b").Wait().Check();

        Assert.That(Program.Local.ReadText(longName) + Program.Local.ReadText("b"), Is.EqualTo("longmore"));
        Assert.That(server.Verbs, Does.Not.Contain("AUTH"));
    }

    [TestCase("-z secure", "pwd")]
    [TestCase("-i", "user secure p")]
    [TestCase("-i", "user u p\nset verify on\nget a")]
    public async Task Without_libssl_what_needs_it_says_so(string flags, string script)
    {
        await using var server = Protecting().On("AUTH", "234 Go on").On("USER secure", "530 Use TLS")
            .Offers("XMD5").On("XMD5", $"250 {new string('0', 32)}").Start();

        var result = After(HideLibssl, "ftp", ["-n", .. flags.Split(' '), server.Host, $"{server.Port}"])
            .Input(script + "\n").Wait();

        Assert.That(result.Status, Is.InRange(5, 6), result.ToString());
        Assert.That(result.Error, Does.Contain("libssl is not installed"));
    }

    // The mounts are seen by this run alone.
    private Run After(string mounts, string program, params IEnumerable<string> arguments)
    {
        Assume.That(Environment.IsPrivilegedProcess, "only root can mount");
        return Run.Program("unshare", "--mount", "sh", "-ec", $"{mounts}; exec \"$@\"", "sh", Repository.Dist(program))
            .With(arguments).In(Program.Local).Env("HOME", Program.Home.Path).Env("SSL_CERT_FILE", null);
    }
}
