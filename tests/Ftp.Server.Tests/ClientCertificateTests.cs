using System.Security.Authentication;
using Ftp.Server.Config;
using Ftp.Server.Native;

namespace Ftp.Server.Tests;

public sealed class ClientCertificateTests : IDisposable
{
    private static readonly TestCertificate Ann = Certificates.Issue("ann");

    private readonly Machine machine = new();

    private Scratch Files => machine.Files;

    public void Dispose() => machine.Dispose();

    [TestCase(1, "none", true)]
    [TestCase(2, "none", false)]
    [TestCase(2, "good", true)]
    [TestCase(1, "unknown", false)]
    [TestCase(1, "expired", false)]
    [TestCase(1, "revoked", false)]
    public void A_certificate_is_verified(int level, string kind, bool isAccepted)
    {
        var identity = kind switch
        {
            "good" => Ann,
            "unknown" => Certificates.SelfSigned(),
            "expired" => Certificates.Expired,
            "revoked" => Certificates.Revoked,
            _ => null,
        };
        using var server = Serve($"verify={level} CRLfile={Certificates.RevocationListFile}");
        Assert.That(Accepts(server, identity), Is.EqualTo(isAccepted));
    }

    [Test]
    public void Authorities_and_revocations_may_be_in_hashed_folders()
    {
        var folder = Files.MakeFolder("hashed");
        File.Copy(Certificates.AuthorityFile, $"{folder}/ca.pem");
        File.Copy(Certificates.RevocationListFile, $"{folder}/revoked.crl");
        Run.Program("openssl", "rehash", folder).Wait().Check();
        using var server = machine.Serve([.. Ftpd.Tls, .. Ftpd.Z($"verify=2 CApath={folder} CRLpath={folder}")]);
        Assert.That((Accepts(server, Ann), Accepts(server, Certificates.Revoked)), Is.EqualTo((true, false)));
    }

    [TestCase(0, "ann", "331")]
    [TestCase(1, "ann", "232")]
    [TestCase(1, "bob", "331")]
    [TestCase(2, "ann", "232")]
    [TestCase(2, "bob", "530")]
    [TestCase(3, "ann", "331")]
    [TestCase(3, "bob", "530")]
    public void The_mode_decides_what_a_certificate_is_worth(int mode, string user, string reply)
    {
        Files.Write("etc/x509.auth", "ftpd:allow:ann:/CN=ann\n");
        using var server = Serve($"verify=1 auth={mode}");
        using var caller = server.Call().Secure(Ann).Expect($"USER {user}", reply);
        caller.Expect("PWD", reply == "232" ? "257" : "530");
    }

    [TestCase("ftpd:allow:bob,ann:/CN=ann", true)]
    [TestCase("ftpd:allow:*:/CN=ann", true)]
    [TestCase("ftpd:allow:/CN:-r^/CN=[[:lower:]]+$", true)]
    [TestCase("ftpd:allow:ann:-f~/certificate", true)]
    [TestCase("ftpd:allow:ann:-pHOME/judge", true)]
    [TestCase("nonsense\nftpd:permit:ann:/CN=ann\nftpd:allow:ann:/CN=ann", true)]
    [TestCase("ftpd:allow:ann:/CN=an", false)]
    [TestCase("ftpd:allow:ann:-r^/CN=bob", false)]
    [TestCase("ftpd:allow:ann:-f~/link", false)]
    [TestCase("ftpd:allow:ann:-f~/another", false)]
    [TestCase("ftpd:allow:ann:-p/bin/false", false)]
    [TestCase("telnetd:allow:ann:/CN=ann", false)]
    [TestCase("ftpd:deny:ann:-r.\nftpd:allow:*:-r.", false)]
    [TestCase("ftpd:deny:ann:-r(\nftpd:allow:*:-r.", false)]
    public void The_first_rule_that_matches_decides(string rules, bool isAllowed)
    {
        Files.Write("etc/x509.auth", rules.Replace("HOME", Files.PathOf("home/ann")));
        Files.Write("home/ann/certificate", File.ReadAllText(Certificates.Client.File) + File.ReadAllText(Ann.File));
        Files.Write("home/ann/another", File.ReadAllText(Certificates.Client.File));
        Files.MakeLink("home/ann/link", "certificate");
        // Written by another process, so that no child of this one can hold it open while it is run.
        Run.Bash("cat >judge; chmod 755 judge").In(Files.PathOf("home/ann")).Input("""
            #!/bin/sh
            read -r name
            openssl x509 -noout -subject | grep -q "$name" && printf '200\n%s\n' "$name"
            """).Wait().Check();
        using var server = Serve("verify=2 auth=1");
        using var ann = server.Call().Secure(Ann).Expect("USER ann", isAllowed ? "232" : "331");
    }

    [TestCase("//emailAddress", "ann", true)]
    [TestCase("//Email/EXAMPLE.org", "ann", true)]
    [TestCase("//emailAddress/example.com", "ann", false)]
    [TestCase("//emailAddress", "bob", false)]
    public void A_login_name_may_come_from_a_mail_address(string users, string login, bool isCovered)
    {
        var certificate = new ClientCertificate([], "", [("emailAddress", "ann@example.org")]);
        Assert.That(new CertificateRule(true, [users], "").Covers(login, certificate), Is.EqualTo(isCovered));
    }

    [TestCase("etc/ftpusers", "ann")]
    [TestCase("etc/shells", "")]
    [TestCase("passwords", "", Description = "PAM's account check.")]
    public void A_certificate_does_not_get_around_the_other_rules(string file, string text)
    {
        Files.Write("etc/x509.auth", "ftpd:allow:ann:/CN=ann\n");
        Files.Write(file, text);
        using var server = Serve("verify=2 auth=2");
        using var ann = server.Call().Secure(Ann).Expect("USER ann", "530");
    }

    [Test]
    public void A_data_connection_must_show_the_same_certificate()
    {
        Files.Write("home/ftp/f", "text");
        using var server = Serve("verify=2");
        using var guest = server.Call().Secure(Ann, "AUTH SSL").LogIn("ftp", "me@");
        Assert.That(Caller.ReadAll(Caller.ShakeHands(guest.Begin("RETR f"), Ann)), Is.EqualTo("text"));
        using var data = guest.ExpectNext("226").Begin("RETR f");
        Assert.That(() => Caller.ReadAll(Caller.ShakeHands(data, Certificates.Client)),
            Throws.InstanceOf<IOException>());
        guest.ExpectNext("522 The data connection must show");
    }

    private static bool Accepts(Ftpd server, TestCertificate? identity)
    {
        using var caller = server.Call();
        try
        {
            caller.Secure(identity).Expect("NOOP", "200");
            return true;
        }
        catch (Exception failure) when (failure is IOException or AuthenticationException)
        {
            server.WaitForLog("TLS handshake with 127.0.0.1 failed");
            return false;
        }
    }

    private Ftpd Serve(string words) =>
        machine.Serve([.. Ftpd.Tls, .. Ftpd.Z($"CAfile={Certificates.AuthorityFile} {words}")]);
}
