namespace Ftp.Sync.Tests;

public class OutputTests : FtpxFixture
{
    private static readonly string[][] AddedAtLevel =
    [
        ["moved << /moved"],
        ["same == /same", "1 file(s) got", "0 error(s)"],
        ["remote: 2020-03-04 05:06:07 UTC, 1 bytes", "connected to", "sorting files", "*.no: nothing matches"],
        ["both ways, no touch, ascii, ignore case", "remote file /unnamed"],
        ["looking in remote /", "same matches", "---> RETR moved"],
    ];

    [Test]
    public async Task Each_level_adds_to_the_one_before([Range(0, 4)] int level)
    {
        await using var server = Script.Greets().With("moved", "x").With("same", "x", Old).With("unnamed", "").Start();
        Local.Write("same", "x", Old);

        var output = Ftpx(server, "-2" + new string('V', level), "moved", "same", "*.no").Check().Out;

        Assert.That(
            AddedAtLevel.SelectMany(texts => texts).Where(output.Contains),
            Is.EqualTo(AddedAtLevel[..(level + 1)].SelectMany(texts => texts)));
    }

    [Test]
    public async Task A_failed_file_is_counted_and_the_others_still_move()
    {
        await using var server = Script.Greets().With("a", "x").With("b", "x").On("RETR a", "550 Not yours").Start();

        var result = Ftpx(server, "-V", "a", "b", "c");

        AssertFails(result, 1, "cannot get /a: 550 Not yours");
        Assert.That(result.Error, Does.Contain("c: no such file here or on the server"));
        Assert.That(result.Out, Is.EqualTo($"{Local.Path}/b << /b\n        1 file(s) got\n        2 error(s)\n"));
    }

    [TestCase("-Rnowhere", 1, "cannot enter the remote folder nowhere")]
    [TestCase("-Lnowhere", 6, "nowhere: no such folder")]
    [TestCase("/f", 2, "a name must be relative")]
    [TestCase("@nowhere", 6, "nowhere: No such file")]
    public async Task A_wrong_place_stops_the_run(string argument, int status, string message)
    {
        await using var server = Script.Greets().With("f", "x").Start();

        AssertFails(Ftpx(server, "f", argument), status, message);
        Assert.That(Local.Snapshot(), Is.Empty);
    }

    [TestCase(">log", true)]
    [TestCase(">log 2>&1", false)]
    public void An_error_reaches_a_log_once(string redirection, bool isShownToo)
    {
        var result = AsUser(Run.Bash($"\"$1\" absent {redirection}", Repository.Dist("ftpx"))).Wait();

        Assert.That(Local.ReadText("log"), Is.EqualTo("ftpx: absent: no such file here\n"));
        Assert.That((result.Status, result.Error != ""), Is.EqualTo((6, isShownToo)));
    }

    [Test]
    public async Task Output_that_cannot_be_written_is_an_error_but_the_files_move()
    {
        await using var server = Script.Greets().With("a", "x").With("b", "x").Start();

        var result = AsUser(Run.Bash("\"$@\" >/dev/full", [Repository.Dist("ftpx"), .. Login(server), "*"])).Wait();

        AssertFails(result, 6, "cannot write the output");
        Assert.That(Local.Snapshot().Keys, Is.EqualTo(new[] { "a", "b" }));
    }
}
