namespace Ftp.EndToEnd.Terminal;

internal sealed class EditingTests : TerminalFixture
{
    [Test]
    public void The_arrows_and_the_Emacs_keys_edit_the_line()
    {
        var ftp = Start();
        (string Keys, string Line)[] cases =
        [
            ("Left Left X Right Y", "one two thrXeYe"),
            ("Home X End Y", "Xone two threeY"),
            ("Home DC End BSpace", "ne two thre"),
            ("C-a C-f X C-e C-b Y", "oXne two threYe"),
            ("M-b C-k", "one two"),
            ("M-b C-u", "three"),
            ("C-w C-a C-y", "threeone two"),
            ("C-b C-b C-t", "one two there"),
            ("C-a M-f M-d", "one three"),
            ("C-a C-d", "ne two three"),
        ];
        foreach (var (keys, line) in cases)
            ftp.Type("one two three").Press(keys.Split(' ')).EndsWith($"ftp> {line}").Press("C-e", "C-u").AtPrompt();
        Assert.That(ftp.Rows, Is.EqualTo(new[] { "ftp>" }));
    }

    [Test]
    public void Control_L_clears_the_screen_and_keeps_the_line()
    {
        var ftp = Start();
        ftp.Do("lpwd");
        ftp.Type("half").Press("C-l").Tmux.WaitFor(screen => screen == "ftp> half");
        Assert.That(ftp.Tmux.Cursor, Is.EqualTo((9, 0)));
    }

    [Test]
    public void Control_D_on_an_empty_line_says_goodbye()
    {
        var ftp = Connect(Script.Greets()).Press("C-d");
        Assert.That(ftp.WaitForExit(), Is.Zero);
        Assert.That(Server.Verbs[^1], Is.EqualTo("QUIT"));
    }

    [Test]
    public void One_Control_D_is_enough_without_the_editor() =>
        Assert.That(Start("-e").Press("C-d").WaitForExit(), Is.Zero);

    [Test]
    public void A_long_line_can_be_changed_at_its_start_after_a_resize()
    {
        var name = new string('x', 100);
        var ftp = Start().Type($"touch {name}").EndsWith(name[69..]);
        ftp.Tmux.Resize(50, 40);
        ftp.Press("Home").Type("!").EndsWith($"ftp> !touch {name[..38]}", name[..50], name[..12]).Do();
        Assert.That(Local.Exists(name));
    }

    [Test]
    public void Wide_and_combining_characters_are_one_step_each()
    {
        var ftp = Start().Type("!touch 日本e\u0301z").Press("Left", "BSpace", "Left").Type("x");
        ftp.EndsWith("ftp> !touch 日x本z");
        Eventually.True(() => ftp.Tmux.Cursor == (15, 0));
        ftp.Do();
        Assert.That(Local.Exists("日x本z"));
    }

    [TestCase("-e", null, null)]
    [TestCase("-v", "dumb", null)]
    [TestCase("-v", null, "edit")]
    public void Without_the_editor_an_arrow_is_only_echoed(string flag, string? term, string? command)
    {
        Variables["TERM"] = term ?? "screen";
        var ftp = Start(flag);
        if (command is not null)
            ftp.Do(command);
        Assert.That(ftp.Type("a").Press("Left").RowLike(@"\^\["), Is.EqualTo("ftp> a^[[D"));
    }

    [Test]
    public void The_ReadLine_editor_shares_the_history_and_the_completion()
    {
        Local.Write("notes.txt", "");
        var ftp = Start();
        ftp.Do("lpwd");
        ftp.Do("set editor readline");
        ftp.Press("Up", "Up").EndsWith("ftp> lpwd");
        Assert.That(ftp.Do(), Is.EqualTo(new[] { $"Local directory is {Local.Path}" }));
        ftp.Type("lls no").Press("Tab").EndsWith("ftp> lls notes.txt");
        Assert.That(ftp.Do(), Is.EqualTo(new[] { "notes.txt" }));
    }

    [Test]
    public void The_ReadLine_editor_drops_a_line_after_Control_C()
    {
        var ftp = Start();
        ftp.Do("set editor readline");
        ftp.Type("!touch never").EndsWith("ftp> !touch never").Press("C-c").Shows("^C (press Enter)").Do();
        Assert.That(ftp.Do("!ls"), Is.Empty);
    }

    [Test]
    public void Bind_lines_of_editrc_are_obeyed()
    {
        Home.Write(".editrc", "ftp:bind ^O ed-move-to-beg\nother:bind ^E ed-move-to-beg\n");
        var ftp = Start().Type("pw").Press("C-o").Type("l").Press("C-e").Type("d").EndsWith("ftp> lpwd");
        Assert.That(ftp.Do(), Has.One.StartsWith("Local directory is"));
    }
}
