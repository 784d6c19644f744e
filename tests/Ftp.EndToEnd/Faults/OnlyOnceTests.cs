namespace Ftp.EndToEnd.Faults;

/// <summary>What may have happened already is not done again without a look.</summary>
public sealed class OnlyOnceTests : UnattendedTests
{
    [Test]
    public async Task A_cut_append_is_not_repeated_and_says_how_far_it_got()
    {
        Local.Write("more", Big);
        await using var server = Script.Greets().With("log", "start").Once("APPE", Act.DropAt(1005)).Start();

        var said = await EndsWithAsync(3, server, "append more log");

        Assert.That(said, Does.Contain("1000 bytes may have been appended"));
        Assert.That(Sent(server, "APPE").Count(), Is.EqualTo(1));
    }

    [Test]
    public async Task An_append_that_lost_only_its_reply_has_succeeded()
    {
        Local.Write("more", "two");
        await using var server = Script.Greets().With("log", "one").Once("APPE", Act.LoseReply()).Start();

        await SucceedsAsync(server, "append more log");

        Assert.That(server.Files.ReadText("log"), Is.EqualTo("onetwo"));
    }

    [Test]
    public async Task A_unique_upload_is_not_repeated()
    {
        Local.Write("order", "one");
        await using var server = Script.Greets().Once("STOU", Act.LoseReply()).Start();

        Assert.That(await EndsWithAsync(3, server, "sunique\nput order"), Does.Contain("not tried again"));
        Assert.That(server.Files.Snapshot(), Has.Count.EqualTo(1));
    }

    [TestCase("DELE", "delete file", "folder/")]
    [TestCase("RNTO", "rename file new", "folder/ new")]
    [TestCase("RMD", "rmdir folder", "file")]
    [TestCase("MKD", "mkdir new", "file folder/ new/")]
    public async Task A_change_is_made_once_whether_the_command_or_its_reply_is_lost(
        string verb, string command, string left)
    {
        foreach (var (loss, times) in new[] { (Act.LoseReply(), 1), (Act.HangUp(), 2) })
        {
            await using var server = Script.Greets().With("file", "x").WithFolder("folder").Once(verb, loss).Start();

            var result = (await Job(server, $"{command}\nfind").WaitAsync()).Check();

            Assert.That(result.Out.Trim().Replace('\n', ' '), Is.EqualTo(left));
            Assert.That(Sent(server, verb).Count(), Is.EqualTo(times));
        }
    }

    [Test]
    public async Task A_rename_that_never_began_is_not_taken_for_done()
    {
        await using var server = Script.Greets().With("current", "x").Once("RNFR", Act.HangUp()).Start();

        await EndsWithAsync(1, server, "rename missing current");
    }

    [Test]
    public async Task A_change_that_cannot_be_looked_into_is_reported_as_in_doubt()
    {
        await using var server = Script.Greets(talk => talk.Number > 1 ? talk.HangUpAsync() : talk.SayAsync("220 Hi"))
            .With("file", "x").Once("DELE", Act.LoseReply()).Start();

        var said = await EndsWithAsync(3, server, "set retries 1\ndelete file");

        Assert.That(said, Does.Contain("deleting file may or may not have happened"));
    }

    [Test]
    public async Task A_command_that_is_not_understood_is_never_repeated()
    {
        await using var server = Script.Greets().Once("SITE", Act.HangUp()).Start();

        Assert.That(await EndsWithAsync(3, server, "site SUBMIT job"), Does.Contain("may or may not have happened"));
        Assert.That(Sent(server, "SITE").Count(), Is.EqualTo(1));
    }
}
