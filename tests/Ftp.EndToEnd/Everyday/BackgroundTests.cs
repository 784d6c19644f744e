namespace Ftp.EndToEnd.Everyday;

public sealed class BackgroundTests : UnattendedTests
{
    [Test]
    public async Task A_job_keeps_the_folders_of_its_moment_and_leaving_waits_for_it()
    {
        await using var server = Script.Greets().With(Named("slow", "pub/quick", "pub/slow")).On("RETR", async talk =>
        {
            if (talk.Path == "/slow")
                await Task.Run(() => Eventually.True(() => Local.Exists("other/quick")));
            await talk.ProceedAsync();
        }).Start();
        Local.MakeFolder("other");

        await SucceedsAsync(server, "get slow &\nlcd other\ncd pub\nget quick");

        Assert.That(Local.Snapshot().Keys, Is.EqualTo(new[] { "other/quick", "slow" }));
        Assert.That(Local.ReadText("slow"), Is.EqualTo("slow"));
    }

    [Test]
    public async Task A_job_that_fails_counts_in_the_exit_status([Values("", "\nwait", "\nwait 1")] string then)
    {
        await using var server = Script.Greets().Start();

        Assert.That(await EndsWithAsync(1, server, $"get absent &{then}"), Does.Contain("job 1 failed"));
    }

    [Test]
    public async Task A_killed_job_harms_no_file()
    {
        await using var server = Script.Greets().With("file", Big).On("RETR", Act.AwaitAbortAt(100_000)).Start();
        Local.Write("file", "old");

        var said = await SucceedsAsync(
            server, "get file &\n!until test -s file.ftp-part; do sleep 0.05; done\njobs\nkill 1\nwait");

        Assert.That(said, Does.Contain("[1] Running  get file"));
        Assert.That(Local.ReadText("file"), Is.EqualTo("old"));
    }

    [Test]
    public async Task A_quoted_ampersand_is_a_name()
    {
        await using var server = Script.Greets().With("a", "a").Start();

        await SucceedsAsync(server, "get a \"&\"");

        Assert.That(Local.Snapshot().Keys, Is.EqualTo(new[] { "&" }));
    }
}
