namespace Ftp.EndToEnd.Terminal;

internal sealed class HistoryTests : TerminalFixture
{
    [Test]
    public void Lines_last_between_runs_in_a_private_file()
    {
        var first = Start();
        first.Do("!echo remembered");
        first.Press("C-d").WaitForExit();
        Assert.That(File.GetUnixFileMode(Home.PathOf(HistoryFile)), Is.EqualTo((UnixFileMode)0b110_000_000));
        Assert.That(Start().Press("Up").EndsWith("ftp> !echo remembered").Do(), Is.EqualTo(new[] { "remembered" }));
    }

    [Test]
    public void Two_shells_keep_each_others_lines_where_XDG_STATE_HOME_says()
    {
        Variables["XDG_STATE_HOME"] = Home.PathOf("state");
        var (left, right) = (Start(), Start());
        left.Do("!: 1");
        right.Do("!: 2");
        left.Do("!: 3");
        Assert.That(Home.ReadText("state/ftp/history"), Does.EndWith("\n!: 1\n!: 2\n!: 3\n"));
    }

    [Test]
    public void A_mistyped_line_can_be_mended_but_is_not_saved()
    {
        var ftp = Start();
        ftp.Do("hlep get");
        ftp.Press("Up").EndsWith("ftp> hlep get").Press("Home", "Right", "Right", "C-t").EndsWith("ftp> help get").Do();
        Assert.That(Home.ReadText(HistoryFile).Split('\n')[1..], Is.EqualTo(new[] { "help get", "" }));
    }

    [Test]
    public void Control_R_finds_an_older_line()
    {
        var ftp = Start();
        ftp.Do("!echo apple pie");
        ftp.Do("!echo apple tart");
        ftp.Do("lpwd");
        ftp.Press("C-r").Type("app").EndsWith("(search 'app') !echo apple tart");
        ftp.Press("C-r").EndsWith("(search 'app') !echo apple pie");
        Assert.That(ftp.Do(), Is.EqualTo(new[] { "apple pie" }));
    }

    [Test]
    public void No_way_of_giving_a_password_leaves_it_in_the_history()
    {
        var ftp = Connect(Script.Greets().On("PASS hunter2", Act.LogIn()));
        ftp.Enter("user u").EndsWith("Password:").Do("hunter2");
        foreach (var line in (string[])["user u hunter2", "account hunter2", "quote PASS hunter2", "hunter2", "close"])
            ftp.Do(line);
        ftp.Do($"open ftp://u:hunter2@{Server.Host}:{Server.Port}/");
        var open = $"open ftp://u@{Server.Host}:{Server.Port}/";
        Assert.That(Home.ReadText(HistoryFile), Does.EndWith($"1\nuser u\naccount\nquote PASS\nclose\n{open}\n"));
        ftp.Press("Up").EndsWith($"ftp> {open}").Press("C-u", "C-r").Type("hunter").Shows("no match for 'hunter'");
    }
}
