using Ftp.Transfers.Tests.Support;

namespace Ftp.Transfers.Tests.Mirroring;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class MirrorSafetyTests
{
    private static readonly MirrorOptions Deleting = new() { Delete = true };

    private readonly Witness witness = new();

    [Test]
    public async Task A_folder_called_tilde_is_not_the_home_folder()
    {
        var files = Trees.Holding("mail=keep", "www/index=i", "www/~/stray=s");

        await witness.MirrorAsync(
            Trees.Holding("index=i"), new OddStore(files) { ExpandsTilde = true, Home = "www" }, Deleting);

        Assert.That(files.Texts(), Is.EqualTo(new[] { "mail=keep", "www/index=i" }));
    }

    [Test]
    public async Task A_target_that_ignores_case_keeps_a_file_that_was_renamed()
    {
        var files = Trees.Holding("Docs/Logo=old");

        Assert.That(await witness.MirrorAsync(
            Trees.Holding("docs/logo=newer"), new OddStore(files) { IgnoresCase = true }, Deleting));
        Assert.That(files.Texts(), Is.EqualTo(new[] { "Docs/Logo=newer" }));
    }

    [Test]
    public async Task Two_names_that_the_target_takes_for_one_are_a_failure([Values] bool ignoresCase)
    {
        var files = new MemoryStore();

        var isDone = await witness.MirrorAsync(
            Trees.Holding("A=1", "a=2"), new OddStore(files) { IgnoresCase = ignoresCase }, new());

        Assert.That(isDone, Is.EqualTo(!ignoresCase));
        Assert.That(files.Texts(), Is.EqualTo(ignoresCase ? ["A=1"] : new[] { "A=1", "a=2" }));
    }

    [TestCase("a_b")]
    [TestCase("x")]
    public async Task What_was_just_copied_is_not_deleted_under_the_name_that_the_target_gave_it(string stored)
    {
        var files = Trees.Holding($"{stored}=old");
        var server = new OddStore(files) { Rewrite = name => name == "a b" ? stored : name };

        await witness.MirrorAsync(Trees.Holding("a b=newer"), server, Deleting);

        Assert.That(files.Texts(), Is.EqualTo(new[] { $"{stored}=newer" }));
    }

    [Test]
    public async Task A_capped_listing_justifies_no_deletion()
    {
        var files = Trees.Holding("a=1", "b=2", "c=3");

        Assert.That(await witness.MirrorAsync(
            new OddStore(Trees.Holding("a=1", "b=2", "c=3")) { Cap = 2 }, files, Deleting), Is.False);
        Assert.That(files.GetFiles(), Has.Count.EqualTo(3));
    }

    [Test]
    public async Task A_listed_file_that_is_not_there_justifies_no_deletion()
    {
        var (source, files) = (Trees.Holding("a=1", "b=2"), Trees.Holding("old=0"));
        var server = new OddStore(source) { AfterTransfer = _ => source.DeleteFileAsync("b", default).SucceedsAsync() };

        await witness.RunAsync(
            server, files, job => job.MirrorAsync(".", ".", Deleting), witness.Options with { Connections = 1 });

        Assert.That(files.GetFiles().Keys, Does.Contain("old"));
    }

    [Test]
    public async Task A_shifted_clock_does_not_make_an_older_file_the_newer_one([Values] bool tellsZone)
    {
        var (remote, local) = (new MemoryStore(), new MemoryStore());
        remote.SetFile("f", [1], MemoryTree.Past.AddHours(-3));
        local.SetFile("f", [2], MemoryTree.Past);
        var server = new OddStore(remote) { Zone = TimeSpan.FromHours(9), TellsZone = tellsZone };

        Assert.That(await witness.MirrorAsync(server, local, new() { OnlyNewer = true }), Is.EqualTo(tellsZone));
        Assert.That(local.GetFiles()["f"], Is.EqualTo(new byte[] { 2 }));
    }

    [Test]
    public async Task What_a_filter_leaves_out_is_neither_copied_nor_deleted()
    {
        var files = Trees.Holding("big=old", "extra=small", "large-extra=0123456789");
        var options = Deleting with { Filter = new FileFilter { MaxSize = 5 } };

        Assert.That(await witness.MirrorAsync(Trees.Holding("big=0123456789", "small=1"), files, options));
        Assert.That(files.Texts(), Is.EqualTo(new[] { "big=old", "large-extra=0123456789", "small=1" }));
    }

    [Test]
    public async Task Keeping_existing_files_numbers_the_copies()
    {
        var files = Trees.Holding("f=old");

        await witness.MirrorAsync(Trees.Holding("f=newer"), files, new() { KeepExisting = true });

        Assert.That(files.Texts(), Is.EqualTo(new[] { "f=old", "f.1=newer" }));
    }

    [Test]
    public async Task The_part_of_a_file_that_is_to_be_copied_stays_even_if_its_name_was_shortened()
    {
        var name = new string('n', 250);
        var files = Trees.Holding($"{StorePath.WithSuffix(name, StorePath.PartSuffix)}=start");

        await witness.MirrorAsync(Trees.Holding($"{name}=whole"), files, Deleting with { DryRun = true });

        Assert.That(witness.Steps, Is.EqualTo(new[] { (StepKind.Copy, name) }));
    }

    [Test]
    public async Task Following_links_copies_what_they_lead_to_and_does_not_loop()
    {
        using var folder = new Scratch();
        folder.Write("tree/sub/f", "text");
        folder.Write("outside/g", "more");
        File.CreateSymbolicLink(folder.PathOf("tree/sub/up"), "..");
        File.CreateSymbolicLink(folder.PathOf("tree/out"), "../outside");
        var files = new MemoryStore();

        Assert.That(
            await witness.MirrorAsync(new LocalStore(folder.PathOf("tree")), files, new() { FollowLinks = true }));
        Assert.That(files.Texts(), Is.EqualTo(new[] { "out/g=more", "sub/f=text" }));
    }

    [Test]
    public async Task A_file_is_processed_once_by_two_runs_that_meet([Values] bool refusesRename)
    {
        using var folder = new Scratch();
        var files = Trees.Holding("order=1");
        var times = 0;
        Task<bool> CollectAsync(Func<Task> meanwhile) => new Witness().RunAsync(
            new OddStore(files) { RefusesRename = refusesRename }, new LocalStore(folder.Path),
            job => job.CollectAsync("*", new CollectOptions
            {
                Process = (_, _) =>
                {
                    times++;
                    return meanwhile();
                },
            }));

        Assert.That(await CollectAsync(() => CollectAsync(() => Task.CompletedTask)));
        Assert.That((times, files.GetFiles().Count), Is.EqualTo((1, 0)));
    }

    [Test]
    public async Task A_shifted_clock_does_not_make_a_file_old_enough_to_collect([Values] bool tellsZone)
    {
        using var folder = new Scratch();
        var files = new MemoryStore();
        files.SetFile("growing", [1]);
        var server = new OddStore(files) { Zone = TimeSpan.FromHours(-5), TellsZone = tellsZone };
        var options = new CollectOptions { Filter = new FileFilter { MinAge = TimeSpan.FromMinutes(2) } };

        Assert.That(await witness.RunAsync(server, new LocalStore(folder.Path), job => job.CollectAsync("*", options)),
            Is.EqualTo(tellsZone));
        Assert.That(files.GetFiles().Keys, Is.EqualTo(new[] { "growing" }));
    }
}
