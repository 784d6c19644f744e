namespace Ftp.EndToEnd.Shell;

/// <summary>Scripts for the ftp.exe of Windows, as Notepad saves them.</summary>
public class FtpExeTests : ShellTest
{
    [Test, Category("Servers")]
    public void The_login_follows_open_and_paths_have_backslashes()
    {
        var server = Serve(ServerKind.ProFtpd);
        Local.Write("site/css/s.css", Mine);

        var result = Job($@"open {server.Host} {server.Port}; {server.User}; {server.Password}; literal NOOP; "
            + @"lcd site\css; put s.css; lcd; get a.txt site\a.txt; get b.txt; bye", "-i", "-w:65535").Wait().Check();

        Assert.That(server.Root.ReadText("s.css"), Is.EqualTo(Mine));
        Assert.That(LocalNames, Is.EqualTo("b.txt job.txt site/a.txt site/css/s.css"));
        Assert.That(result.Out, Does.Contain("230 ").And.Contain("200 NOOP").And.Not.Contain(server.Password));
    }

    [Test]
    public void With_a_host_on_the_command_line_the_script_starts_with_the_login()
    {
        var server = Serve();

        var result = Job("u; p; ls *.txt; quit", "-v").With(server.Host, $"{server.Port}").Wait().Check();

        Assert.That(server.Commands, Does.Contain("USER u").And.Contain("PASS p"));
        Assert.That(result.Out, Does.Contain("a.txt\nb.txt\n").And.Not.Contain("226"));
    }

    [Test]
    public void A_script_that_echo_wrote_has_spaces_at_the_ends_of_its_lines()
    {
        var server = Serve();

        Job($"open {server.Host} {server.Port} ; u ; p ; get c.bin ; bye ").Wait().Check();

        Assert.That(server.Commands, Does.Contain("USER u").And.Contain("PASS p"));
        Assert.That(Local.Read("c.bin"), Is.EqualTo(Binary));
    }

    [Test]
    public void Under_n_the_script_logs_in_with_user()
    {
        var server = Serve();

        Job($"open {server.Host} {server.Port}; user u; p; bin; get c.bin", "-n").Wait().Check();

        Assert.That(Local.Read("c.bin"), Is.EqualTo(Binary));
    }

    [Test]
    public void A_capital_A_is_anonymous_and_answers_come_from_the_script()
    {
        var server = Serve(Script.Greets().On("PASS", Act.LogIn()));

        Job($"open {server.Host} {server.Port}; mget *.txt; n; y; bye", "-A").Wait().Check();

        Assert.That(server.Commands, Does.Contain("USER anonymous"));
        Assert.That(LocalNames, Is.EqualTo("b.txt job.txt"));
    }

    [Test]
    public void A_missing_script_is_named() => FailsWithOneLine(Ftp.With("-s:none.txt").Wait(), 6, "none.txt");

    private Run Job(string commands, params string[] flags)
    {
        Local.Write("job.txt", "\uFEFF" + Lines(commands).ReplaceLineEndings("\r\n"));
        return Ftp.With([.. flags, "-s:job.txt"]);
    }
}
