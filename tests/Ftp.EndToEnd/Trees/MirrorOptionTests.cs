namespace Ftp.EndToEnd.Trees;

/// <summary>Each option does the same whichever side is the source.</summary>
[TestFixture(false)]
[TestFixture(true)]
public sealed class MirrorOptionTests(bool isUpload) : UnattendedTests
{
    private readonly ScriptedServer server = Faults.VerifyTests.Hashing().WithFolder("tree").Start();

    private SortedDictionary<string, byte[]> Target =>
        isUpload ? server.Files.Snapshot("tree") : Local.Snapshot("tree");

    [SetUp]
    public void MakeTheLocalFolder() => Local.MakeFolder("tree");

    [TearDown]
    public async Task StopTheServer() => await server.DisposeAsync();

    [TestCase("", "longer newer older-longer older touched")]
    [TestCase("--size-only", "longer older-longer")]
    [TestCase("--only-newer", "newer touched")]
    [TestCase("--checksum", "longer newer older-longer older silent")]
    public async Task What_is_copied_depends_on_the_comparison(string option, string copied)
    {
        string[] names = ["same", "touched", "silent", "newer", "older", "longer", "older-longer"];
        foreach (var name in names)
        {
            var time = name is "newer" or "touched" ? Later.AddDays(1) : name.StartsWith('o') ? Past : Later;
            var text = name is "same" or "touched" ? "old" : name.Contains("longer") ? "long" : "new";
            Write(atSource: true, name, text, time);
            Write(atSource: false, name, "old", Later);
        }

        await MirrorAsync(0, option);

        var moved = Sent(server, isUpload ? "STOR" : "RETR").Select(line => line[10..].Split('.')[0]);
        Assert.That(moved, Is.EquivalentTo(copied.Split(' ')));
    }

    [TestCase("", 0, "extra gone/deep/file kept")]
    [TestCase("--delete", 0, "kept")]
    [TestCase("--delete --max-delete 4", 0, "kept")]
    [TestCase("--delete --max-delete 3", 1, "extra gone/deep/file kept")]
    [TestCase("--delete --exclude file", 0, "gone/deep/file kept")]
    [TestCase("--delete --exclude /gone/", 0, "gone/deep/file kept")]
    public async Task What_the_source_lacks_goes_only_as_far_as_allowed(string options, int status, string left)
    {
        Have(source: "kept", target: "extra gone/deep/file");

        await MirrorAsync(status, options);

        AssertSame(Target, Named(left.Split(' ')));
    }

    [TestCase("--exclude *.o --exclude build/", "a.c sub/b.c sub/build")]
    [TestCase("--include */ --include *.c --exclude *", "a.c build/c.c sub/b.c")]
    [TestCase("--exclude /a.* --exclude sub/**", "build/c.c")]
    public async Task The_first_rule_that_matches_decides(string rules, string copied)
    {
        Have(source: "a.c a.o sub/b.c sub/b.o sub/build build/c.c");

        await MirrorAsync(0, rules);

        AssertSame(Target, Named(copied.Split(' ')));
    }

    [Test]
    public async Task A_dry_run_names_the_steps_and_takes_none()
    {
        Have(source: "new/file", target: "old/file");
        Write(atSource: true, "aged", "aged", Past);
        Write(atSource: false, "aged", "aged", Later);
        var verb = isUpload ? "put" : "get";

        var said = await MirrorAsync(0, "--dry-run --delete");

        Assert.That(said.TrimEnd().Split('\n'), Is.EquivalentTo(new[]
        {
            $"{verb} tree/aged", "mkdir tree/new", $"{verb} tree/new/file", "delete tree/old/file", "rmdir tree/old",
            "Dry run: 2 to copy, 2 to delete, 0 unchanged, 0 skipped, 0 failed.",
        }));
        AssertSame(Target, Named("old/file", "aged"));
        Assert.That(server.Verbs.Intersect(["STOR", "RETR", "MKD", "RMD", "DELE", "MFMT"]), Is.Empty);
    }

    [TestCase("", "one/inner two")]
    [TestCase("--delete", "one two/inner")]
    public async Task A_file_and_a_folder_replace_each_other_only_with_delete(string option, string left)
    {
        Have(source: "one two/inner", target: "one/inner two");

        await MirrorAsync(option != "" ? 0 : isUpload ? 1 : 6, option);

        AssertSame(Target, Named(left.Split(' ')));
    }

    [Test]
    public async Task A_missing_source_deletes_nothing()
    {
        Have(source: "other", target: "file");

        await EndsWithAsync(isUpload ? 6 : 1, server, $"mirror {(isUpload ? "-R" : "")} --delete typo tree");

        AssertSame(Target, Named("file"));
    }

    [Test]
    public async Task A_file_that_was_cut_is_made_whole_by_the_next_run([Values("", "--only-newer")] string option)
    {
        await using var flaky = Script.Greets().WithFolder("tree").Once("RETR|STOR", Act.DropAt(100_000)).Start();
        if (isUpload)
            Local.Write("tree/file", Big, Past);
        else
            flaky.Files.Write("tree/file", Big);
        var command = $"mirror {(isUpload ? "-R" : "")} --delete {option} tree tree";
        await EndsWithAsync(3, flaky, $"set retries 0\n{command}");

        await SucceedsAsync(flaky, command);

        AssertHoldsOnly(Local.Snapshot(), "tree/file", Big);
        AssertHoldsOnly(flaky.Files.Snapshot(), "tree/file", Big);
    }

    [Test]
    public async Task Times_are_kept_even_with_preserve_off()
    {
        Have(source: "file");

        await SucceedsAsync(server, $"preserve off\nmirror {(isUpload ? "-R" : "")} tree tree");

        Assert.That(isUpload ? server.Files.Modified("tree/file") : Local.Modified("tree/file"), Is.EqualTo(Past));
    }

    private Task<string> MirrorAsync(int status, string options) =>
        EndsWithAsync(status, server, $"mirror {(isUpload ? "-R" : "")} {options} tree tree");

    private void Have(string source, string target = "")
    {
        foreach (var name in source.Split(' '))
            Write(atSource: true, name, name, Past);
        foreach (var name in target.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            Write(atSource: false, name, name, Past);
    }

    private void Write(bool atSource, string name, string text, DateTimeOffset time)
    {
        if (atSource == isUpload)
            Local.Write($"tree/{name}", text, time);
        else
            server.Files.Write($"tree/{name}", text, time);
    }
}
