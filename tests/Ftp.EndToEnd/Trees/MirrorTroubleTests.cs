namespace Ftp.EndToEnd.Trees;

/// <summary>Mirrors against servers that tell little, and mirrors that are cut short.</summary>
public sealed class MirrorTroubleTests : UnattendedTests
{
    private static readonly DateTimeOffset Recently = DateTimeOffset.UtcNow.AddDays(-2);

    [Test]
    public async Task Downloads_by_LIST_alone_move_only_what_has_changed([Values(-8, 0, 5.5)] double zone)
    {
        await using var server = ListOnly(zone).With("old", "a").With("sub/recent", "b", Recently).Start();
        var first = await SucceedsAsync(server, "mirror . .\nmirror . .");
        server.Files.Write("sub/recent", "c", Recently.AddMinutes(2));

        var second = await SucceedsAsync(server, "mirror . .");

        Assert.That(MirrorServerTests.Totals(first + second), Is.EqualTo(new[] { "2 0 0", "0 0 2", "1 0 1" }));
        AssertSame(Local.Snapshot(), server.Files.Snapshot());
    }

    [Test]
    public async Task Uploads_by_LIST_alone_move_only_what_has_changed(
        [Values(-8, 0, 5.5)] double zone, [Values] bool aProbeWasLeft)
    {
        var script = ListOnly(zone).On("MKD", async talk =>
        {
            var exists = talk.Files.Exists(talk.Path);
            if (!exists)
                talk.Files.MakeFolder(talk.Path, DateTimeOffset.UtcNow);
            await talk.SayAsync(exists ? "550 It exists" : "257 Made");
        });
        await using var server = (aProbeWasLeft ? script.WithFolder("clock.ftp-part") : script)
            .With("same", "a", Recently.AddMinutes(5)).With("edited", "b", Recently.AddMinutes(-5)).Start();
        Local.Write("same", "a", Recently);
        Local.Write("edited", "c", Recently);

        var said = await SucceedsAsync(server, "mirror -R . .\nmirror -R . .");

        Assert.That(MirrorServerTests.Totals(said), Is.EqualTo(new[] { "1 0 1", "0 0 2" }));
        AssertSame(server.Files.Snapshot(), Local.Snapshot());
        Assert.That(server.Files.Exists("clock.ftp-part"), Is.False);
    }

    [Test]
    public async Task A_zone_that_the_user_names_is_taken_off()
    {
        var time = new DateTimeOffset(Recently.UtcDateTime.Date.AddHours(12), TimeSpan.Zero);
        await using var server = ListOnly(5.5).With("file", "a", time).Start();

        await SucceedsAsync(server, "set server-zone +05:30\nmirror . .");

        Assert.That(Local.Modified("file"), Is.EqualTo(time));
    }

    [TestCase("")]
    [TestCase("type=file;size=1;mod")]
    [TestCase("type=file;size=1;modify=20200913122640; a\r\n")]
    public async Task A_listing_that_is_cut_once_without_a_word_deletes_nothing(string start)
    {
        await using var server = Script.Greets().With(Named("a", "b", "c"))
            .Once("MLSD", Act.Send(start)).Start();
        Local.Write(Named("b", "c", "extra"), Past);

        await SucceedsAsync(server, "mirror --delete . .");

        AssertSame(Local.Snapshot(), Named("a", "b", "c"));
    }

    [Test]
    public async Task A_listing_that_always_ends_inside_a_line_deletes_nothing()
    {
        var position = "type=file;size=2;modify=20200913122640; a".Length;
        await using var server = Script.Greets().With(Named("ab", "c")).On("MLSD", Act.CutAt(position, "226 Done"))
            .Start();
        Local.Write(Named("ab", "c"), Past);

        Assert.That(await EndsWithAsync(1, server, "mirror --delete . ."), Does.Contain("may be cut"));
        AssertSame(Local.Snapshot(), Named("ab", "c"));
    }

    [Test]
    public async Task One_folder_that_cannot_be_listed_stops_every_deletion_but_no_download()
    {
        await using var server = Script.Greets().With(Named("new", "shut/moved")).On("MLSD shut", "550 No").Start();
        Local.Write(Named("moved"));

        var result = await Ftp.Script(server.Host, server.Port, "u p", "mirror --delete . .").WaitAsync();

        Assert.That(result.Status, Is.EqualTo(1));
        Assert.That(result.Error, Does.Contain("nothing was deleted"));
        AssertSame(Local.Snapshot(), Named("new", "moved"));
    }

    [Test]
    public async Task Only_links_that_stay_inside_are_made()
    {
        await using var server = Script.Greets().With(Named("tree/sub/file")).WithLink("tree/sub/in", "../sub/file")
            .WithLink("tree/out", "../x").WithLink("tree/absolute", "/tmp").WithLink("tree/sly", "sub/in/../..")
            .WithDevice("tree/device").Start();

        Assert.That(await SucceedsAsync(server, "mirror tree"), Does.Contain("4 skipped"));
        Assert.That(new FileInfo(Local.PathOf("tree/sub/in")).LinkTarget, Is.EqualTo("../sub/file"));
        Assert.That(Directory.GetFileSystemEntries(Local.PathOf("tree")), Has.Length.EqualTo(1));
    }

    [TestCase("mirror tree tree", 6)]
    [TestCase("mirror --delete tree tree", 0)]
    [TestCase("mirror -R tree copy", 0)]
    public async Task A_local_link_is_not_followed(string command, int status)
    {
        await using var server = Script.Greets().With(Named("tree/link/planted")).Start();
        Local.Write(Named("outside/secret"));
        Local.MakeLink("tree/link", "../outside");

        await EndsWithAsync(status, server, command);

        Assert.That(Local.Snapshot("outside").Keys, Is.EqualTo(new[] { "secret" }));
        AssertSame(server.Files.Snapshot(), Named("tree/link/planted"));
    }

    [Test]
    public async Task A_stopped_mirror_deletes_nothing_and_the_next_goes_on_inside_the_file(
        [Values(Signal.Interrupt, Signal.Kill)] Signal signal)
    {
        await using var server = Script.Greets().With("a", Other).With("b", Big)
            .Once("RETR b", Act.StallAt(200_000)).Start();
        Local.Write(Named("extra"));
        using var client = Job(server, "parallel 1\nmirror --delete . .").Start();
        Eventually.True(() => new FileInfo(Local.PathOf("b.ftp-part")) is { Exists: true, Length: 200_000 });
        client.Send(signal);
        Assert.That((await client.WaitAsync()).Status, Is.EqualTo(128 + (int)signal));
        Assert.That(Local.Snapshot().Keys, Is.EqualTo(new[] { "a", "b.ftp-part", "extra" }));

        await SucceedsAsync(server, "mirror --delete . .");

        AssertSame(Local.Snapshot(), server.Files.Snapshot());
        Assert.That(Sent(server, "RETR"), Is.EqualTo(new[] { "RETR a", "RETR b", "RETR b" }));
        Assert.That(Sent(server, "REST").Count(), Is.EqualTo(1));
    }

    [Test]
    public async Task A_part_that_nothing_will_go_on_with_is_deleted()
    {
        await using var server = Script.Greets().With(Named("a")).Start();
        Local.Write(Named("a", "a.ftp-part"), Past);

        await SucceedsAsync(server, "mirror --delete . .");

        AssertSame(Local.Snapshot(), Named("a"));
    }

    [TestCase("mirror --delete tree", "needs the target")]
    [TestCase("mirror --delet tree here", "no option --delet")]
    [TestCase("mirror --size-only --checksum tree", "exclude each other")]
    [TestCase("mirror --max-delete many tree", "not a number")]
    public async Task A_command_that_is_unclear_does_nothing(string command, string words)
    {
        await using var server = Script.Greets().With(Named("tree/a")).Start();

        Assert.That(await EndsWithAsync(2, server, command), Does.Contain(words));
        Assert.That(Local.Snapshot(), Is.Empty);
    }

    private static Script ListOnly(double hoursAhead) => Script.Greets().Without("MLSD", "MLST", "MDTM", "MFMT", "STAT")
        .Lists(node =>
        {
            var shown = node.Modified.UtcDateTime.AddHours(hoursAhead);
            var date = shown.ToString(node.Modified == Past ? "MMM dd yyyy" : "MMM dd HH:mm");
            return $"{(node.IsFolder ? 'd' : '-')}rwxr-xr-x 1 u g {node.Size} {date} {node.Name}";
        });
}
