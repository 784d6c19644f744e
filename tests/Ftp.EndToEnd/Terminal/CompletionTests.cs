namespace Ftp.EndToEnd.Terminal;

internal sealed class CompletionTests : TerminalFixture
{
    private int Listings => Server.Verbs.Count(verb => verb is "MLSD" or "LIST" or "NLST" or "STAT");

    [Test]
    public void Tab_completes_by_the_kind_of_the_argument()
    {
        Local.Write("draft.txt", "");
        Home.Write(".netrc", "machine ftp.example.org login ada\n");
        var ftp = Connect(Script.Greets().With("pub/docs/guide.pdf", "").With("public.txt", ""));
        ftp.Paste("macdef nightly\npwd\n\n").EndsWith("pwd", "", "ftp>");
        ftp.Completes("mirr", "mirror");
        ftp.Completes("put dr", "put draft.txt");
        ftp.Completes("cd pu", "cd pub/");
        ftp.Completes("get pub/docs/g", "get pub/docs/guide.pdf");
        ftp.Completes("open ft", "open ftp.example.org");
        ftp.Completes("$ ni", "$ nightly");
        ftp.Completes("set veri", "set verify");
        ftp.Completes("set verify r", "set verify required");
        Assert.That(ftp.Text, Does.Not.Contain("229"), "Tab shows none of its own conversation");
    }

    [Test]
    public void A_name_that_needs_quoting_reaches_the_server_as_it_is()
    {
        var ftp = Connect(Script.Greets().With("two \"odd\" words", "hi"));
        ftp.Type("get tw").Press("Tab").EndsWith("""ftp> get two\ \"odd\"\ words""").Do();
        Assert.That(Local.ReadText("two \"odd\" words"), Is.EqualTo("hi"));
    }

    [Test]
    public void A_name_that_is_completed_for_the_local_shell_stays_a_name()
    {
        Local.Write("it's;touch $HOME&`x`", "only text\n");
        var ftp = Start().Type("!cat it").Press("Tab").Shows("HOME");
        Assert.That(ftp.Do(), Is.EqualTo(new[] { "only text" }));
    }

    [Test]
    public void A_name_that_is_completed_for_mdelete_matches_no_other_file()
    {
        var ftp = Connect(Script.Greets().With("photo[1].jpg", "").With("photo1.jpg", ""), "-i");
        ftp.Type("mdelete photo[").Press("Tab").Shows(".jpg").Do();
        Assert.That(Server.Files.Snapshot().Keys, Is.EqualTo(new[] { "photo1.jpg" }));
    }

    [Test]
    public void Choices_are_listed_in_columns_and_the_line_comes_back()
    {
        var ftp = Connect(ThreeFiles.WithFolder("docs"), "-V").Type("get ").Press("Tab").Shows("docs/");
        Assert.That(ftp.EndsWith("ftp> get").Rows,
            Is.EqualTo(new[] { "ftp> get", "a.txt  b.txt  c.txt  docs/", "ftp> get" }));
    }

    [Test]
    public void A_list_that_would_not_fit_the_window_is_offered_first()
    {
        var ftp = Start();
        ftp.Tmux.Resize(80, 10);
        ftp.Press("Tab").Shows("choices? (y/n)").Type("n").AtPrompt();
        Assert.That(ftp.Rows, Has.Length.EqualTo(3));
    }

    [Test]
    public void Remote_names_are_kept_until_a_command_changes_or_shows_them()
    {
        var ftp = Connect(ThreeFiles);
        ftp.Completes("get a", "get a.txt");
        var asked = Listings;
        ftp.Do("pwd");
        ftp.Completes("get b", "get b.txt");
        Assert.That(Listings, Is.EqualTo(asked));
        ftp.Do("rename a.txt moved.txt");
        ftp.Completes("get m", "get moved.txt");
        Server.Files.Write("new.txt", "");
        ftp.Do("ls");
        ftp.Completes("get n", "get new.txt");
    }

    [Test]
    public void Control_C_ends_the_wait_for_a_slow_server_and_keeps_the_line()
    {
        var ftp = Connect(Script.Greets().With("pub/a.txt", "first\n").Once("MLSD|LIST|STAT", Act.Stall()), "-V");
        ftp.Do("cd pub");
        ftp.Type("cat a").Press("Tab");
        Eventually.True(() => Listings > 0);
        Assert.That(ftp.Press("C-c").Type(".txt").EndsWith("ftp> cat a.txt").Do(), Is.EqualTo(new[] { "first" }));
    }

    [Test]
    public void Debug_lines_stay_out_of_the_line_being_typed()
    {
        var ftp = Connect(ThreeFiles, "-d");
        var before = ftp.Rows;
        ftp.Completes("get a", "get a.txt");
        Assert.That(ftp.Rows, Is.EqualTo(before));
    }
}
