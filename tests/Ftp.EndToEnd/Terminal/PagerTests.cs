namespace Ftp.EndToEnd.Terminal;

internal sealed class PagerTests : TerminalFixture
{
    private static Script LongFile =>
        ThreeFiles.With("long.txt", string.Concat(Enumerable.Range(1, 200_000).Select(i => $"line {i}\n")));

    [Test]
    public void Each_pager_command_sends_its_text_to_the_pager()
    {
        Local.Write("mine.txt", "local\n");
        var ftp = Connect(ThreeFiles, "-V");
        ftp.Do("set pager sed s/^/paged:/");
        foreach (var command in (string[])["page", "less", "more"])
            Assert.That(ftp.Do($"{command} a.txt"), Is.EqualTo(new[] { "paged:first" }));
        Assert.That(ftp.Do("lpage mine.txt"), Is.EqualTo(new[] { "paged:local" }));
        foreach (var command in (string[])["pdir", "pls", "pmlsd"])
            Assert.That(ftp.Do(command), Has.Exactly(3).Matches(@"^paged:.* [abc]\.txt$"));
    }

    [Test]
    public void Leaving_the_pager_early_is_no_failure()
    {
        var ftp = Connect(LongFile).Enter("page long.txt").Shows("--More--").Type("q").AtPrompt();
        Assert.That(ftp.Text, Does.Contain("\nline 1\n").And.Not.Contain("ftp: "));
        Assert.That(ftp.Do("cat a.txt"), Is.EqualTo(new[] { "first" }));
    }

    [TestCase("page a.txt")]
    [TestCase("page long.txt")]
    [TestCase("get long.txt \"|exec sh pager\"")]
    public void The_prompt_waits_for_a_pager_that_outlives_Control_C(string command)
    {
        Local.Write("pager", "trap '' INT; echo open; read key </dev/tty; echo $key >got");
        Variables["PAGER"] = "exec sh pager";
        var ftp = Connect(LongFile, "-V").Enter(command).EndsWith("open");
        ftp.Press("C-c").Shows("^C").Do("q");
        Assert.That(Local.ReadText("got"), Is.EqualTo("q\n"));
        Assert.That(ftp.Do("cat a.txt"), Is.EqualTo(new[] { "first" }));
    }

    [Test]
    public void A_pager_that_is_missing_is_named()
    {
        Variables["PAGER"] = "no-such-pager";
        Assert.That(Connect(LongFile).Do("page long.txt")[^1],
            Is.EqualTo("ftp: no-such-pager: the command ended with status 127"));
    }

    [Test]
    public void Lls_and_cat_show_files_and_the_prompt_gets_a_row_of_its_own()
    {
        Local.Write("mine.txt", "");
        var ftp = Connect(ThreeFiles.With("cut", "no line end"));
        Assert.That(ftp.Do("lls"), Is.EqualTo(new[] { "mine.txt" }));
        Assert.That(ftp.Do("cat a.txt cut"), Is.EqualTo(new[] { "first", "no line end" }));
    }
}
