using System.Text;

namespace Ftp.EndToEnd.Shell;

/// <summary>Where the name and the password come from.</summary>
public class LoginTests : ShellTest
{
    private const string Entry = "machine 127.0.0.1 login u password p\n", Wrong = "default login x password y\n";

    [TestCase("-n", "user u; p")]
    [TestCase("-n", "\tuser u; \tp")]
    [TestCase("-n", "user; u; p")]
    [TestCase("-i", "u; p")]
    [TestCase("-i", "user u p")]
    public async Task A_script_may_hold_the_login(string flag, string login) =>
        await FetchesAsync(Connecting(Serve(), flag), login);

    [Test]
    public async Task A_netrc_logs_in_and_runs_its_init_macro()
    {
        WriteNetrc($"{Entry}macdef init\nget b.txt\n\nmacdef fetch\nget $1\n\n{Wrong}");

        IsSilent(await Connecting(Serve()).Input("$ fetch c.bin\n").WaitAsync());

        Assert.That(LocalNames, Is.EqualTo("b.txt c.bin"));
    }

    [Test]
    public async Task Another_netrc_can_be_named_by_a_flag_or_a_variable()
    {
        WriteNetrc(Wrong);
        var (server, other) = (Serve(), WriteNetrc(Entry, "other"));

        await FetchesAsync(Connecting(server, "-N", other));
        await FetchesAsync(Connecting(server).Env("NETRC", other));
    }

    [Test]
    public async Task With_n_the_netrc_is_not_read()
    {
        WriteNetrc("not a netrc");

        await FetchesAsync(Connecting(Serve(), "-n"), "user u p");
    }

    [Test]
    public async Task A_mistake_in_the_netrc_is_named_and_fails_the_login()
    {
        var path = WriteNetrc("machine 127.0.0.1\npassword \"p\n");

        FailsWithOneLine(await Connecting(Serve()).WaitAsync(), 4, $"{path}:2: a double quote is not closed");
    }

    [Test]
    public async Task A_netrc_that_others_can_read_is_refused_before_anything_is_sent()
    {
        var (server, path) = (Serve(), Ftp.Home.Write(".netrc", Entry));

        FailsWithOneLine(await Connecting(server).WaitAsync(), 4, $"chmod 600 {path}");
        Assert.That(server.Verbs, Has.None.AnyOf("USER", "PASS"));
    }

    [TestCase("user other p")]
    [TestCase("quote USER other")]
    public async Task A_refusal_to_change_to_another_user_is_a_failed_login(string command)
    {
        var server = Serve(Script.Greets().On("USER other", "530 You cannot change"));

        Assert.That((await RunAsync(server, command)).Status, Is.EqualTo(4));
    }

    [Test]
    public async Task With_a_the_login_is_anonymous()
    {
        var server = Serve(Script.Greets().On("PASS", Act.LogIn()));

        await FetchesAsync(Connecting(server, "-a").Env("FTPANONPASS", "ada@example.org"));

        Assert.That(server.Commands, Is.SupersetOf(["USER anonymous", "PASS ada@example.org"]));
    }

    [Test]
    public async Task A_gate_is_told_the_host_with_the_name()
    {
        var gate = Serve(Script.Greets().On("PASS", Act.LogIn()));

        var script = Lines($"gate {gate.Host} {gate.Port}; open 127.0.0.2; user u p");
        (await Ftp.With("-n").Input(script).WaitAsync()).Check();

        Assert.That(gate.Commands, Does.Contain("USER u@127.0.0.2"));
    }

    [Test]
    public async Task A_password_can_be_kept_out_of_the_script()
    {
        var server = Serve();
        Local.Write("secret", Encoding.Unicode.GetBytes("\uFEFFp \r\nnotes\r\n"));

        await FetchesAsync(Connecting(server, "-n", "--password-file", "secret").Env("FTP_PASSWORD", "x"), "user u");
        await FetchesAsync(Connecting(server, "-n", "--password-command", "echo p"), "user u");
        await FetchesAsync(Ftp.With($"u@{server.Host}", $"{server.Port}").Env("FTP_PASSWORD", "p"));
    }

    [TestCase("--password-file", "absent", "absent: No such file or directory")]
    [TestCase("--password-file", "/dev/null", "there is no password on the first line")]
    [TestCase("--password-command", "echo p && exit 3", "--password-command ended with status 3")]
    public async Task A_password_that_cannot_be_had_fails_the_login(string option, string value, string message)
    {
        var server = Serve();

        FailsWithOneLine(await Connecting(server, "-n", option, value).Input("user u\n").WaitAsync(), 4, message);
        Assert.That(server.Verbs, Does.Not.Contain("PASS"));
    }

    private async Task FetchesAsync(Run run, string login = "")
    {
        IsSilent(await run.Input(Lines(login == "" ? "get a.txt" : $"{login}; get a.txt")).WaitAsync());
        Assert.That(Local.ReadText("a.txt"), Is.EqualTo(Alpha));
        File.Delete(Local.PathOf("a.txt"));
    }
}
