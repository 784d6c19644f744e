namespace Ftp.Sync.Tests;

public class LoginTests : FtpxFixture
{
    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    [Test]
    public async Task With_no_user_the_login_is_anonymous_and_keeps_the_real_password_back()
    {
        await using var server = Script.Greets().On("PASS", Act.LogIn()).With("f", "x").Start();

        Command(Login(server)[0], "f").Env("FTP_PASSWORD", "secret").Wait().Check();

        Assert.That(server.Commands, Does.Contain("USER anonymous").And.No.Member("PASS secret"));
    }

    [Test]
    public async Task The_login_may_come_from_a_netrc_that_others_cannot_read()
    {
        await using var server = Script.Greets().With("f", "x").Start();
        var netrc = Home.Write(".netrc", $"machine {server.Host} login u password p\n");

        AssertFails(Ftpx(Login(server)[0], "f"), 4, "chmod 600");
        File.SetUnixFileMode(netrc, Private);
        Assert.That(Lines(Ftpx(Login(server)[0], "f")), Is.EqualTo(new[] { "f << /f" }));
    }

    [TestCase("p", "wrong", "wrong")]
    [TestCase(null, "p", "wrong")]
    [TestCase(null, null, "p")]
    public async Task The_option_comes_before_the_variable_and_that_before_netrc(
        string? option, string? variable, string netrc)
    {
        await using var server = Script.Greets().With("f", "x").Start();
        File.SetUnixFileMode(Home.Write(".netrc", $"default login u password {netrc}\n"), Private);

        var run = Command(Login(server)[0], option is null ? "-2" : $"-P{option}", "f").Env("FTP_PASSWORD", variable);

        Assert.That(Lines(run.Wait()), Is.EqualTo(new[] { "f << /f" }));
    }

    [Test]
    public async Task A_missing_password_is_asked_for_without_echo()
    {
        await using var server = Script.Greets().On("PASS hush-hush", Act.LogIn()).With("f", "x").Start();
        using var terminal = new Tmux(
            [Repository.Dist("ftpx"), .. Login(server)[..2], "f"],
            new Dictionary<string, string?> { ["HOME"] = Home.Path, ["FTP_PASSWORD"] = null, ["NETRC"] = null },
            Local.Path);

        terminal.WaitFor($"Password for u@{server.Host}:");
        terminal.TypeLine("hush-hush");

        Assert.That(terminal.WaitFor("<< /f"), Does.Not.Contain("hush"));
    }

    [Test]
    public async Task Without_a_terminal_a_missing_password_fails_and_is_not_taken_from_the_input()
    {
        await using var server = Script.Greets().Start();

        var result = Command([.. Login(server)[..2], "f"]).Input("p\n").Wait();

        AssertFails(result, 4, "no terminal to ask for the password");
        Assert.That(server.Verbs, Has.None.EqualTo("PASS"));
    }

    [Test]
    public async Task A_refused_login_gives_the_reason_and_never_the_password()
    {
        await using var server = Script.Greets().On("PASS", "530 Account expired").Start();

        var result = Ftpx(server, "-Phush-hush", "-VVVV", "f");

        AssertFails(result, 4, "as u: Account expired");
        Assert.That(result.Out + result.Error, Does.Contain("---> PASS").And.Not.Contain("hush"));
    }

    [Test]
    public async Task Required_TLS_is_refused_before_the_user_is_named()
    {
        await using var server = Script.Greets().Start();

        AssertFails(Ftpx(server, "-z", "secure", "f"), 5, "TLS");
        Assert.That(server.Verbs, Has.None.EqualTo("USER"));
    }

    [Test]
    public void A_closed_port_is_a_connection_failure()
    {
        using var port = new ReservedPort("127.0.0.1", 0);

        AssertFails(Ftpx($"-H127.0.0.1:{port.Port}", "f"), 3, "refused");
    }
}
