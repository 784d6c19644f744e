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
    public void Ls_with_options_lists_a_file_too()
    {
        var rows = Connect(ThreeFiles, "-V").Do("ls -l b.txt");

        Assert.That(rows, Has.One.EndsWith("b.txt"));
        Assert.That(Local.Snapshot(), Is.Empty);
    }

    [TestCase("cat a.txt | head", "a pipe is one word")]
    [TestCase("mdelete a.txt; ls b.txt", "one command to a line")]
    [TestCase("lmkdir x", "!mkdir")]
    [TestCase("tail a.txt", "\"|tail\"")]
    public void A_habit_from_a_shell_gets_its_hint_and_does_nothing(string line, string hint)
    {
        var rows = Connect(ThreeFiles, "-Vi").Do(line);

        Assert.That(string.Concat(rows), Does.Contain(hint));
        Assert.That(Server.Verbs, Has.None.AnyOf("RETR", "DELE", "MKD"));
    }

    [Test]
    public void Mv_asks_before_it_replaces_a_file()
    {
        var ftp = Connect(ThreeFiles, "-V").Enter("mv a.txt b.txt").EndsWith("replace b.txt [anpqy?]?");
        ftp.Do("n");
        ftp.Do("mv c.txt d.txt");

        Assert.That(Server.Files.Snapshot().Keys, Is.EqualTo(new[] { "a.txt", "b.txt", "d.txt" }));
    }

    [Test]
    public void One_mistyped_password_is_no_reason_to_turn_TLS_off()
    {
        using var server = RealServer.Start(ServerKind.ProFtpd, ServerTls.Explicit);
        var ftp = Start("-n", server.Host, $"{server.Port}");

        Assert.That(Mistype(), Does.Contain("Login failed").And.Not.Contain("nossl"));
        Assert.That(Mistype(), Does.Contain("nossl"));

        string Mistype() => string.Concat(ftp.Enter($"user {server.User}").EndsWith("Password:").Do("wrong"));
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
    public void An_interrupted_put_names_reput([Values("on", "off")] string verbose)
    {
        Local.Write("big", Noise.Bytes(400_000));
        var ftp = Connect(Script.Greets().On("STOR", Act.AwaitAbortAt(1000)));
        ftp.Do("rate put 20k");
        ftp.Do($"verbose {verbose}");

        ftp.Enter("put big");
        Eventually.True(() => Server.Files.Find("big")?.Size > 0);

        Assert.That(ftp.Press("C-c").AtPrompt().Text.Replace("\n", ""), Does.Contain("reput"));
    }
}
