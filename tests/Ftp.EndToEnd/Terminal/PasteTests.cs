namespace Ftp.EndToEnd.Terminal;

internal sealed class PasteTests : TerminalFixture
{
    [Test]
    public void A_paste_larger_than_the_terminals_buffer_runs_every_line_in_order()
    {
        var names = Enumerable.Range(0, 200).Select(i => $"a-folder-with-a-long-name-{i}").ToList();
        var ftp = Connect(Script.Greets());
        ftp.Paste(string.Concat(names.Select(name => $"mkdir {name}\n")) + "bye\n").WaitForExit();
        Assert.That(Server.Commands.Where(line => line.StartsWith("MKD ", StringComparison.Ordinal)),
            Is.EqualTo(names.Select(name => $"MKD {name}")));
    }

    [Test]
    public void Pasted_answers_are_taken_and_shown_after_their_questions()
    {
        var ftp = Connect(ThreeFiles, "-V").Paste("mget *.txt\ny\nn\ny\nlls\n").EndsWith("a.txt  c.txt", "ftp>");
        Assert.That(ftp.Rows, Is.EqualTo(new[]
        {
            "ftp> mget *.txt",
            "  y  yes            n  no            q  no, and stop here",
            "  a  yes to all     p  yes to all, and turn prompting off",
            "mget a.txt [anpqy?]? y", "mget b.txt [anpqy?]? n", "mget c.txt [anpqy?]? y",
            "ftp> lls", "a.txt  c.txt", "ftp>",
        }));
    }

    [Test]
    public void A_pasted_macro_is_shown_and_defined()
    {
        var ftp = Start().Paste("macdef hi\n!echo one\n!echo $1\n\n$hi two\n").EndsWith("two", "ftp>");
        Assert.That(ftp.Rows[2..],
            Is.EqualTo(new[] { "!echo one", "!echo $1", "", "ftp> $hi two", "one", "two", "ftp>" }));
    }

    [Test]
    public void A_body_that_is_pasted_after_macdef_is_shown_once()
    {
        var ftp = Start().Enter("macdef hi").Shows("empty one.").Paste("lpwd\nlls\n\n").AtPrompt();
        Assert.That(ftp.Rows[2..], Is.EqualTo(new[] { "lpwd", "lls", "", "ftp>" }));
    }

    [Test]
    public void A_pasted_password_is_taken_and_never_shown_or_kept()
    {
        var server = Serve(Script.Greets().On("PASS hunter2", Act.LogIn()));
        var ftp = Start().Paste($"open {server.Host} {server.Port}\nu\nhunter2\npwd\n").Shows("257").AtPrompt();
        Assert.That(server.Commands, Has.Member("PASS hunter2"));
        Assert.That(ftp.Rows, Has.Member("ftp> pwd").And.One.Matches(@"^Name \(.*\): u$"));
        Assert.That(ftp.Text + Home.ReadText(HistoryFile), Does.Not.Contain("hunter2"));
    }

    [Test]
    public void A_pasted_tab_completes_nothing()
    {
        var ftp = Connect(Script.Greets().With("report.txt", "kept"));
        ftp.Paste("delete rep\t\nbye\n").WaitForExit();
        Assert.That(Server.Files.Exists("report.txt"));
    }

    [Test]
    public void The_commands_after_a_pasted_mdelete_are_not_taken_for_yes()
    {
        var ftp = Connect(ThreeFiles).Paste("mdelete *.txt\npwd\nascii\nls\nq\n");
        ftp.EndsWith("mdelete a.txt [anpqy?]? q", "ftp>");
        Assert.That(Server.Verbs, Has.No.Member("DELE"), ftp.Text);
    }
}
