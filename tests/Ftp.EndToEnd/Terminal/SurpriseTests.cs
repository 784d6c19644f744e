namespace Ftp.EndToEnd.Terminal;

/// <summary>What a person means by lines that mean something else in a classic script.</summary>
internal sealed class SurpriseTests : TerminalFixture
{
    [Test]
    public void A_question_takes_only_an_answer()
    {
        var ftp = Connect(ThreeFiles, "-V").Enter("mdelete *.txt").EndsWith("mdelete a.txt [anpqy?]?");

        ftp.Enter("pwd").Shows("]? pwd").EndsWith("mdelete a.txt [anpqy?]?").Enter("q").AtPrompt();

        ftp.Enter("mdelete b.txt").EndsWith("mdelete b.txt [anpqy?]?");
        Assert.That(Server.Files.Snapshot(), Has.Count.EqualTo(3));
    }

    [Test]
    public void Ls_with_options_lists_the_folder_and_writes_no_file([Values] bool serverTakesOptions)
    {
        var script = ThreeFiles.With("photos/cat.jpg", "x");

        var rows = Connect(serverTakesOptions ? script : script.On("LIST -l photos", "550 No"), "-V")
            .Do("ls -l photos");

        Assert.That(rows, Has.One.EndsWith("cat.jpg"));
        Assert.That(Local.Snapshot(), Is.Empty);
    }

    [Test]
    public void Get_with_two_remote_names_asks_first()
    {
        Local.Write("b.txt", "mine");
        var ftp = Connect(ThreeFiles, "-V").Enter("get a.txt b.txt");

        ftp.RowLike(@"b\.txt.*\?.*$");
        ftp.Enter("n").AtPrompt();

        Assert.That(Local.ReadText("b.txt"), Is.EqualTo("mine"));
    }

    [Test]
    public void Put_takes_every_match()
    {
        Local.Write("x.csv", "x");
        Local.Write("y.csv", "y");

        Connect(Script.Greets(), "-V").Do("put *.csv");

        Assert.That(Server.Files.Snapshot().Keys, Is.EqualTo(new[] { "x.csv", "y.csv" }));
    }

    [Test]
    public void A_job_that_ends_does_not_garble_the_line_being_typed()
    {
        var mayEnd = new TaskCompletionSource();
        var ftp = Connect(ThreeFiles.On("RETR", async talk =>
        {
            await mayEnd.Task;
            await talk.ProceedAsync();
        }), "-V");
        Assert.That(ftp.Do("get a.txt &"), Is.EqualTo(new[] { "[1] get a.txt" }));
        ftp.Type("!echo hal").EndsWith("ftp> !echo hal");

        mayEnd.SetResult();
        Eventually.True(() => Local.Exists("a.txt"));
        ftp.Type("f").EndsWith("ftp> !echo half");

        string[] rows = [.. ftp.Do(), .. ftp.Do("wait")];
        Assert.That(rows, Is.EqualTo(new[] { "half", "[1] Done  get a.txt" }));
    }

    [Test]
    public void An_interrupted_put_names_reput()
    {
        Local.Write("big", Noise.Bytes(400_000));
        var ftp = Connect(Script.Greets().On("STOR", Act.AwaitAbortAt(1000)));
        ftp.Do("rate put 20k");

        ftp.Enter("put big");
        Eventually.True(() => Server.Files.Find("big")?.Size > 0);

        Assert.That(ftp.Press("C-c").AtPrompt().Text.Replace("\n", ""), Does.Contain("reput"));
    }
}
