namespace Ftp.EndToEnd.Urls;

/// <summary>Against rclone's web server.</summary>
public class RealWebTests : UrlFixture
{
    [Test]
    public void Files_arrive_whole_with_their_times([Values] bool isSecure)
    {
        using var web = isSecure ? Daemon.Https(Certificates.Good) : Daemon.Http();
        web.Root.Write("d/a b", Big, MemoryTree.Past);
        web.Root.Write("empty", "");

        var result = Ftp([.. Trusting, web.Url("d/a%20b?query"), web.Url("empty")]).Wait().Check();

        Assert.That(Local.Snapshot(), Is.EqualTo(new Dictionary<string, byte[]> { ["a b"] = Big, ["empty"] = [] }));
        Assert.That(Local.Modified("a b"), Is.EqualTo(MemoryTree.Past));
        Assert.That(result.Out + result.Error, Is.Empty);
    }

    [TestCase("big", 100_000, 200_000)]
    [TestCase("big", 300_000, 0)]
    [TestCase("big.ftp-part", 100_000, 200_000)]
    public void R_asks_only_for_the_rest(string name, int held, int moved)
    {
        using var web = Daemon.Http();
        web.Root.Write("big", Big, MemoryTree.Past);
        Local.Write(name, Big[..held]);

        var result = Ftp("-Rv", web.Url("big")).Wait().Check();

        Assert.That(Local.Snapshot(), Is.EqualTo(web.Root.Snapshot()));
        Assert.That(result.Out, moved > 0 ? Does.Contain($"{moved} bytes received") : Does.Not.Contain("00 bytes"));
    }

    [Test]
    public void R_does_not_build_on_a_part_of_other_bytes_or_on_a_longer_file()
    {
        using var web = Daemon.Http();
        web.Root.Write("big", Big, MemoryTree.Past);
        web.Root.Write("short", "text");
        Local.Write("big.ftp-part", Noise.Bytes(100_000, seed: 9));
        Local.Write("short", "longer text");

        AssertFails(Ftp("-R", web.Url("big"), web.Url("short")), 6, "longer than the remote file");

        Assert.That(Local.Read("big"), Is.EqualTo(Big));
        Assert.That(Local.ReadText("short"), Is.EqualTo("longer text"));
    }

    [Test]
    public void The_login_comes_from_the_URL_or_from_the_hosts_own_netrc_entry()
    {
        using var web = Daemon.Http("--user", "u", "--pass", "p@ss");
        web.Root.Write("a", "text");
        var netrc = Program.Home.Write(".netrc", "default login u password p@ss\n");
        File.SetUnixFileMode(netrc, UnixFileMode.UserRead | UnixFileMode.UserWrite);

        AssertFails(Ftp(web.Url("a")), 4, "401");
        AssertFails(Ftp(web.Url("a", "u:wrong@")), 4, "401");
        Assert.That(Ftp("-o", "-", web.Url("a", "u:p%40ss@")).Wait().Out, Is.EqualTo("text"));
        File.WriteAllText(netrc, "machine 127.0.0.1 login u password p@ss\n");
        Assert.That(Ftp("-o", "-", web.Url("a")).Wait().Out, Is.EqualTo("text"));
    }

    [Test]
    public void A_web_certificate_must_verify_or_be_pinned()
    {
        using var web = Daemon.Https(Certificates.Good);
        web.Root.Write("a", "text");

        AssertFails(Ftp(web.Url("a")), 5, "unknown issuer. Name its authority with -z CAfile=FILE");
        AssertFails(Ftp([.. Trusting, "-z", $"pin={new string('0', 64)}", web.Url("a")]), 5, "not the pinned one");
        Assert.That(Local.Snapshot(), Is.Empty);

        var pin = Ftp(web.Url("a")).Wait().Error.Trim().Split(' ')[^1];
        Ftp("-z", pin, web.Url("a")).Wait().Check();
        Ftp("-z", "verify=0", web.Url("a")).Wait().Check();
        Ftp(web.Url("a")).Env("SSL_CERT_FILE", Certificates.AuthorityFile).Wait().Check();
        AssertFails(Ftp([.. Trusting, "-z", "cipher=NONSENSE", web.Url("a")]), 5, "cipher list");
    }

    [TestCase(true, "has expired")]
    [TestCase(false, "wrong name")]
    public void A_bad_web_certificate_is_refused_with_the_reason(bool isExpired, string reason)
    {
        using var web = Daemon.Https(isExpired ? Certificates.Expired : Certificates.WrongName);

        AssertFails(Ftp([.. Trusting, web.Url("a")]), 5, reason);
    }

    [Test]
    public void A_client_certificate_works_for_HTTPS()
    {
        using var web = Daemon.Https(Certificates.Good, "--client-ca", Certificates.AuthorityFile);
        web.Root.Write("a", "text");

        AssertFails(Ftp([.. Trusting, web.Url("a")]), 5, "-z cert=FILE");
        Ftp([.. Trusting, "-z", $"cert={Certificates.Client.CombinedFile}", web.Url("a")]).Wait().Check();

        Assert.That(Local.ReadText("a"), Is.EqualTo("text"));
    }
}
