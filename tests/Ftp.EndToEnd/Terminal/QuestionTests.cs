namespace Ftp.EndToEnd.Terminal;

internal sealed class QuestionTests : TerminalFixture
{
    private static readonly string[] Names = ["a.txt", "b.txt", "c.txt"];

    [TestCase("y n y", "a.txt c.txt")]
    [TestCase("n a", "b.txt c.txt")]
    [TestCase("y q", "a.txt")]
    public void Mget_fetches_what_the_answers_allow(string answers, string fetched)
    {
        Answer(Connect(ThreeFiles), "mget", answers);
        Assert.That(Local.Snapshot().Keys, Is.EqualTo(fetched.Split(' ')));
    }

    [Test]
    public void Mput_asks_again_next_time_after_a_but_not_after_p()
    {
        Array.ForEach(Names, name => Local.Write(name, name));
        var ftp = Connect(Script.Greets());
        Answer(ftp, "mput", "n a");
        Assert.That(Server.Files.Snapshot().Keys, Is.EqualTo(Names[1..]));
        Answer(ftp, "mput", "p");
        Assert.That(Server.Files.Snapshot().Keys, Is.EqualTo(Names));
        Assert.That(ftp.Do("mput *.txt"), Has.Exactly(3).StartsWith("226"));
    }

    [Test]
    public void Mdelete_explains_its_answers_and_stops_at_Control_D()
    {
        var ftp = Connect(ThreeFiles).Enter("mdelete *.txt").EndsWith("mdelete a.txt [anpqy?]?");
        ftp.Enter("?").Shows("yes to all").EndsWith("mdelete a.txt [anpqy?]?");
        ftp.Enter("y").EndsWith("mdelete b.txt [anpqy?]?").Press("C-d").AtPrompt();
        Assert.That(Server.Files.Snapshot().Keys, Is.EqualTo(Names[1..]));
    }

    private static void Answer(Window ftp, string verb, string answers)
    {
        ftp.Enter($"{verb} *.txt");
        foreach (var (name, answer) in Names.Zip(answers.Split(' ')))
            ftp.EndsWith($"{verb} {name} [anpqy?]?").Enter(answer);
        ftp.AtPrompt();
    }
}
