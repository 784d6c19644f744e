using System.Text;
using CsCheck;
using Ftp.Server.Transfers;

namespace Ftp.Server.Tests;

/// <summary>What clients do as they come, against the system's server.</summary>
public sealed class StockClientTests : IDisposable
{
    private readonly Machine machine = new();

    public StockClientTests()
    {
        Files.Write("home/ftp/f", "text");
        Files.Write("up", "sent");
        Files.GiveToNobody();
    }

    private Scratch Files => machine.Files;

    public void Dispose() => machine.Dispose();

    [Test]
    public void Ruby_protects_data_before_it_logs_in()
    {
        using var server = machine.Serve([.. Ftpd.Tls, "-z", "secure"]);
        var ruby = Run.Program("ruby", "-rnet/ftp", "-e", """
            Net::FTP.open("localhost", port: ARGV[0].to_i, ssl: { ca_file: ARGV[1] }) do |ftp|
              ftp.login
              20.times { ftp.putbinaryfile("up") }
              print ftp.getbinaryfile("f", nil), ftp.getbinaryfile("up", nil)
            end
            """, $"{server.Port}", Certificates.AuthorityFile);
        Assert.That(ruby.In(Files).Wait().Check().Out, Is.EqualTo("textsent"));
    }

    [Test]
    public void Rclone_uploads_as_a_guest_who_may_not_set_times()
    {
        using var server = machine.Serve();
        Run.Bash("""
            rclone --config /dev/null --retries 1 --low-level-retries 1 copy up \
                ":ftp,host=127.0.0.1,port=$1,user=ftp,pass=$(rclone obscure me):"
            """, $"{server.Port}").In(Files).Wait().Check();
        Assert.That(Files.ReadText("home/ftp/up"), Is.EqualTo("sent"));
        using var ann = server.Call().LogIn("ann", Machine.Password);
        Assert.That(ann.Say("FEAT"), Does.Contain("\n MFMT\n"));
    }

    [TestCase("retrbinary('RETR f', print)")]
    [TestCase("storbinary('STOR new', io.BytesIO(bytes(3_000_000)))")]
    public void Python_can_read_why_its_data_connection_was_refused(string call)
    {
        using var server = machine.Serve(Ftpd.Tls);
        var python = Python(server, "FTP_TLS", $"f.login(); f.prot_p(); f.{call}");
        Assert.That(python.Error, Does.Contain("error_perm: 522 The data connection must resume"));
        Assert.That((python.Out, Files.Exists("home/ftp/new")), Is.EqualTo(("", false)));
        server.WaitForLog("-z noreuse");
    }

    [TestCase("ftp.example.org", "220")]
    [TestCase("[::1]", "220")]
    [TestCase("two words", "501")]
    public void HOST_comes_before_the_login(string name, string reply)
    {
        using var server = machine.Serve();
        var python = Python(server, "FTP", $"f.putcmd('HOST {name}'); print(f.getline()); f.login()");
        Assert.That(python.Check().Out, Does.StartWith(reply));
    }

    [Test]
    public void A_file_with_CRLF_is_sent_with_CRLF()
    {
        Files.Write("home/ftp/dos", "a\r\nb\nc\r\n");
        using var server = machine.Serve();
        var python = Python(server, "FTP", "f.login(); f.retrlines('RETR dos', lambda line: print(repr(line)))");
        Assert.That(python.Check().Out, Is.EqualTo("'a'\n'b'\n'c'\n"));
        using var guest = server.Guest().Expect("TYPE A", "200").Expect("SIZE dos", "213 9");
        Assert.That(guest.Expect("REST 9", "350").Fetch("RETR dos"), Is.Empty);
        guest.Expect("REST 10", "350").ExpectRefusal("RETR dos", "554");
    }

    [Test]
    public void Line_ends_do_not_depend_on_where_the_pieces_fall() =>
        Gen.Select(Gen.String[Gen.Char["a\r\n"], 0, 80], Gen.Int[1, 40]).ForAll(input =>
        {
            var (text, size) = input;
            var (sent, output, followsReturn) = ("", new byte[2 * size], false);
            foreach (var piece in Encoding.ASCII.GetBytes(text).Chunk(size))
                sent += Encoding.ASCII.GetString(output, 0, NetworkText.Convert(piece, output, ref followsReturn));
            Assert.That(sent, Is.EqualTo(text.Replace("\r\n", "\n").Replace("\n", "\r\n")));
            Assert.That(NetworkText.Length(Encoding.ASCII.GetBytes(text)), Is.EqualTo(sent.Length));
        }, cases: 2000);

    private static RunResult Python(Ftpd server, string kind, string script) => Run.Program("/usr/bin/python3", "-c",
        $"import ftplib, io; f = ftplib.{kind}(); f.connect('127.0.0.1', {server.Port}); {script}").Wait();
}
