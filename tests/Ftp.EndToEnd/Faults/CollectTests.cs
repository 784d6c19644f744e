namespace Ftp.EndToEnd.Faults;

public sealed class CollectTests : UnattendedTests
{
    [Test]
    public async Task What_matches_is_fetched_processed_and_then_deleted_or_moved([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind);
        server.Root.Write(Named("in/a.csv", "in/b c.csv", "in/d.xml", "in/e.txt", "in/f.csv.ftp-part"), Past);

        var said = await SucceedsAsync(
            server, "collect in/*.csv --run cat --min-age 1h\ncollect in/*.xml --move-to done/today");

        Assert.That(said, Is.EqualTo("in/a.csvin/b c.csv").Or.EqualTo("in/b c.csvin/a.csv"));
        Assert.That(Local.Snapshot().Keys, Is.EqualTo(new[] { "a.csv", "b c.csv", "d.xml" }));
        Assert.That(server.Root.Snapshot().Keys,
            Is.EqualTo(new[] { "done/today/d.xml", "in/e.txt", "in/f.csv.ftp-part" }));
    }

    [Test]
    public async Task An_empty_folder_is_a_quiet_success()
    {
        await using var server = Script.Greets().Start();

        Assert.That(await SucceedsAsync(server, "collect *.csv"), Is.Empty);
    }

    [Test]
    public async Task A_file_whose_command_fails_stays()
    {
        await using var server = Script.Greets().With("a", "a").Start();

        Assert.That(await EndsWithAsync(6, server, "collect * --run false"), Does.Contain("status 1"));
        Assert.That(server.Files.Snapshot().Keys, Is.EqualTo(new[] { "a" }));
    }

    [TestCase("cat", "$(touch ran); 'x")]
    [TestCase("cat", "--version")]
    [TestCase("cat <$1; true", "a")]
    [TestCase("awk '{ printf $1 }'", "a")]
    public async Task The_name_reaches_the_command_as_a_name(string command, string name)
    {
        await using var server = Script.Greets().With(name, "contents").Start();

        Assert.That(await SucceedsAsync(server, $"collect * --run \"{command}\""), Is.EqualTo("contents"));
        Assert.That(Local.Snapshot().Keys, Is.EqualTo(new[] { name }));
    }

    [Test]
    public async Task A_command_after_which_the_name_would_be_run_is_refused([Values("", "cat;", "cat |")] string text)
    {
        await using var server = Script.Greets().With("true", "x").Start();

        await EndsWithAsync(2, server, $"collect * --run \"{text}\"");

        Assert.That(server.Files.Exists("true"));
    }

    [Test]
    public async Task The_command_cannot_read_the_script()
    {
        await using var server = Script.Greets().With("a", "a").Start();
        using var client = Job(server, "collect * --run \"cat -\"\n!echo finished").Start();

        client.WaitFor("finished");

        Assert.That((await client.WaitAsync()).Check().Out, Is.EqualTo("afinished\n"));
    }

    [Test]
    public async Task A_young_file_is_left([Values] bool hasMdtm)
    {
        var script = Script.Greets().With("old", "x").With("young", "x", DateTimeOffset.UtcNow);
        await using var server = (hasMdtm ? script : script.Without("MDTM", "MLST", "MLSD")).Start();

        await SucceedsAsync(server, $"{(hasMdtm ? "" : "set server-zone 0\n")}collect * --min-age 10m");

        Assert.That(Local.Snapshot().Keys, Is.EqualTo(new[] { "old" }));
        Assert.That(server.Files.Snapshot().Keys, Is.EqualTo(new[] { "young" }));
    }

    [Test]
    public async Task A_file_whose_age_depends_on_an_unknown_zone_is_left_and_named()
    {
        await using var server = Script.Greets().With("f", "x", DateTimeOffset.UtcNow.AddHours(-2))
            .Without("MDTM", "MLST", "MLSD").On("MKD", "550 No").Start();

        Assert.That(await EndsWithAsync(1, server, "collect * --min-age 10m"), Does.Contain("set server-zone"));
        Assert.That(server.Files.Snapshot().Keys, Is.EqualTo(new[] { "f" }));
    }

    [Test]
    public async Task Earlier_deliveries_of_that_name_are_kept_here_and_in_the_archive_however_many()
    {
        var earlier = Named(Enumerable.Range(1, 120).Select(number => $"a.{number}").Append("a"));
        Local.Write(earlier);
        await using var server = Script.Greets().With("a", "new")
            .With(earlier.ToDictionary(file => $"done/{file.Key}", file => file.Value)).Start();

        var report = await SucceedsAsync(server, "collect * --move-to done", "--report", "-");

        earlier["a.121"] = [.. "new"u8];
        AssertSame(Local.Snapshot(), earlier);
        AssertSame(server.Files.Snapshot("done"), earlier);
        Assert.That(report, Does.Contain("\"remote\":\"a\",\"local\":\"a.121\""));
    }

    [Test]
    public async Task A_file_that_grows_during_the_download_is_neither_kept_nor_processed()
    {
        await using var server = Script.Greets().With("a", "half")
            .Once("RETR", After(files => files.Write("a", "half and the rest", Later), Act.Send("half"))).Start();

        Assert.That(await SucceedsAsync(server, "collect * --run cat"), Is.Empty);
        Assert.That(Local.Snapshot(), Is.Empty);
        Assert.That(server.Files.ReadText("a"), Is.EqualTo("half and the rest"));
    }

    [Test]
    public async Task A_file_that_is_replaced_at_the_last_moment_is_left(
        [Values("", "--move-to done")] string option, [Values] bool showsOnlyInItsChecksum)
    {
        await using var server = (showsOnlyInItsChecksum ? VerifyTests.Hashing() : Script.Greets()).With("a", "one")
            .Once("RNFR", After(files => files.Write("a", "two", showsOnlyInItsChecksum ? Past : Later))).Start();

        await SucceedsAsync(server, $"collect * {option}");

        AssertHoldsOnly(Local.Snapshot(), "a", [.. "one"u8]);
        AssertHoldsOnly(server.Files.Snapshot(), "a", [.. "two"u8]);
    }

    [Test]
    public async Task A_file_that_is_delivered_while_the_command_runs_is_left()
    {
        using var server = RealServer.Start(ServerKind.Vsftpd);
        var remote = server.Root.Write("a", "one", Past);

        await SucceedsAsync(server, $"collect * --run \"echo >>{remote}\"");

        Assert.That((Local.ReadText("a"), server.Root.ReadText("a")), Is.EqualTo(("one", "a\n")));
    }

    [TestCase("RNTO", "", true)]
    [TestCase("RNTO", "--move-to done", true)]
    [TestCase("DELE", "", true)]
    [TestCase("DELE", "", false)]
    public async Task A_new_delivery_during_a_lost_reply_is_left(string verb, string option, bool mayRename)
    {
        var deliver = After(files => files.Write("a", "two", Later));
        var script = Script.Greets().With("a", "one").Once(verb, Act.LoseReply())
            .On("USER", talk => talk.Number == 2 ? deliver(talk) : talk.ProceedAsync());
        await using var server = (mayRename ? script : script.On("RNFR", "550 No")).Start();

        await SucceedsAsync(server, $"collect * {option}");

        Assert.That(Local.ReadText("a"), Is.EqualTo("one"));
        Assert.That(server.Files.ReadText("a"), Is.EqualTo("two"));
        Assert.That(server.Files.Snapshot().Keys, Is.EqualTo(option == "" ? ["a"] : new[] { "a", "done/a" }));
        Assert.That(server.Files.Snapshot("done").Values, Has.All.EqualTo("one"u8.ToArray()));
    }

    [Test]
    public async Task A_claim_that_a_killed_run_left_is_collected_before_its_successor()
    {
        await using var server = Script.Greets().With("a.csv", "second").With("a.csv.ftp-taken", "first").Start();

        Assert.That(await SucceedsAsync(server, "collect *.csv --run cat"), Is.EqualTo("firstsecond"));
        Assert.That(Local.Snapshot().Keys, Is.EqualTo(new[] { "a.csv", "a.csv.1" }));
        Assert.That(server.Files.Snapshot(), Is.Empty);
    }

    [TestCase("DELE", "550 No")]
    [TestCase("RETR", "550 No")]
    [TestCase("XMD5", "250 00000000000000000000000000000000")]
    public async Task A_file_that_cannot_be_collected_keeps_its_name_and_is_a_failure(string command, string reply)
    {
        await using var server = Script.Greets().With("a", "a").On(command, reply).Start();

        await EndsWithAsync(1, server, "set retries 0\ncollect a");

        Assert.That(server.Files.Snapshot().Keys, Is.EqualTo(new[] { "a" }));
    }

    [Test]
    public async Task A_listed_file_that_the_server_will_not_describe_is_a_failure()
    {
        await using var server = Script.Greets().With(Named("a", "b")).On("SIZE b|MDTM b", "550 No")
            .ListsFacts(node => $"type=file; {node.Name}").Start();

        Assert.That(await EndsWithAsync(1, server, "collect *"), Does.Contain("b: it stays"));
        Assert.That(server.Files.Snapshot().Keys, Is.EqualTo(new[] { "b" }));
    }

    [Test]
    public async Task A_checksum_that_is_declined_does_not_hold_a_file_up()
    {
        await using var server = Script.Greets().Offers("XSHA256").On("XSHA256", "556 Too big").With("a", Big).Start();

        await SucceedsAsync(server, "collect *");

        AssertHoldsOnly(Local.Snapshot(), "a", Big);
        Assert.That(server.Files.Snapshot(), Is.Empty);
    }

    [Test]
    public async Task Text_is_deleted_only_when_its_size_shows_that_it_is_whole([Values] bool isCut)
    {
        var script = Script.Greets().With("a", "1\n2\n3\n4\n");
        await using var server = (isCut ? script.On("RETR", Act.CutAt(9, "226 Done")) : script).Start();

        await EndsWithAsync(isCut ? 1 : 0, server, "set retries 0\nascii\ncollect *");

        Assert.That((server.Files.Exists("a"), Local.Exists("a")), Is.EqualTo((isCut, !isCut)));
    }
}
