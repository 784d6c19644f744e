using System.Text.RegularExpressions;
using Ftp.Server.Native;

namespace Ftp.Server.Tests;

/// <summary>Who holds a connection to the system's server, and what carries over at the login.</summary>
public sealed class SeparationTests : IDisposable
{
    private readonly Machine machine = new();

    public SeparationTests() => machine.Files.Write("home/ann/f", "abc");

    public void Dispose() => machine.Dispose();

    [Test]
    public void Until_the_login_only_an_unprivileged_process_in_an_empty_root_holds_the_connection([Values] bool tls)
    {
        if (!Environment.IsPrivilegedProcess)
            Assert.Ignore("Only root has privileges to give up.");
        File.AppendAllText(machine.Files.PathOf("passwd"), "door:x:4711:4712::/:/bin/false\n");
        using var server = machine.Serve([.. Ftpd.Tls, "--login-user", "door"]);
        using var ann = Call(server, tls).Expect("USER ann", "331");
        Eventually.True(() => Holders(server).Length == 1);
        var login = Holders(server)[0];
        Assert.That(Directory.GetDirectories($"{login}/task").Select(task => File.ReadAllText($"{task}/status")),
            Is.All.Match(@"(?s)Uid:(\t4711){4}\nGid:(\t4712){4}\n.*Groups:\s*\n.*CapPrm:\t0+\n"));
        Assert.That(Run.Program("ls", "-A", $"{login}/root/").Wait().Check().Out, Is.Empty);

        ann.Expect($"PASS {Machine.Password}", "230");
        Assert.That(Holders(server).Select(holder => File.ReadAllText($"{holder}/status")),
            Has.One.Items.And.All.Contain($"Uid:\t{(tls ? "4711" : Machine.UserId)}\t"));
    }

    [Test]
    public void Choices_and_commands_sent_ahead_carry_over_the_login([Values] bool tls, [Values(1, 20_000)] int count)
    {
        using var server = machine.Serve(Ftpd.Tls);
        using var ann = Call(server, tls).Expect("OPTS HASH MD5", "200").Expect("OPTS MLST size;", "200");
        var ahead = string.Concat(Enumerable.Repeat("SIZE f\r\n", count));
        var writer = Task.Run(() => ann.Write($"USER ann\r\nPASS {Machine.Password}\r\n{ahead}HASH"));
        ann.ExpectNext("331").ExpectNext("230");
        for (var i = 0; i < count; i++)
            ann.ExpectNext("213 3");
        writer.Wait();
        Assert.That(ann.Expect(" f", "213 MD5").Say("MLST f"), Does.Contain("\n size=3; /"));
        Assert.That(ann.Say("STAT"), Does.Contain($"Control connection: {(tls ? "TLSv1." : "clear")}"));
        Assert.That(ann.Expect("QUIT", "221").WasHungUpOn);
    }

    [Test]
    public void No_process_outlives_its_connection([Values] bool tls, [Values] bool logsIn, [Values] bool isStopped)
    {
        using var server = machine.Serve([.. Ftpd.Tls, "-l"]);
        using var ann = logsIn ? Call(server, tls).LogIn("ann", Machine.Password) : Call(server, tls);
        ann.Expect("NOOP", "200");
        server.WaitForLog("connection from");
        var session = Regex.Match(server.Log, @"ftpd\[(\d+)\]").Groups[1].Value;
        var children = File.ReadAllText($"/proc/{session}/task/{session}/children").Trim().Split(' ');
        if (isStopped)
        {
            Daemon.AskToEnd(int.Parse(session));
            ann.ExpectNext("421 The server is shutting down");
        }
        ann.Socket.Close(timeout: 0);
        Eventually.True(() => !children.Append(session).Any(id => Directory.Exists($"/proc/{id}")));
    }

    [TestCase("--tls-max 1.2")]
    [TestCase("--tlsv1.3")]
    public void Data_connections_resume_the_session_that_the_login_process_made(string version)
    {
        machine.Files.Write("etc/ftpchroot", "ann");
        using var server = machine.Serve([.. Ftpd.Tls, "-z", "secure"]);
        var curl = Run.Program("curl", "-qsS", "--noproxy", "*", "--ssl-reqd", "--cacert", Certificates.AuthorityFile)
            .With(version.Split(' ')).With("-u", $"ann:{Machine.Password}", server.Url + "{f,f,f}");
        Assert.That(curl.Wait().Check().Out, Is.EqualTo("abcabcabc"));
    }

    [Test]
    public void Lftp_gets_a_fresh_ticket_for_each_transfer()
    {
        using var server = machine.Serve([.. Ftpd.Tls, "-z", "secure"]);
        var lftp = Run.Program("lftp", "--norc", "-c", $"""
            set cmd:fail-exit yes; set net:max-retries 1; set ssl:ca-file {Certificates.AuthorityFile}
            open -u ann,{Machine.Password} ftp://localhost:{server.Port}; cat f; cat f; cat f
            """);
        Assert.That(lftp.Env("HOME", machine.Files.Path).Wait().Check().Out, Is.EqualTo("abcabcabc"));
    }

    [Test]
    public void STAT_and_ABOR_reach_a_session_through_TLS()
    {
        using var server = machine.Serve(Ftpd.Tls);
        using var ann = Call(server, tls: true).LogIn("ann", Machine.Password);
        using var data = ann.Begin("STOR new");
        ann.Expect("STAT", "213 Transfer in progress").Expect("ABOR", "426").ExpectNext("226");
        Assert.That(ann.HangUp(), Is.Empty);
    }

    [Test]
    public void A_name_that_is_too_long_is_a_failed_login()
    {
        using var server = machine.Serve();
        using var caller = server.Call().Expect($"USER {new string('x', 8000)}", "530").LogIn("ann", Machine.Password);
    }

    private static Caller Call(Ftpd server, bool tls) => tls ? server.Call().Secure() : server.Call();

    private static string[] Holders(Ftpd server)
    {
        var sockets = Run.Program("ss", "-Htnp", "state", "established", $"sport = :{server.Port}").Wait().Check().Out;
        return [.. Regex.Matches(sockets, @"pid=(\d+)").Select(match => $"/proc/{match.Groups[1].Value}").Distinct()];
    }
}
