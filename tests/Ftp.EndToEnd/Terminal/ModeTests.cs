namespace Ftp.EndToEnd.Terminal;

/// <summary>Job control, and the state that the terminal is left in.</summary>
internal sealed class ModeTests : TerminalFixture
{
    private const string Watched = """stty -g >before; sh -c 'echo $$ >id; exec "$0"' "$0"; echo; echo ended""";

    private string NormalModes => Local.ReadText("before").Trim();

    [Test]
    public void Control_Z_and_fg_keep_the_line()
    {
        var bash = OpenBash();
        var normal = bash.Modes;
        bash.Enter("$FTP").AtPrompt().Type("!echo bck").Press("C-z").Shows("Stopped").EndsWith("$");
        Assert.That(bash.Modes, Is.EqualTo(normal));
        bash.Enter("fg").EndsWith("ftp> !echo bck").Press("Left", "Left").Type("a").EndsWith("ftp> !echo back");
        Assert.That(bash.Do(), Is.EqualTo(new[] { "back" }));
    }

    [Test]
    public void A_transfer_goes_on_in_the_background_without_its_bar()
    {
        var resume = new TaskCompletionSource();
        var server = Serve(ThreeFiles.On("RETR", async talk =>
        {
            await talk.TransferUpToAsync(3);
            await resume.Task.WaitAsync(talk.Stopping);
            await talk.Data.WriteAsync("st\n"u8.ToArray());
            talk.CloseData();
            await talk.SayAsync("226 Done");
        }));
        var bash = OpenBash().Enter($"$FTP {server.Url()}").AtPrompt().Enter("get a.txt").Shows("50%");
        bash.Press("C-z").Shows("Stopped").EndsWith("$").Enter("bg").Shows("&");
        resume.SetResult();
        bash.Shows("6 bytes received").Enter("fg").AtPrompt();
        Assert.That(bash.Text, Does.Not.Contain("100%"));
        Assert.That(bash.Do("!cat a.txt"), Is.EqualTo(new[] { "first" }));
    }

    [Test]
    public void A_password_stays_hidden_after_Control_Z_and_fg()
    {
        var server = Serve(Script.Greets().On("PASS hunter2", Act.LogIn()));
        var bash = OpenBash().Enter($"$FTP u@{server.Host} {server.Port}").EndsWith("Password:");
        bash.Press("C-z").Shows("Stopped").EndsWith("$").Enter("fg").EndsWith("Password:");
        Assert.That(bash.Do("hunter2"), Has.One.StartsWith("230"));
        Assert.That(bash.Text, Does.Not.Contain("hunter2"));
    }

    [TestCase("bye\r", "builtin")]
    [TestCase("\x04", "builtin")]
    [TestCase("TERM", "builtin")]
    [TestCase("HUP", "builtin")]
    [TestCase("bye\r", "readline")]
    [TestCase("TERM", "readline")]
    [TestCase("HUP", "readline")]
    public void The_modes_are_normal_after(string ending, string editor)
    {
        var ftp = InShell(Watched).AtPrompt();
        ftp.Do($"set editor {editor}");
        Eventually.True(() => ftp.Modes != NormalModes);
        if (ending is "TERM" or "HUP")
            ftp.Signal(ending, int.Parse(Local.ReadText("id")));
        else
            ftp.Type(ending);
        Assert.That(ftp.EndsWith("ended").Modes, Is.EqualTo(NormalModes));
    }

    [TestCase("account", "Account:")]
    [TestCase("!stty raw -echo; printf changed; exec sleep 600", "changed")]
    public void SIGTERM_restores_the_modes_during(string command, string sign)
    {
        var ftp = InShell(Watched).AtPrompt();
        ftp.Do($"open {Serve(Script.Greets()).Url()}");
        ftp.Enter(command).EndsWith(sign).Signal("TERM", int.Parse(Local.ReadText("id")));
        Assert.That(ftp.Shows("ended").Modes, Is.EqualTo(NormalModes));
    }

    [TestCase("!stty raw -echo")]
    [TestCase("lpage before")]
    public void A_local_program_gets_the_normal_modes_whatever_was_left_by(string command)
    {
        Variables["PAGER"] = "cat >/dev/null; stty raw -echo </dev/tty";
        var ftp = InShell(Watched).AtPrompt();
        ftp.Do(command);
        ftp.Do("!stty -g >after");
        Assert.That(Local.ReadText("after").Trim(), Is.EqualTo(NormalModes));
    }

    [Test]
    public void A_local_shell_can_be_entered_interrupted_and_left()
    {
        Variables["PS1"] = "sh> ";
        var ftp = Start().Enter("!").EndsWith("sh>");
        ftp.Enter("sh -c 'echo waiting; exec sleep 600'").EndsWith("waiting");
        ftp.Press("C-c").EndsWith("sh>").Do("exit");
        Assert.That(ftp.Do("!echo back"), Is.EqualTo(new[] { "back" }));
    }
}
