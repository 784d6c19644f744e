namespace Ftp.EndToEnd.Terminal;

internal sealed class PromptTests : TerminalFixture
{
    [Test]
    public void The_prompt_follows_the_folder_until_it_is_unset()
    {
        var ftp = Connect(Script.Greets().WithFolder("pub/docs"));
        ftp.Enter("set prompt \"%n@%M:%/> \"").EndsWith("u@127.0.0.1:/>");
        ftp.Enter("cd pub/docs").EndsWith("u@127.0.0.1:/pub/docs>").Enter("cdup").EndsWith("u@127.0.0.1:/pub>");
        ftp.Enter("close").EndsWith("-@-:>");
        Assert.That(ftp.Do("unset prompt"), Has.Length.EqualTo(1));
    }

    [Test]
    public void The_right_prompt_stands_at_the_margin_and_goes_with_the_line()
    {
        Variables["FTPRPROMPT"] = "[%n]";
        var ftp = Launch(Serve(Script.Greets()).Url());
        ftp.Prompt = "ftp>".PadRight(76) + "[u]";
        ftp.AtPrompt().Do("pwd");
        Assert.That(ftp.Rows[^3], Is.EqualTo("ftp> pwd"));
    }

    [Test]
    public void The_prompt_asks_nothing_between_the_two_halves_of_a_rename()
    {
        Variables["FTPPROMPT"] = "%/> ";
        var ftp = Launch(Serve(ThreeFiles).Url());
        ftp.Prompt = "/>";
        ftp.AtPrompt().Do("quote RNFR a.txt");
        ftp.Do("quote RNTO z.txt");
        Assert.That(Server.Verbs.TakeLast(2), Is.EqualTo(new[] { "RNFR", "RNTO" }));
    }

    [Test]
    public void Control_C_gives_a_prompt_when_the_server_will_not_tell_the_folder()
    {
        var ftp = Connect(Script.Greets().On("PWD", Act.Stall())).Enter("set prompt \"[%/] \"");
        Eventually.True(() => Server.Verbs[^1] == "PWD");
        Assert.That(ftp.Press("C-c").RowLike(@"\]$"), Is.EqualTo("[]"));
    }
}
