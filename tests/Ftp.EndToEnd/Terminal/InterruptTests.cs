namespace Ftp.EndToEnd.Terminal;

internal sealed class InterruptTests : TerminalFixture
{
    private static readonly byte[] Image = [.. Enumerable.Range(0, 400 << 10).Select(i => (byte)(i % 251))];

    [Test]
    public void Control_C_at_the_prompt_drops_the_line()
    {
        var ftp = Start().Type("!touch never").Press("C-c").EndsWith("ftp> !touch never^C", "ftp>");
        Assert.That(ftp.Do("!ls"), Is.Empty);
    }

    [Test]
    public void A_SIGINT_at_the_prompt_drops_the_line_and_not_the_next_one()
    {
        var ftp = Start().Type("half").EndsWith("ftp> half");
        ftp.Signal("INT");
        Assert.That(ftp.EndsWith("ftp> half", "ftp>").Do("!echo next"), Is.EqualTo(new[] { "next" }));
    }

    [Test]
    public void After_Control_C_in_a_download_reget_goes_on_in_the_same_folder([Values] bool serverIgnoresAbort)
    {
        var stop = serverIgnoresAbort ? Act.StallAt(100 << 10) : Act.AwaitAbortAt(100 << 10);
        var ftp = Connect(Script.Greets().With("pub/big.iso", Image).Once("RETR", stop));
        ftp.Do("cd pub");
        ftp.Enter("get big.iso").Shows("25%").Press("C-c");
        ftp.EndsWith("big.iso: interrupted after 100.00 KiB; reget can go on from there", "ftp>");
        Assert.That(Local.Exists("big.iso"), Is.False);
        Assert.That(ftp.Do("reget big.iso"), Has.One.StartsWith("307200 bytes received"));
        Assert.That(Local.Read("big.iso"), Is.EqualTo(Image));
    }

    [Test]
    public void A_real_server_takes_the_next_command_after_Control_C(
        [Values(ServerKind.Vsftpd, ServerKind.ProFtpd)] ServerKind kind, [Values("get", "put")] string verb)
    {
        using var server = RealServer.Start(kind, ServerTls.Explicit);
        server.Root.Write("pub/big.iso", new byte[8 << 20]);
        server.Root.Write("pub/note", "still here\n");
        Local.Write("big.iso", new byte[8 << 20]);
        var ftp = Start(server.Url("pub/"));
        ftp.Do("rate all 64k");
        ftp.Enter($"{verb} big.iso copy").RowLike(@"KiB +\S+ KiB/s");
        ftp.Press("C-c").Shows("big.iso: interrupted after").AtPrompt();
        Assert.That(ftp.Do("cat note"), Is.EqualTo(new[] { "still here" }));
    }

    [TestCase("mget *.txt")]
    [TestCase("$ each a.txt b.txt c.txt")]
    public void Control_C_ends_all_that_is_left_of(string command)
    {
        var ftp = Connect(ThreeFiles.On("RETR b.txt", Act.AwaitAbortAt(3)), "-i");
        ftp.Enter("set parallel 1").AtPrompt();
        ftp.Paste("macdef each\nget $i\n\n").EndsWith("get $i", "", "ftp>");
        ftp.Enter(command).RowLike(@"^b\.txt .* [39] B ");
        ftp.Press("C-c").AtPrompt();
        Assert.That(Local.Exists("a.txt"));
        Assert.That(Server.Commands, Has.No.Member("RETR c.txt"));
    }

    [Test]
    public void Control_C_in_a_local_command_ends_the_macro_that_ran_it()
    {
        var ftp = Connect(ThreeFiles).Paste("macdef m\n!echo waiting; exec sleep 600\ndelete a.txt\n\n$m\n");
        ftp.EndsWith("waiting").Press("C-c").AtPrompt();
        Assert.That(ftp.Do("cat a.txt"), Is.EqualTo(new[] { "first" }));
    }

    [TestCase("put \"|echo waiting >&2; exec sleep 600\" x")]
    [TestCase("get a.txt \"|echo waiting; exec sleep 600\"")]
    public void A_command_that_Control_C_ends_is_not_called_a_failure(string command)
    {
        var ftp = Connect(ThreeFiles, "-V").Enter(command).EndsWith("waiting").Press("C-c").AtPrompt();
        Assert.That(ftp.Text, Does.Not.Contain("status"));
    }

    [TestCase("mdelete *.txt", "mdelete a.txt [anpqy?]?")]
    [TestCase("delete", "(remote-file)")]
    [TestCase("macdef m", "Type the macro's lines, and then an empty one.")]
    public void Control_C_at_a_question_does_nothing_and_returns_to_the_prompt(string command, string question)
    {
        var ftp = Connect(ThreeFiles).Enter(command).EndsWith(question);
        ftp.Type("y").RowLike("y$");
        ftp.Press("C-c").AtPrompt();
        Assert.That(ftp.Rows[^2], Does.EndWith("y^C"));
        Assert.That(ftp.Do("cat a.txt"), Is.EqualTo(new[] { "first" }));
    }

    [Test]
    public void Control_C_at_a_password_sends_none_and_another_login_works()
    {
        var server = Serve(ThreeFiles);
        var ftp = Launch(server.Host, $"{server.Port}").Shows("Name").Enter("u").EndsWith("Password:");
        ftp.Type("half").Press("C-c").AtPrompt();
        Assert.That(server.Verbs, Has.No.Member("PASS"));
        Assert.That(ftp.Text, Does.Not.Contain("half"));
        Assert.That(ftp.Enter("user u").EndsWith("Password:").Do("p"), Has.One.StartsWith("230"));
        ftp.Enter("get").EndsWith("(remote-file)").Type("echoed").EndsWith("(remote-file) echoed");
    }

    [Test]
    public void Control_C_ends_the_wait_for_a_greeting()
    {
        var server = Serve(Script.Greets(Act.Stall()));
        var ftp = Launch(server.Host, $"{server.Port}");
        Eventually.True(() => server.Connections == 1);
        Assert.That(ftp.Press("C-c").AtPrompt().Do("pwd"), Is.EqualTo(new[] { "Not connected." }));
    }

    [Test]
    public void Control_C_ends_a_script_with_status_130()
    {
        var server = Serve(ThreeFiles.On("RETR", Act.StallAt(3)));
        var ftp = Launch("--execute", "get a.txt", "--execute", "delete a.txt", server.Url());
        ftp.Shows("50%").Press("C-c");
        Assert.That(ftp.WaitForExit(), Is.EqualTo(130));
        Assert.That(server.Files.Exists("a.txt"));
    }
}
