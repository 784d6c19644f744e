namespace Ftp.EndToEnd.Systems;

/// <summary>Wine's console, which draws itself in tmux.</summary>
internal sealed class WindowsConsoleTests : WindowsFixture
{
    [Test]
    public void A_line_is_edited_completed_and_recalled()
    {
        var server = Serve(ServerKind.ProFtpd);
        server.Root.Write("report.txt", "1");
        Local.Write("site/index.html", "2");
        var ftp = Console(server.Url()).AtPrompt();

        ftp.Completes("get rep", "get report.txt");
        ftp.Completes(@"put site\in", @"put site\index.html");
        ftp.Type("wdx").Press("BSpace", "Left", "Left").Type("p").EndsWith("ftp> pwd");
        ftp.Press("Enter").Shows("257 ").AtPrompt().Press("Up").EndsWith("ftp> pwd").Press("C-u").AtPrompt();

        Assert.That(ftp.Enter("bye").WaitForExit(), Is.Zero);
        Assert.That(File.ReadAllText(Path.Join(Profile, "AppData/Local/ftp/history")), Does.Contain("pwd"));
    }

    [Test]
    public void A_password_is_not_shown()
    {
        var server = Serve(ServerKind.ProFtpd);
        var ftp = Console(server.Host, $"{server.Port}").Shows("Name (").Enter(server.User).Shows("Password:");

        Assert.That(ftp.Enter(server.Password).Shows("230 ").AtPrompt().Text, Does.Not.Contain(server.Password));
    }

    [Test]
    public void Ctrl_C_stops_a_transfer_under_its_bar_and_the_session_goes_on()
    {
        var server = Serve(ServerKind.ProFtpd);
        server.Root.Write("big.iso", new byte[4 << 20]);
        Local.Write("big.iso", "mine");
        var ftp = Console(server.Url()).AtPrompt();

        ftp.Do("rate get 16k");
        ftp.Enter("get big.iso").RowLike(@"^big\.iso +\d+% \[=*> +\].* ETA$");
        ftp.Press("C-c").AtPrompt().Type("half a line").EndsWith("ftp> half a line");
        ftp.Press("C-c").AtPrompt().Enter("pwd").Shows("257 ");

        Assert.That(Local.ReadText("big.iso"), Is.EqualTo("mine"));
    }
}
