namespace Ftp.EndToEnd.Faults;

/// <summary>Ways in which a server could talk a client into deleting the wrong file.</summary>
public sealed class DeletionTests : UnattendedTests
{
    [Test]
    public async Task A_folder_named_tilde_is_not_the_home_folder([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind);
        server.Root.Write(Named("precious", "www/~/stale", "www/-l/stale", "www/index"));
        Local.Write(Named("site/index"));

        await SucceedsAsync(server, "cd www\nmirror -R --delete site .");

        Assert.That(server.Root.Snapshot().Keys, Is.EqualTo(new[] { "precious", "www/index" }));
    }

    [Test]
    public async Task A_name_with_brackets_deletes_only_itself([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind);
        server.Root.Write(Named("d/scan[1]/old", "d/scan1/kept"), Past);
        Local.Write(Named("d/scan1/kept"), Past);

        await SucceedsAsync(server, "mirror -R --delete d d");

        Assert.That(server.Root.Snapshot().Keys, Is.EqualTo(new[] { "d/scan1/kept" }));
    }

    [Test]
    public async Task What_was_copied_under_another_spelling_is_not_deleted()
    {
        await using var server = Script.Greets().MapsNames(name => name.ToLowerInvariant()).With("d/readme", "old")
            .Start();
        Local.Write("d/README", "the new one");

        await Job(server, "mirror -R --delete d d").WaitAsync();

        Assert.That(server.Files.ReadText("d/readme"), Is.EqualTo("the new one"));
    }

    [Test]
    public async Task A_capped_listing_is_not_taken_for_the_whole_folder([Values] bool hasMlsd)
    {
        var files = Named(Enumerable.Range(100, 60).Select(number => $"d/{number}"));
        var settings = "ListOptions \"-l\" maxfiles 50\n" + (hasMlsd ? "" : "FactsAdvertise off\n");
        using var server = RealServer.Start(ServerKind.ProFtpd, new ServerOptions { Extra = settings });
        server.Root.Write(files, Past);
        Local.Write(files, Past);
        File.Delete(Local.PathOf("d/159"));

        var result = await Job(server, "mirror --delete d d").WaitAsync();

        Assert.That(result.Status, Is.EqualTo(hasMlsd ? 0 : 1), result.ToString());
        Assert.That(Local.Snapshot(), Has.Count.EqualTo(hasMlsd ? 60 : 59));
    }

    [Test]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public async Task A_folder_that_cannot_be_read_is_not_an_empty_one(
        [Values] ServerKind kind, [Values(UnixFileMode.None, UnixFileMode.UserRead)] UnixFileMode mode)
    {
        using var server = RealServer.Start(kind);
        server.Root.Write(Named("d/closed/a"), Past);
        Local.Write(Named("d/closed/a"), Past);
        File.SetUnixFileMode(server.Root.PathOf("d/closed"), mode);

        await EndsWithAsync(1, server, "mirror --delete d d");

        File.SetUnixFileMode(server.Root.PathOf("d/closed"), (UnixFileMode)0b111_000_000);
        Assert.That(Local.Exists("d/closed/a"));
    }

    [Test]
    public async Task After_a_failed_change_of_folder_relative_paths_are_not_deleted(
        [Values("cd nowhere", "lcd nowhere")] string slip,
        [Values("mirror -R --delete . .", "mirror --delete . .", "collect *", "mget --remove-source *")] string command)
    {
        await using var server = Script.Greets().With("theirs", "x").Start();
        Local.Write("ours", "x");

        var said = await EndsWithAsync(slip[0] == 'l' ? 6 : 1, server, $"-{slip}\n{command}");

        Assert.That(said, Does.Contain("could delete in the wrong folder"));
        Assert.That(server.Files.Snapshot().Keys, Is.EqualTo(new[] { "theirs" }));
        Assert.That(Local.Snapshot().Keys, Is.EqualTo(new[] { "ours" }));
    }

    [Test]
    public async Task A_change_of_folder_that_succeeds_allows_deleting_again()
    {
        await using var server = Script.Greets().With(Named("a/b/c", "keep")).Start();

        await SucceedsAsync(server, "-cd nowhere\ncd a\ndelete -r b");

        Assert.That(server.Files.Snapshot().Keys, Is.EqualTo(new[] { "keep" }));
    }

    [TestCase("cd d", "CWD")]
    [TestCase("delete d/a", "DELE")]
    [TestCase("mkdir e", "MKD")]
    [TestCase("rename d/a b", "RNTO")]
    public async Task A_reply_that_asks_for_more_is_a_refusal(string command, string verb)
    {
        await using var server = Script.Greets().With("d/a", "a").On(verb, "332 Need an account").Start();

        Assert.That(await EndsWithAsync(1, server, command), Does.Contain("Need an account"));
    }
}
