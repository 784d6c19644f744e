using System.Net.Sockets;

namespace Ftp.Server.Tests;

public sealed class TlsTests : IDisposable
{
    private readonly Machine machine = new();

    public TlsTests()
    {
        machine.Files.Write("home/ftp/f", "text");
        machine.Files.Write("home/ann/f", "text");
    }

    public void Dispose() => machine.Dispose();

    [TestCase("", "AUTH TLS", "234")]
    [TestCase("", "AUTH SSL", "234")]
    [TestCase("", "AUTH KERBEROS_V4", "504")]
    [TestCase("tls", "AUTH SSL", "504")]
    [TestCase("ssl", "AUTH TLS", "504")]
    [TestCase("uorc", "AUTH SSL", "334")]
    [TestCase("nosecure", "AUTH TLS", "502")]
    [TestCase("nosecure tls", "AUTH TLS", "234")]
    [TestCase("", "USER ann", "331")]
    [TestCase("secure", "USER ftp", "530")]
    [TestCase("refnu", "USER ann", "530")]
    [TestCase("refnu", "USER ftp", "331")]
    [TestCase("", "PBSZ 0", "503")]
    public void The_policy_decides_in_the_clear(string words, string request, string reply)
    {
        using var server = Serve(words);
        using var caller = server.Call().Expect(request, reply);
    }

    [TestCase("defau", "USER ftp", "530")]
    [TestCase("defau", "USER ann", "331")]
    [TestCase("", "PROT P", "200")]
    [TestCase("apbu", "PROT P", "200")]
    [TestCase("", "AUTH TLS", "503")]
    [TestCase("", "CCC", "502")]
    public void The_policy_decides_inside_TLS(string words, string request, string reply)
    {
        using var server = Serve(words);
        using var caller = server.Call().Secure().Expect("PBSZ 0", "200").Expect(request, reply);
    }

    [Test]
    public void TLS_is_offered_once_the_default_certificate_exists([Values] bool exists)
    {
        if (exists)
            File.Copy(Certificates.Good.CombinedFile, machine.Files.PathOf("etc/ftpd.pem"));
        using var server = machine.Serve();
        using var caller = server.Call();
        Assert.That(caller.Say("FEAT").Contains("\n AUTH TLS\n"), Is.EqualTo(exists));
        caller.Expect("AUTH TLS", exists ? "234" : "502");
    }

    [Test]
    public void The_key_may_have_a_file_of_its_own()
    {
        using var server = machine.Serve(Ftpd.Z($"cert={Certificates.Good.File} key={Certificates.Good.KeyFile}"));
        using var ann = server.Call().Secure().LogIn("ann", Machine.Password);
    }

    [Test]
    public void Where_TLS_is_required_data_may_not_go_in_the_clear([Values("secure", "refnu")] string word)
    {
        using var server = Serve(word);
        using var ann = server.Call().Secure().LogIn("ann", Machine.Password).Expect("PBSZ 0", "200");
        ann.ExpectRefusal("RETR f", "521").ExpectRefusal("LIST", "521").Expect("PROT C", "534");
    }

    [Test]
    public void The_older_negotiation_protects_data_unasked()
    {
        using var server = Serve("noreuse");
        using var guest = server.Call().Secure(command: "AUTH SSL").LogIn("ftp", "me@");
        Assert.That(Caller.ReadAll(Caller.ShakeHands(guest.Begin("RETR f"))), Is.EqualTo("text"));
        Assert.That(guest.ExpectNext("226").Expect("PROT C", "200").Fetch("RETR f"), Is.EqualTo("text"));
    }

    [Test]
    public void A_data_connection_that_resumes_no_session_is_refused()
    {
        using var server = Serve("");
        using var ann = Protected(server);
        using var data = ann.Begin("STOR f");
        Assert.That(Caller.ReadAll(Caller.ShakeHands(data)), Is.Empty);
        ann.ExpectNext("522");
        Assert.That(machine.Files.ReadText("home/ann/f"), Is.EqualTo("text"));
    }

    [Test]
    public void Only_the_session_of_its_own_control_connection_admits_a_data_connection(
        [Values("TLSv1_2", "TLSv1_3")] string version)
    {
        using var server = Serve("");
        Assert.That(Sessions(server, version, "borrow"), Is.EqualTo("own 226\nother 522\nown 226\n"));
    }

    [Test]
    public void An_uploader_is_sent_nothing_to_leave_unread_and_gets_its_next_ticket_with_the_reply()
    {
        using var server = Serve("");
        Assert.That(Sessions(server, "TLSv1_3", "upload"), Is.EqualTo("nothing unread\n226 new ticket\n"));
    }

    [Test]
    public void An_upload_that_ends_without_a_TLS_close_is_no_success()
    {
        using var server = Serve("noreuse");
        using var ann = Protected(server);
        using var plain = ann.Begin("STOR new");
        using var data = Caller.ShakeHands(plain);
        data.Write("half"u8);
        plain.Socket.Shutdown(SocketShutdown.Send);
        ann.ExpectNext("426");
    }

    [Test]
    public void What_was_sent_in_the_clear_does_not_carry_into_TLS()
    {
        using var server = Serve("");
        using var caller = server.Call().Expect("USER ann", "331").Secure(command: "AUTH TLS\r\nUSER ftp");
        caller.Expect($"PASS {Machine.Password}", "503");
    }

    [Test]
    public void After_a_failed_handshake_only_a_lenient_server_goes_on([Values] bool strict)
    {
        using var server = Serve(strict ? "secure" : "");
        using var caller = server.Call().Expect("AUTH TLS", "234");
        caller.Write("no handshake\r\n");
        server.WaitForLog("TLS handshake with 127.0.0.1 failed");
        Assert.That(caller.HangUp().Contains("504 The TLS handshake failed"), Is.EqualTo(!strict));
    }

    [TestCase("-tls1_1", "ALL:@SECLEVEL=0", "handshake failed: unsupported protocol")]
    [TestCase("-tls1_2", "ECDHE-ECDSA-AES128-GCM-SHA256", "TLSv1.2, ECDHE-ECDSA-AES128-GCM-SHA256, new session")]
    [TestCase("-tls1_3", "TLS_CHACHA20_POLY1305_SHA256", "TLSv1.3, TLS_CHACHA20_POLY1305_SHA256, new session")]
    public void Versions_and_ciphers_are_limited_and_logged(string version, string ciphers, string record)
    {
        var log = machine.Files.Write("tls.log", "");
        using var server = Serve($"cipher={ciphers} debug logfile={log}");
        using var client = Run.Program("openssl", "s_client", "-starttls", "ftp", version, "-cipher", "ALL:@SECLEVEL=0",
            "-connect", $"127.0.0.1:{server.Port}").Start();
        Eventually.True(() => File.ReadAllText(log) != "");
        Assert.That(File.ReadAllText(log), Does.Contain($"127.0.0.1 control: {record}"));
    }

    private static string Sessions(Ftpd server, string version, string scene) => Run.Program("/usr/bin/python3",
        Repository.PathOf("tests/Ftp.Server.Tests/Support/tls_sessions.py"),
        $"{server.Port}", Certificates.AuthorityFile, version, scene).Wait().Check().Out;

    private static Caller Protected(Ftpd server) =>
        server.Call().Secure().LogIn("ann", Machine.Password).Expect("PBSZ 0", "200").Expect("PROT P", "200");

    private Ftpd Serve(string words) => machine.Serve([.. Ftpd.Tls, .. Ftpd.Z(words)]);
}
