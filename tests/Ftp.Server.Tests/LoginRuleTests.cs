using System.Text;
using System.Text.RegularExpressions;

namespace Ftp.Server.Tests;

public sealed class LoginRuleTests : IDisposable
{
    private readonly Machine machine = new();

    private Scratch Files => machine.Files;

    public void Dispose() => machine.Dispose();

    [Test]
    public void A_user_starts_at_home_and_makes_files_of_their_own()
    {
        using var server = machine.Serve("-u", "027");
        using var ann = server.Call().LogIn("ann", Machine.Password);
        ann.Expect("PWD", $"257 \"{Files.PathOf("home/ann")}\"");
        Assert.That(ann.Put("STOR new", "text"), Does.StartWith("226"));
        var owner = Run.Program("stat", "-c", "%u %g %a", Files.PathOf("home/ann/new")).Wait().Out;
        Assert.That(owner, Is.EqualTo($"{Machine.UserId} {Machine.GroupId} 640\n"));
        Assert.That(ann.Fetch("LIST"), Does.Match("^-rw-r----- +1 ann +users +4 .* new\r\n$"));
        ann.Expect("CWD ~bob", $"250 Now in {Files.PathOf("home/bob")}");
    }

    [Test]
    public void Every_thread_of_a_session_has_given_up_root_for_good([Values("bob", "ftp")] string user)
    {
        using var server = machine.Serve("-l");
        using var caller = server.Call().LogIn(user, Machine.Password);
        server.WaitForLog("FTP LOGIN FROM");
        var session = Regex.Match(server.Log, @"ftpd\[(\d+)\]").Groups[1].Value;
        var threads = Directory.GetDirectories($"/proc/{session}/task").Select(t => File.ReadAllText($"{t}/status"));
        Assert.That(threads, Is.Not.Empty
            .And.All.Match($@"Uid:(\t{Machine.UserId}){{4}}\nGid:(\t{Machine.GroupId}){{4}}\n"));
        if (Environment.IsPrivilegedProcess)
        {
            var groups = user == "bob" ? $"{Machine.Staff} {Machine.GroupId}" : Machine.GroupId;
            Assert.That(threads, Is.All.Contain($"Groups:\t{groups} \n").And.All.Match(@"CapPrm:\t0+\n"));
        }
        caller.Expect("USER ann", "530");
    }

    [Test]
    public void The_permissions_of_files_apply()
    {
        File.SetUnixFileMode(Files.Write("home/ann/secret", "text"), UnixFileMode.None);
        using var server = machine.Serve();
        using var ann = server.Call().LogIn("ann", Machine.Password);
        ann.ExpectRefusal("RETR secret", "550 secret: Permission denied");
    }

    [TestCase("ann", "wrong")]
    [TestCase("ann", "")]
    [TestCase("stranger", Machine.Password)]
    [TestCase("visitor", Machine.Password, Description = "PAM knows the name, but there is no account.")]
    public void A_bad_login_learns_nothing_of_why(string user, string password)
    {
        using var server = machine.Serve();
        using var caller = server.Call().Expect($"USER {user}", "331 Password required.");
        caller.Expect($"PASS {password}", "530 Login incorrect.").Expect("PWD", "530");
    }

    [TestCase("bob", "bob")]
    [TestCase("@staff", "bob")]
    [TestCase("# who\r\n  bob  \r\n", "bob")]
    [TestCase("\uFEFFbob", "bob")]
    [TestCase("ftp", "anonymous")]
    [TestCase("anonymous", "ftp")]
    public void Ftpusers_refuses_before_the_password(string list, string user)
    {
        Files.Write("etc/ftpusers", list);
        using var server = machine.Serve();
        using var caller = server.Call().Expect($"USER {user}", "530").Expect($"PASS {Machine.Password}", "503");
        caller.LogIn("ann", Machine.Password);
    }

    [TestCase("-l", "", "530")]
    [TestCase("--allow-root", "", "331")]
    [TestCase("--allow-root", "toor", "530")]
    public void Root_under_any_name_stays_out_unless_it_is_allowed(string option, string barred, string reply)
    {
        File.AppendAllText(Files.PathOf("passwd"), "toor:x:0:0::/:/bin/sh\n");
        Files.Write("etc/ftpusers", barred);
        using var server = machine.Serve(option);
        var curl = Run.Program("curl", "-qsv", "--noproxy", "*", "-u", "toor:wrong", server.Url).Wait();
        Assert.That(curl.Error, Does.Match($@"> USER toor\s+< {reply} "));
    }

    [Test]
    public void An_ftpusers_that_cannot_be_read_lets_nobody_in()
    {
        Files.MakeFolder("etc/ftpusers");
        using var server = machine.Serve();
        using var ann = server.Call().Expect("USER ann", "421");
    }

    [Test]
    public void A_shell_that_is_not_listed_is_refused()
    {
        Files.Write("etc/shells", "/bin/bash\n");
        using var server = machine.Serve();
        using var ann = server.Call().Expect("USER ann", "331").Expect($"PASS {Machine.Password}", "530");
        server.WaitForLog("the shell /bin/sh is not in shells");
    }

    [TestCase("bob", "/", "/site/pub/f")]
    [TestCase("@staff", "/", "/site/pub/f")]
    [TestCase("ann elsewhere\n@ site", "/", "/pub/f")]
    [TestCase("bob site/./pub", "/pub", "/pub/f")]
    public void Ftpchroot_confines_a_user(string list, string start, string file)
    {
        Files.Write("etc/ftpchroot", list);
        Files.Write("home/bob/site/pub/f", "inside");
        Files.MakeLink("home/bob/site/out", Files.Path);
        using var server = machine.Serve();
        using var bob = server.Call().LogIn("bob", Machine.Password).Expect("PWD", $"257 \"{start}\"");
        Assert.That(bob.Fetch($"RETR ../../..{file}"), Is.EqualTo("inside"));
        bob.ExpectRefusal($"RETR {Files.PathOf("passwd")}", "550");
        bob.ExpectRefusal($"RETR {file}/../../out/passwd", "550");
    }

    [Test]
    public void All_that_loads_lazily_still_works_inside_a_chroot()
    {
        Files.Write("etc/ftpchroot", "ann");
        Files.Write("home/ann/f", "abc");
        Files.Write("home/ann/etc/passwd", $"inner:*:{Machine.UserId}:0:::\n");
        Files.Write("home/ann/etc/ftpmotd", "Inner motd\n");
        using var server = machine.Serve("-ll", "-X", "wu-ext");
        using var ann = server.Call().Expect("USER ann", "331").Expect($"PASS {Machine.Password}", "230-Inner motd");
        ann.Expect("SITE MD5 f", "200 MD5(f) = 900150983cd24fb0d6963f7d28e17f72").Expect("HASH f", "213 SHA-256");
        ann.Expect("SITE CHMOD 600 f", "200").Expect("MFMT 20200102030405 f", "213").Expect("PORT 1,2", "501");
        Assert.That(ann.Fetch("LIST f*"), Does.Match($"^-rw------- +1 inner +{Machine.GroupId} +3 Jan  2  2020 f"));
        Assert.That(ann.Fetch("RETR f"), Is.EqualTo("abc"));
    }

    [Test]
    public void Nologin_is_shown_and_ends_the_connection()
    {
        Files.Write("etc/nologin", "Back at noon.\n");
        using var server = machine.Serve();
        using var caller = server.Call();
        Assert.That(caller.Greeting, Does.StartWith("421-Back at noon.\n421 "));
        Assert.That(caller.WasHungUpOn);
    }

    [Test]
    public void The_welcome_comes_before_the_login_and_the_motd_after_it()
    {
        Files.Write("etc/ftpwelcome", "Welcome\n220 not the end\n");
        Files.Write("etc/ftpmotd", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("News\r\n")]);
        using var server = machine.Serve("-h");
        using var ann = server.Call();
        Assert.That(ann.Greeting, Is.EqualTo("220-Welcome\n220-220 not the end\n220 FTP server ready."));
        ann.Expect("USER ann", "331").Expect($"PASS {Machine.Password}", "230-News\n230 ");
    }

    [Test]
    public void Each_virtual_host_has_its_own_area_messages_and_log()
    {
        Files.Write("home/ftp/which", "main");
        Files.Write("area/which", "second");
        Files.Write("area/news", "Second motd\n");
        var (log, welcome) = (Files.Write("second.log", ""), Files.Write("second.txt", "Second welcome\n"));
        Files.Write("etc/ftphosts", $"""
            # The first keeps every default.
            127.0.0.1 - -
            127.0.0.2 ftp2:{Files.PathOf("area")} {log} {welcome} /news
            """);
        using var server = machine.Serve("--listen", "127.0.0.2", "-S", "anon");
        using var first = server.Guest();
        using var second = server.Call("127.0.0.2");
        Assert.That(second.Greeting, Does.StartWith("220-Second welcome\n220 127.0.0.2 FTP server"));
        second.Expect("USER ftp", "331").Expect("PASS me@", "230-Second motd");
        Assert.That((first.Fetch("RETR which"), second.Fetch("RETR which")), Is.EqualTo(("main", "second")));
        Assert.That(File.ReadAllLines(log), Has.One.Items.And.All.Contain("!me@!"));
    }

    [Test]
    public void The_last_failed_login_ends_the_connection()
    {
        using var server = machine.Serve("--max-login-attempts", "2");
        using var ann = server.Call().Expect("USER ann", "331").Expect("PASS a", "530");
        Assert.That(ann.Expect("USER ann", "331").Expect("PASS b", "421").WasHungUpOn);
    }
}
