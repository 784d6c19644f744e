namespace Ftp.EndToEnd.Trees;

/// <summary>Mirrors against the real servers.</summary>
public sealed class MirrorServerTests : UnattendedTests
{
    private static readonly string[] Names =
        ["top", ".hidden", "two words", "-dash", "größe", "a/b/c/deep", "a/[x] *", "a/2020 report", "odd [1]/inner"];

    [Test]
    public async Task A_tree_goes_up_and_comes_down_and_a_second_run_moves_nothing(
        [Values] ServerKind kind, [Values(ServerTls.None, ServerTls.Explicit)] ServerTls tls)
    {
        using var server = RealServer.Start(kind, tls);
        foreach (var (name, content) in Named(Names))
            Local.Write($"up/{name}", content, name == "top" ? DateTimeOffset.UtcNow.AddHours(-1) : Past);
        Local.Write("up/big", Big, Past);
        Local.Write("up/empty", "", Past);
        Local.MakeFolder("up/hollow");
        const string BothWays = "mirror -R --delete up site/www\nmirror --delete site/www down";

        Assert.That(Totals(await SucceedsAsync(server, $"{BothWays}\n{BothWays}")),
            Is.EqualTo(new[] { "11 0 0", "11 0 0", "0 0 11", "0 0 11" }));
        AssertSame(Local.Snapshot("down"), Local.Snapshot("up"));
        Assert.That(Local.Modified("down/big"), Is.EqualTo(Past));
        Assert.That(Local.Exists("down/hollow"));

        Directory.Delete(Local.PathOf("up/a/b"), recursive: true);
        File.Delete(Local.PathOf("up/.hidden"));
        Local.Write("up/big", Other, Later);

        Assert.That(Totals(await SucceedsAsync(server, BothWays)), Is.EqualTo(new[] { "1 4 8", "1 4 8" }));
        AssertSame(server.Root.Snapshot("site/www"), Local.Snapshot("up"));
        AssertSame(Local.Snapshot("down"), Local.Snapshot("up"));
    }

    [Test]
    public async Task Links_neither_loop_nor_lead_outside([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind);
        server.Root.Write(Named("tree/sub/file"));
        server.Root.MakeLink("tree/self", ".");
        server.Root.MakeLink("tree/sub/up", "..");
        server.Root.MakeLink("tree/alias", "sub/file");

        var said = await SucceedsAsync(server, "mirror tree\nmirror tree");

        Assert.That(Local.Snapshot().Keys.Except(["tree/alias"]), Is.EqualTo(new[] { "tree/sub/file" }));
        Assert.That(Totals(said).Last(), Does.StartWith("0 0 "));
    }

    [Test]
    public async Task Nothing_is_deleted_through_a_remote_link(
        [Values] ServerKind kind, [Values("", "--exclude spared")] string option)
    {
        using var server = RealServer.Start(kind);
        server.Root.Write(Named("precious/file", "precious/spared", "site/old/file"));
        server.Root.MakeLink("site/old/link", "../../precious");
        Local.MakeFolder("site");

        await SucceedsAsync(server, $"mirror -R --delete {option} site site");

        AssertSame(server.Root.Snapshot(), Named("precious/file", "precious/spared"));
    }

    [Test]
    public async Task A_listing_that_PureFtpd_cuts_is_a_failure_and_deletes_nothing(
        [Values("", "--displaydotfiles")] string statShowsDots, [Values("", "--delete")] string option)
    {
        var options = new ServerOptions { Extra = $"--limitrecursion=8:5 {statShowsDots}" };
        using var server = RealServer.Start(ServerKind.PureFtpd, options);
        var files = Named(Enumerable.Range(0, 20).Select(number => $"tree/{number}"));
        server.Root.Write(files, Past);
        Local.Write(files, Past);

        Assert.That(await EndsWithAsync(1, server, $"mirror {option} tree tree"), Does.Contain("is not whole"));
        AssertSame(Local.Snapshot(), files);
    }

    [Test]
    public async Task A_folder_that_cannot_be_read_is_not_taken_for_empty([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind);
        var files = Named("tree/shut/file", "tree/open");
        server.Root.Write(files, Past);
        Local.Write(files, Past);
        File.SetUnixFileMode(server.Root.PathOf("tree/shut"), UnixFileMode.UserExecute);

        await EndsWithAsync(1, server, "mirror --delete tree tree");

        AssertSame(Local.Snapshot(), files);
    }

    [Test]
    public async Task A_replaced_remote_file_keeps_its_mode()
    {
        using var server = RealServer.Start(ServerKind.ProFtpd);
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        File.SetUnixFileMode(server.Root.Write("script", "old"), Private);
        Local.Write("script", "newer");

        await SucceedsAsync(server, "mirror -R . .");

        Assert.That(server.Root.ReadText("script"), Is.EqualTo("newer"));
        Assert.That(File.GetUnixFileMode(server.Root.PathOf("script")), Is.EqualTo(Private));
    }

    /// <summary>From each summary, how many were copied, deleted and unchanged.</summary>
    internal static IEnumerable<string> Totals(string output) => output.Split('\n')
        .Where(line => line.Contains(" copied ("))
        .Select(line => string.Join(' ', line.Split(", ").Take(3).Select(part => part.Split(' ')[0])));
}
