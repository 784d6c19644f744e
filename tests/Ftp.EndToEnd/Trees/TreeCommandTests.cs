namespace Ftp.EndToEnd.Trees;

public sealed class TreeCommandTests : UnattendedTests
{
    private static readonly Dictionary<string, byte[]> Tree =
        Named("t/.dot", "t/a b/one.txt", "t/a b/c/two", "t/z.txt");

    [Test]
    public async Task A_tree_is_sent_searched_measured_fetched_and_deleted([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind);
        Local.Write(Tree);
        await SucceedsAsync(server, "mkdir -p x/y/\nmkdir -p x/y\ncd x/y\nput -r t\nput -r t\nget -r t back");
        AssertSame(server.Root.Snapshot("x/y"), Tree);
        AssertSame(Local.Snapshot("back"), Local.Snapshot("t"));

        var said = await SucceedsAsync(server, "cd x/y\nfind t\nfind . *.txt\ndu t\ndelete -r t/\nfind");

        Assert.That(said.TrimEnd().Split('\n'), Is.EqualTo(new[]
        {
            "t/.dot", "t/a b/", "t/z.txt", "t/a b/c/", "t/a b/one.txt", "t/a b/c/two",
            "t/z.txt", "t/a b/one.txt",
            "24\tt/a b", "37\tt",
        }));
        Assert.That(Directory.GetFileSystemEntries(server.Root.PathOf("x/y")), Is.Empty);
    }

    [Test]
    public async Task Deleting_a_tree_takes_its_links_and_not_what_they_lead_to([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind);
        server.Root.Write(Named("precious/sub/file", "doomed/sub/file"));
        server.Root.MakeLink("doomed/sub/link", "../../precious");
        server.Root.MakeLink("alias", "precious");

        await SucceedsAsync(server, "delete -r doomed\ndelete -r alias");

        Assert.That(Directory.GetFileSystemEntries(server.Root.Path), Has.Length.EqualTo(1));
        AssertSame(server.Root.Snapshot(), Named("precious/sub/file"));
    }

    [Test]
    public async Task A_tree_without_a_name_of_its_own_is_not_deleted([Values("/", ".", "t/..", "\"\"")] string path)
    {
        await using var server = Script.Greets().With(Tree).Start();

        await EndsWithAsync(2, server, $"delete -r {path}");

        AssertSame(server.Files.Snapshot(), Tree);
    }

    [Test]
    public async Task A_tree_that_cannot_all_be_listed_is_not_deleted()
    {
        await using var server = Script.Greets().With(Tree).On("MLSD t/a b/c", "550 No").Start();

        await EndsWithAsync(1, server, "delete -r t");

        AssertSame(server.Files.Snapshot(), Tree);
    }

    [Test]
    public async Task A_file_that_may_not_be_deleted_is_named_and_keeps_only_its_own_folders()
    {
        await using var server = Script.Greets().With(Tree).On("DELE t/a b/one.txt", "550 No").Start();

        var result = await Ftp.Script(server.Host, server.Port, "u p", "delete -r t\nfind").WaitAsync();

        Assert.That(result.Out + result.Error, Does.Contain("t/a b/one.txt: No"));
        Assert.That(result.Out, Does.EndWith("t/\nt/a b/\nt/a b/one.txt\n"));
    }

    [Test]
    public async Task The_size_of_the_rest_is_told_when_a_folder_cannot_be_listed()
    {
        await using var server = Script.Greets().With(Tree).On("MLSD t/a b/c", "550 No").Start();

        Assert.That(await EndsWithAsync(1, server, "du t"), Does.Contain("26\tt\n").And.Contain("t/a b/c: No"));
    }

    [Test]
    public async Task A_missing_folder_is_a_failure(
        [Values] ServerKind kind, [Values("find", "du", "get -r", "delete -r")] string command)
    {
        using var server = RealServer.Start(kind);

        Assert.That(await EndsWithAsync(1, server, $"{command} missing"), Does.Not.Contain("\tmissing"));
        Assert.That(Directory.GetFileSystemEntries(Local.Path), Is.Empty);
    }

    [TestCase("mkdir -p new/../other", 0)]
    [TestCase("mkdir -p t/z.txt/below", 1)]
    public async Task Folders_are_made_along_any_path_but_not_through_a_file(string command, int status)
    {
        await using var server = Script.Greets().With(Tree).Start();

        await EndsWithAsync(status, server, command);

        Assert.That(server.Files.Exists("other"), Is.EqualTo(status == 0));
    }
}
