using System.Net.Sockets;
using System.Text;
using Ftp.Server.Logging;

namespace Ftp.Server.Tests;

public sealed class LogTests : IDisposable
{
    private const string Date = @"\w{3} [ \d]\d \d\d:\d\d:\d\d";

    private readonly Machine machine = new();

    public LogTests()
    {
        Files.Write("home/ftp/pub/a b", "12345");
        Files.Write("log/ftpd", "");
    }

    private Scratch Files => machine.Files;

    private string[] Transfers => File.ReadAllLines(Files.PathOf("log/ftpd"));

    public void Dispose() => machine.Dispose();

    [TestCase("-S anon", $@"^{Date} \d{{4}}!guest@!127.0.0.1!/pub/a b!3!\d+$")]
    [TestCase("-S anon -L anon-abs", "!/tmp/.*/home/ftp/pub/a b!3!")]
    [TestCase("-S wu-orig", $@"^\w{{3}} {Date} \d{{4}} \d+ 127.0.0.1 3 /pub/a_b b _ o a guest@ ftp 0 \* c$")]
    [TestCase("-S wu-ext", @" 3 /pub/a_b b _ o a guest@ ftp 0 \* c 2 5 /pub a_b C$")]
    [TestCase("-S wu-orig -L wu-abs", " 3 /tmp/.*/home/ftp/pub/a_b b ")]
    public void A_download_is_logged_in_each_format(string options, string pattern)
    {
        using var server = machine.Serve(options.Split(' '));
        using var guest = server.Guest();
        guest.Expect("CWD pub", "250").Expect("REST 2", "350").Fetch("RETR a b");
        Assert.That(Transfers, Has.One.Items.And.All.Match(pattern));
    }

    [TestCase("anon", "")]
    [TestCase("wu-orig", "i r ann c,i r ann c,i r ann i")]
    [TestCase("wu-ext", "i r ann c,a r ann c,i r ann i")]
    public void Uploads_are_logged_with_how_they_ended(string format, string expected)
    {
        using var server = machine.Serve("-S", format);
        using var ann = server.Call().LogIn("ann", Machine.Password);
        ann.Put("STOR f", "1");
        ann.Put("APPE f", "2");
        using var data = ann.Begin("STOR g");
        data.Write("3"u8);
        Eventually.True(() => Files.ReadText("home/ann/g") == "3");
        ann.Expect("ABOR", "426");
        var fields = Transfers.Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.That(string.Join(',', fields.Select(f => $"{f[11]} {f[12]} {f[13]} {f[17]}")), Is.EqualTo(expected));
    }

    [Test]
    public void Syslog_hears_of_sessions_and_changes_even_from_a_chroot()
    {
        using var syslog = new Socket(AddressFamily.Unix, SocketType.Dgram, 0) { ReceiveTimeout = 30_000 };
        syslog.Bind(new UnixDomainSocketEndPoint(Files.PathOf("syslog")));
        using var server = machine.Serve("--syslog", Files.PathOf("syslog"), "-ll", "-X", "wu-orig");
        using var caller = server.Call().Expect("USER ann", "331").Expect("PASS wrong", "530").LogIn("ftp", "me@");
        caller.Expect("MKD new", "257").Fetch("RETR pub/a b");
        Expect(94, "connection from 127.0.0.1");
        Expect(94, "FTP LOGIN FAILED FROM 127.0.0.1$");
        Expect(85, "FTP LOGIN FAILED FROM 127.0.0.1, ann");
        Expect(94, "ANONYMOUS FTP LOGIN FROM 127.0.0.1, me@$");
        Expect(94, $"mkdir {Files.PathOf("home/ftp/new")}$");
        Expect(94, @"xferlog \(send\): \d+ 127.0.0.1 5 /pub/a_b b ");

        void Expect(int priority, string pattern)
        {
            var datagram = new byte[4096];
            var message = Encoding.UTF8.GetString(datagram, 0, syslog.Receive(datagram));
            Assert.That(message, Does.Match($@"^<{priority}>{Date} ftpd\[\d+\]: {pattern}"));
        }
    }

    [Test]
    public void A_name_cannot_forge_a_line_or_a_field()
    {
        Files.Write("home/ftp/x\vforged \u001B[2J", "");
        using var server = machine.Serve("-ll", "-S", "wu-orig");
        using var guest = server.Call().LogIn("ftp", "me and\tyou");
        guest.Fetch("RETR x\vforged \u001B[2J");
        server.WaitForLog(@"/x\x0bforged \x1b[2J = 0 bytes");
        Assert.That(Transfers, Has.One.Items.And.All.Contain(" /x_forged__[2J b _ o a me_and_you ftp "));
        Assert.That((LogText.Escape("a\nb"), LogText.Field("a\nb")), Is.EqualTo((@"a\x0ab", "a_b")));
    }

    [Test]
    public void Debugging_shows_commands_but_no_password()
    {
        using var server = machine.Serve("-d");
        using var ann = server.Call().LogIn("ann", Machine.Password);
        server.WaitForLog("command: TYPE I");
        Assert.That(server.Log, Does.Contain("reply: 230").And.Not.Contain(Machine.Password));
    }

    [Test]
    public void Wtmp_has_the_login_and_the_logout_unless_W([Values] bool skipped)
    {
        var wtmp = Files.Write("log/wtmp", "");
        using var server = machine.Serve(skipped ? ["-W"] : []);
        using var ann = server.Call().LogIn("ann", Machine.Password).Expect("QUIT", "221");
        Assert.That(Run.Program("utmpdump", wtmp).Wait().Check().Out, skipped
            ? Is.Empty
            : Does.Match(@"^\[7\] .*\[ann *\] \[(ftp\d+) *\] \[127.0.0.1 *\].*\n\[8\] .*\[\1 *\].*\n$"));
    }
}
