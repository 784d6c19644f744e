using System.Net;
using System.Net.Sockets;
using Ftp.Server.Native;

namespace Ftp.Server.Tests;

public sealed class StartupTests : IDisposable
{
    private readonly Machine machine = new();

    private Scratch Files => machine.Files;

    public void Dispose() => machine.Dispose();

    [Test]
    public void A_free_port_is_free_on_every_address()
    {
        // In a network of its own, three of the four ports that the kernel may pick are taken on one address.
        using var server = new Ftpd(["unshare", "--map-root-user", "--net", "bash", "-ec", """
            ip link set lo up
            echo 40000 40003 >/proc/sys/net/ipv4/ip_local_port_range
            exec /usr/bin/python3 -c 'if True:
                import os, socket, sys
                taken = [socket.create_server(("127.0.0.2", port)) for port in (40000, 40001, 40002)]
                [each.set_inheritable(True) for each in taken]
                os.execv(sys.argv[1], sys.argv[1:])' "$@"
            """, "bash", Ftpd.Program, "--root", Files.Path, "--listen", "127.0.0.1", "--listen", "127.0.0.2"]);

        Assert.That(server.Port, Is.EqualTo(40003));
    }

    [TestCase("folder", 2, "unexpected argument 'folder'; to share a folder, use --root")]
    [TestCase("--bogus", 2, "unknown option --bogus")]
    [TestCase("--root", 2, "--root needs a value")]
    [TestCase("-P 70000", 2, "-P takes a number from 0 to 65535")]
    [TestCase("-u 9", 2, "-u takes an octal number")]
    [TestCase("-X anon", 2, "-X takes wu-orig or wu-ext")]
    [TestCase("-z auth=1", 2, "-z auth needs -z verify")]
    [TestCase("-z debug", 2, "-z debug needs -z logfile")]
    [TestCase("--write", 2, "--write and --user need --root")]
    [TestCase("--passive-ports 9-1", 2, "--passive-ports takes two ports")]
    [TestCase("-l", 2, "standard input is no connection")]
    [TestCase("--root missing", 1, "cannot share missing: No such file or directory")]
    [TestCase("--root passwd", 1, "cannot share passwd: Not a directory")]
    [TestCase("--root . --user ann", 1, "--user needs a password")]
    [TestCase("--root . -z cert=missing", 1, "cannot read a certificate from missing")]
    [TestCase("-D --login-user missing", 1, "--login-user: there is no account missing")]
    [TestCase("-D --config-dir missing", 1, "cannot use --config-dir missing")]
    public void A_mistake_is_reported_at_the_start(string arguments, int status, string message)
    {
        var result = Command(["--listen", "127.0.0.1", "-P", "0", .. arguments.Split(' ')]).Wait();
        Assert.That((result.Status, result.Out), Is.EqualTo((status, "")));
        Assert.That(result.Error, Does.StartWith($"ftpd: {message}"));
    }

    [Test]
    public void A_port_that_is_taken_is_reported()
    {
        using var first = Ftpd.Share(Files);
        Assert.That(Command("--root", ".", "-P", $"{first.Port}").Wait().Error,
            Is.EqualTo($"ftpd: cannot listen on 127.0.0.1:{first.Port}: Address already in use\n"));
    }

    [Test]
    public void A_daemon_detaches_keeps_its_id_in_a_file_and_says_goodbye_when_stopped()
    {
        using var port = new ReservedPort();
        using var starter = Command("-D", "-a", "bind=127.0.0.1", $"-P{port.Port}", "-p", "pid").Start();
        starter.Wait().Check();
        var daemon = int.Parse(Files.ReadText("pid"));
        Caller ann;
        try
        {
            ann = new Caller("127.0.0.1", port.Port).LogIn("ann", Machine.Password);
        }
        finally
        {
            Daemon.AskToEnd(daemon);
        }
        using (ann)
            Assert.That(ann.ExpectNext("421 The server is shutting down").WasHungUpOn);
        Eventually.True(() => !Files.Exists("pid") && !port.HasListener);
    }

    [Test]
    public void SIGHUP_rereads_the_configuration_and_ends_no_session()
    {
        var password = Files.Write("secret", "old\n");
        using var server = Ftpd.Share(Files, "--user", "ann", "--password-file", password, "-p", Files.PathOf("pid"));
        using var before = server.Call().LogIn("ann", "old");
        Files.Write("secret", "new\n");
        HangUp();
        server.WaitForLog("configuration reloaded");
        Files.Write("secret", "");
        HangUp();
        server.WaitForLog("cannot reload: the password in");
        Run.Program("curl", "-qsS", "--noproxy", "*", "-u", "ann:new", server.Url).Wait().Check();
        before.Expect("NOOP", "200");

        void HangUp() => Run.Bash("id=$(<pid); kill -HUP $id $(</proc/$id/task/$id/children)").In(Files).Wait().Check();
    }

    [Test]
    public void A_share_ends_with_its_terminal()
    {
        Run.Program("/usr/bin/python3", "-c", """
            import os, pty, sys
            child, terminal = pty.fork()
            if child == 0:
                os.execv(sys.argv[1], sys.argv[1:])
            os.read(terminal, 100)
            os.close(terminal)
            sys.exit(os.waitpid(child, 0)[1] != 0)
            """, Ftpd.Program, "--root", Files.Path, "-P", "0").Wait().Check();
    }

    [Test]
    public void A_connection_from_inetd_is_served()
    {
        using var inetd = new TcpListener(IPAddress.Loopback, 0);
        inetd.Start();
        var port = ((IPEndPoint)inetd.LocalEndpoint).Port;
        using var session = Run.Bash($"""exec "$@" <>/dev/tcp/127.0.0.1/{port} >&0 2>&0""", [.. machine.Command, "-d"])
            .Start();
        var socket = inetd.AcceptSocket();
        socket.ReceiveTimeout = 30_000;
        using var ann = new Caller(socket).LogIn("ann", Machine.Password);
        Assert.That(ann.Put("STOR f", "text"), Does.StartWith("226"));
        ann.Expect("QUIT", "221");
        Assert.That((session.Wait().Status, Files.ReadText("home/ann/f")), Is.EqualTo((0, "text")));
    }

    private Run Command(params IEnumerable<string> arguments) =>
        Run.Program("env", [.. machine.Command, .. arguments]).In(Files).Env("FTPD_PASSWORD", null);
}
