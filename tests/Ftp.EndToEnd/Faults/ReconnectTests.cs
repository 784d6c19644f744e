namespace Ftp.EndToEnd.Faults;

public sealed class ReconnectTests : UnattendedTests
{
    [Test]
    public async Task A_new_connection_has_the_login_the_folder_the_type_and_the_umask()
    {
        await using var server = Script.Greets().With("a/b/text", "one\ntwo\n").On("SITE", "200 Fine")
            .Once("RETR", Act.HangUp()).Start();

        await SucceedsAsync(server, "cd a\ncd b\numask 027\nascii\nget text");

        Assert.That(Local.ReadText("text"), Is.EqualTo("one\ntwo\n"));
        Assert.That(server.Commands.SkipWhile(line => line != "RETR text").Skip(1),
            Is.SupersetOf(new[] { "USER u", "PASS p", "CWD a", "CWD b", "SITE UMASK 027", "TYPE A", "RETR text" }));
    }

    [Test]
    public async Task A_restarted_server_is_met_again_with_protected_data([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind, ServerTls.Explicit);
        server.Root.Write("sub/file", Big);
        using var client = Job(server, "cd sub\n!echo waiting").Start();
        client.WaitFor("waiting");

        server.Restart();
        client.Write("get file\n");

        // Each of these servers refuses data in the clear.
        (await client.WaitAsync()).Check();
        AssertHoldsOnly(Local.Snapshot(), "file", Big);
    }

    [Test]
    public async Task Nothing_is_done_in_another_folder_when_the_old_one_has_gone()
    {
        await using var server = Script.Greets().With("file", "top").With("sub/file", "below")
            .Once("DELE", After(files => files.Delete("sub"), Act.HangUp("421 Going down"))).Start();

        var said = await EndsWithAsync(3, server, "set retries 1\ncd sub\ndelete file");

        Assert.That(said, Does.Contain("cannot restore the session"));
        Assert.That(server.Files.ReadText("file"), Is.EqualTo("top"));
    }

    [Test]
    public async Task A_state_that_is_not_understood_is_not_done_without()
    {
        await using var server = Script.Greets().With("file", Big).On("SITE", "200 Fine")
            .Once("RETR", Act.HangUp()).Start();

        await EndsWithAsync(3, server, "site RECFM=FB\nget file");

        Assert.That(server.Connections, Is.EqualTo(1));
    }

    [TestCase(0)]
    [TestCase(2)]
    public async Task Tries_that_get_no_further_are_counted(int retries)
    {
        await using var server = Script.Greets().With("file", Big).On("RETR", Act.HangUp()).Start();

        await EndsWithAsync(3, server, $"set retries {retries}\nget file");

        Assert.That(Sent(server, "RETR").Count(), Is.EqualTo(retries + 1));
    }

    [Test]
    public async Task With_a_wait_between_tries_a_busy_server_is_called_again()
    {
        await using var server = Script.Greets(talk => talk.Number < 3
            ? talk.HangUpAsync("421 Busy")
            : talk.SayAsync("220 Ready")).With("file", Big).Start();

        await SucceedsAsync(server, "get file", "-r", "0.01");

        AssertHoldsOnly(Local.Snapshot(), "file", Big);
    }

    [TestCase("RETR", "get file")]
    [TestCase("CWD", "cd /")]
    public async Task A_server_that_stays_silent_ends_the_job(string verb, string command)
    {
        await using var server = Script.Greets().With("file", Big).On(verb, Act.Stall()).Start();

        await EndsWithAsync(3, server, $"set retries 0\nset timeout 0.5\n{command}");

        Assert.That(Local.Snapshot(), Is.Empty);
    }

    [Test]
    public async Task The_control_connection_is_kept_busy_during_a_transfer_and_stays_in_step()
    {
        await using var server = Script.Greets().With("file", Big).With("next", Other).Once("RETR", async talk =>
        {
            await talk.TransferUpToAsync(1000);
            await talk.ReadAsync();
            await talk.SayAsync("200 Still here");
            await talk.Data.WriteAsync(Big.AsMemory(1000));
            talk.CloseData();
            await talk.SayAsync("226 Done");
        }).Start();

        await SucceedsAsync(server, "set keepalive 0.1\nget file\nget next");

        Assert.That(server.Commands.SkipWhile(line => line != "RETR file").ElementAt(1), Is.EqualTo("NOOP"));
        AssertSame(Local.Snapshot(), server.Files.Snapshot());
    }

    [Test]
    public async Task Real_servers_bear_the_keep_alive([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind);
        server.Root.Write("file", Big);

        await SucceedsAsync(server, "set keepalive 0.1\nrate all 800k\nget file\nput file copy\nget copy");

        AssertSame(Local.Snapshot(), new Dictionary<string, byte[]> { ["file"] = Big, ["copy"] = Big });
    }
}
