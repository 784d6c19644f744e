namespace Ftp.EndToEnd.Terminal;

/// <summary>No escape code of a server reaches the terminal, and none of ours goes where it would be rubbish.</summary>
internal sealed class EscapeTests : TerminalFixture
{
    private const string Red = "\e[31mred", Shown = "^[[31mred";
    private const string Tour = "help\nls\nget a.txt\nprogress on\nget b.txt\nmirror . copy\ngte\nbye\n";

    private static Script Hostile => Script.Greets($"220 {Red}").With($"a{Red}", Red).With("file", Red + "\n")
        .On("CWD", $"550 {Red}");

    [Test]
    public void Control_characters_from_a_server_are_spelt_out()
    {
        Variables["PAGER"] = "cat";
        var ftp = Connect(Hostile, "-i");
        foreach (var command in (string[])["ls", "nlist", "cat file", "page file", "cd x", "mget a*", "mirror . copy"])
            Assert.That(ftp.Do(command), Has.Some.Contains(Shown), command);
        Assert.That(ftp.Rows, Has.Member($"220 {Shown}"));
        Assert.That(ftp.Tmux.ScreenWithEscapes, Does.Not.Contain("\e"));
    }

    [Test]
    public void Qc_off_lets_them_through()
    {
        var ftp = Connect(Hostile);
        ftp.Do("qc");
        Assert.That(ftp.Do("cat file"), Is.EqualTo(new[] { "red" }));
    }

    [Test]
    public void Replies_are_spelt_out_while_a_file_goes_to_a_pipe()
    {
        var ftp = InShell($"\"$0\" -v -o - {Serve(Hostile).Url("file")} >saved; echo ended").EndsWith("ended");
        Assert.That(ftp.Rows, Has.Member($"220 {Shown}"));
        Assert.That(Local.ReadText("saved"), Is.EqualTo(Red + "\n"));
    }

    [Test]
    public void A_pipe_gets_no_codes_and_no_bar_even_from_a_person_at_a_terminal()
    {
        var ftp = InShell($"\"$0\" -v {Serve(ThreeFiles).Url()} | cat >log; echo ended").Paste(Tour).Shows("ended");
        Assert.That(Local.ReadText("log"), Does.Contain("7 bytes received").And.Not.Match("[\e\r%]"), ftp.Text);
    }

    [Test]
    public void A_script_gets_no_codes_no_prompt_and_no_history()
    {
        Local.Write("script", Tour);
        InShell($"\"$0\" -v {Serve(ThreeFiles).Url()} <script >log 2>&1; echo ended").Shows("ended");
        Assert.That(Local.ReadText("log"), Does.Contain("7 bytes received").And.Not.Match("[\e\r%]|ftp>|Did you"));
        Assert.That(Home.Snapshot(), Is.Empty);
    }

    [TestCase("TERM", "dumb")]
    [TestCase("INSIDE_EMACS", "29.1,comint")]
    public void A_terminal_that_cannot_draw_gets_no_codes_and_no_bar(string variable, string value)
    {
        Variables[variable] = value;
        var ftp = Connect(ThreeFiles);
        ftp.Tmux.Record(Local.PathOf("log"));
        foreach (var command in Tour.Split('\n')[..^2].Append("lpwd"))
            ftp.Do(command);
        Eventually.True(() => Local.Exists("log") && Local.ReadText("log").Contains("Local directory"));
        Assert.That(Local.ReadText("log"), Does.Contain("7 bytes received").And.Not.Match("[\e%]|\r[^\n]"));
    }
}
