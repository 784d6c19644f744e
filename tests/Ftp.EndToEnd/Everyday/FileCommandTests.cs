using System.Runtime.Versioning;

namespace Ftp.EndToEnd.Everyday;

[UnsupportedOSPlatform("windows")]
public sealed class FileCommandTests : UnattendedTests
{
    private static readonly Dictionary<string, byte[]> Site =
        Named("a.txt", "b.txt", "c.csv", "pub/d.txt", "pub/deep/e.txt");

    [TestCase("rm *.txt", "c.csv pub/d.txt pub/deep/e.txt")]
    [TestCase("rm -r pub c.csv", "a.txt b.txt")]
    [TestCase("mv *.txt c.csv pub/deep", "pub/d.txt pub/deep/a.txt pub/deep/b.txt pub/deep/c.csv pub/deep/e.txt")]
    [TestCase("mv pub/deep top", "a.txt b.txt c.csv pub/d.txt top/e.txt")]
    [TestCase("mkdir x y\nmv a.txt x\nmv b.txt y/\nrm -r pub", "c.csv x/a.txt y/b.txt")]
    [TestCase("cd pub\ncd deep\ncd -\nrm d.txt", "a.txt b.txt c.csv pub/deep/e.txt")]
    public async Task The_server_ends_with(string script, string files)
    {
        using var server = Serve();

        (await ExecuteAsync(server, script)).Check();

        Assert.That(string.Join(' ', server.Root.Snapshot().Keys), Is.EqualTo(files));
    }

    [TestCase("rm pub", "-r")]
    [TestCase("mv a.txt b.txt c.csv", "c.csv")]
    [TestCase("get pub", "-r")]
    [TestCase("get my file", "\"my file\"")]
    [TestCase("get absent", "absent")]
    [TestCase("rm nothing*", "nothing*")]
    [TestCase("rm a.txt; size b.txt", "one command to a line")]
    [TestCase("mv a.txt b.txt && cd pub", "one command to a line")]
    public async Task A_mistake_changes_nothing_and_gets_a_hint(string script, string hint)
    {
        using var server = Serve();
        server.Root.Write("my file", "x");
        var before = server.Root.Snapshot();

        var result = await ExecuteAsync(server, script);

        Assert.That(result.Status, Is.Not.Zero);
        Assert.That(result.Out + result.Error, Does.Contain(hint));
        AssertSame(server.Root.Snapshot(), before);
    }

    [Test]
    public async Task Rm_takes_an_empty_folder()
    {
        using var server = Serve();

        (await ExecuteAsync(server, "mkdir empty\nrm empty")).Check();

        Assert.That(server.Root.Exists("empty"), Is.False);
    }

    [Test]
    public async Task Chmod_takes_patterns_and_trees()
    {
        using var server = Serve();

        (await ExecuteAsync(server, "chmod 600 *.txt\nchmod -R 750 pub")).Check();

        string[] names = ["a.txt", "b.txt", "pub/deep", "pub/deep/e.txt"];
        Assert.That(names.Select(name => ModeOf(server.Root, name)), Is.EqualTo(new[] { "600", "600", "750", "750" }));
    }

    [Test]
    public async Task Find_and_du_take_their_usual_options()
    {
        using var server = Serve();

        var lines = (await ExecuteAsync(server, "find . -name e*.txt\ndu -sh pub pub/deep")).Check()
            .Out.Split('\n')[..^1];

        Assert.That(lines, Has.Length.EqualTo(3));
        Assert.That(lines[0], Does.EndWith("pub/deep/e.txt"));
        Assert.That(lines[1..], Is.EqualTo(new[] { "23 B\tpub", "14 B\tpub/deep" }));
    }

    [Test]
    public async Task Get_and_put_take_every_match()
    {
        using var server = Serve();

        (await ExecuteAsync(server, "get *.txt\nmkdir up\ncd up\nput *.txt")).Check();

        AssertSame(server.Root.Snapshot("up"), Named("a.txt", "b.txt"));
    }

    [Test]
    public async Task A_piped_put_takes_the_first_match_and_warns()
    {
        await using var server = Script.Greets().Start();
        Local.Write(Named("a.txt", "b.txt"));

        var result = await Ftp.Script(server.Host, server.Port, "u p", "put *.txt").WaitAsync();

        Assert.That(result.Check().Error, Does.Contain("mput"));
        AssertSame(server.Files.Snapshot(), Named("a.txt"));
    }

    [Test]
    public async Task A_file_that_is_named_like_the_pattern_wins()
    {
        using var server = Serve();
        server.Root.Write(Named("[ab].txt"));

        (await ExecuteAsync(server, "get [ab].txt")).Check();

        AssertSame(Local.Snapshot(), Named("[ab].txt"));
    }

    [Test]
    public async Task Reput_goes_on_only_from_a_start_of_the_file([Values] bool isStart)
    {
        var held = (isStart ? Big : Other)[..100_000];
        await using var server = Script.Greets().With("file", held).Start();
        Local.Write("file", Big);

        var said = await EndsWithAsync(isStart ? 0 : 1, server, "reput file", "-v");

        Assert.That(said, Does.Contain(isStart ? "300000 bytes sent" : "not a start of"));
        AssertHoldsOnly(server.Files.Snapshot(), "file", isStart ? Big : held);
    }

    [TestCase("sed -i s/a/z/ \"$1\"", 0, "z.txt")]
    [TestCase("true", 0, "a.txt")]
    [TestCase("sed -i s/a/z/ \"$1\"; printf other >\"$REMOTE\"", 1, "other")]
    [TestCase("sed -i s/a/z/ \"$1\"; exit 1", 6, "a.txt")]
    public async Task An_edit_is_uploaded_or_else_kept(string editing, int status, string remote)
    {
        using var server = Serve();
        var editor = $"sh {Ftp.Home.Write("editor", editing)}";

        var result = await Execute(server, "edit a.txt").Env("VISUAL", editor).Env("TMPDIR", Local.Path)
            .Env("REMOTE", server.Root.PathOf("a.txt")).WaitAsync();

        Assert.That((result.Status, server.Root.ReadText("a.txt")), Is.EqualTo((status, remote)), result.ToString());
        var kept = Local.Snapshot().Keys.Where(name => name.EndsWith("/a.txt", StringComparison.Ordinal)).ToList();
        Assert.That(kept.Select(Local.ReadText), Is.EqualTo(status == 0 ? [] : new[] { "z.txt" }));
        Assert.That(kept.Where(name => !result.Error.Contains(name)), Is.Empty);
    }

    [Test]
    public async Task A_bookmark_keeps_the_place_and_never_the_password()
    {
        using var server = Serve();
        (await ExecuteAsync(server, "cd pub\nbookmark add work")).Check();

        (await Ftp.With("--execute", "get d.txt", "work").Env("FTP_PASSWORD", server.Password).WaitAsync()).Check();

        Assert.That(Local.ReadText("d.txt"), Is.EqualTo("pub/d.txt"));
        Assert.That(
            Ftp.Home.ReadText(".config/ftp/bookmarks"), Does.Contain(server.User).And.Not.Contain(server.Password));
        Assert.That(
            (await Ftp.With("--execute", "bookmark delete work", "--execute", "bookmark list").WaitAsync()).Check().Out,
            Does.Not.Contain("work"));
    }

    [TestCase("--min-age 1d", "big old")]
    [TestCase("--max-age 1d", "new")]
    [TestCase("--min-size 1k", "big")]
    [TestCase("--max-size 1k", "new old")]
    [TestCase("--exclude-from ../list", "old")]
    public async Task Filters_choose_alike_for_every_command(string filter, string chosen)
    {
        using var server = RealServer.Start(ServerKind.ProFtpd);
        foreach (var side in new[] { Local, server.Root })
        {
            side.Write("from/big", Big, Past);
            side.Write("from/old", "x", Past);
            side.Write("from/new", "x");
        }
        Local.Write("list", "\uFEFFb*\r\n\r\nnew\r\n");
        string[] folders = ["mget", "mirror", "collect"];
        Array.ForEach(folders, name => Local.MakeFolder(name));

        (await ExecuteAsync(server, $"""
            mkdir up
            lcd from
            cd up
            mput {filter} *
            cd ../from
            lcd ../mget
            mget {filter} *
            lcd ../mirror
            mirror {filter} . .
            lcd ../collect
            collect {filter} *
            """)).Check();

        Assert.That(folders.Select(Local.Snapshot).Append(server.Root.Snapshot("up"))
            .Select(files => string.Join(' ', files.Keys)),
            Has.All.EqualTo(chosen));
    }

    [Test]
    public async Task What_a_filter_leaves_out_is_not_deleted()
    {
        using var server = Serve();
        Local.Write("pub/big", Big);
        Local.Write("pub/small", "x");

        (await ExecuteAsync(server, "mirror --delete --max-size 1k pub pub")).Check();

        Assert.That(Local.Snapshot("pub").Keys, Is.EqualTo(new[] { "big", "d.txt", "deep/e.txt" }));
    }

    [Test]
    public async Task The_latest_file_can_be_moved()
    {
        using var server = Serve();
        server.Root.Write("a.txt", "of the same second", Later);
        server.Root.Write("b.txt", "latest", Later);

        (await ExecuteAsync(server, "mget --latest --remove-source *.txt")).Check();

        AssertHoldsOnly(Local.Snapshot(), "b.txt", [.. "latest"u8]);
        Assert.That((server.Root.Exists("a.txt"), server.Root.Exists("b.txt")), Is.EqualTo((true, false)));
    }

    [Test]
    public async Task A_mirror_can_keep_modes_and_follow_links_without_looping()
    {
        using var server = Serve();
        File.SetUnixFileMode(Local.Write("site/run", "x"), (UnixFileMode)0b111_101_000);
        Local.Write("shared/logo", "x");
        Local.MakeLink("site/images", "../shared");
        Local.MakeLink("site/loop", ".");

        (await ExecuteAsync(server, "mirror -R -L --perms site")).Check();

        Assert.That(server.Root.Snapshot("site").Keys, Is.EqualTo(new[] { "images/logo", "run" }));
        Assert.That(ModeOf(server.Root, "site/run"), Is.EqualTo("750"));
    }

    [Test]
    public async Task Letters_change_the_mode_that_a_file_has(
        [Values(ServerKind.Pyftpdlib, ServerKind.ProFtpd)] ServerKind kind)
    {
        using var server = RealServer.Start(kind);
        server.Root.Write(Site, Past);

        (await ExecuteAsync(server, "chmod 640 a.txt pub/d.txt\nchmod u+x a.txt\nchmod -R o=,g+wX pub")).Check();

        string[] names = ["a.txt", "pub", "pub/d.txt"];
        Assert.That(names.Select(name => ModeOf(server.Root, name)), Is.EqualTo(new[] { "740", "770", "660" }));
    }

    [Test]
    public async Task Cat_takes_a_pattern_and_lcd_goes_back()
    {
        using var server = Serve();
        Local.MakeFolder("other");

        var result = (await ExecuteAsync(server, "cat *.txt\nlcd other\nlcd -\nget c.csv")).Check();

        Assert.That(result.Out, Does.StartWith(server.Root.ReadText("a.txt") + server.Root.ReadText("b.txt")));
        Assert.That(Local.Snapshot().Keys, Is.EqualTo(new[] { "c.csv" }));
    }

    [Test]
    public async Task A_mirror_copies_between_two_servers()
    {
        using var from = Serve();
        using var to = RealServer.Start(ServerKind.Vsftpd);

        (await Ftp.With("--execute", $"mirror {from.Url("pub")} {to.Url("copy")}").WaitAsync()).Check();

        AssertSame(to.Root.Snapshot("copy"), from.Root.Snapshot("pub"));
        Assert.That(Local.Snapshot(), Is.Empty);
    }

    private static RealServer Serve()
    {
        var server = RealServer.Start(ServerKind.ProFtpd);
        server.Root.Write(Site, Past);
        return server;
    }

    private static string ModeOf(Scratch side, string name) =>
        Convert.ToString((int)File.GetUnixFileMode(side.PathOf(name)), 8);

    private Run Execute(RealServer server, string script) =>
        Ftp.With([.. script.Split('\n').SelectMany(line => new[] { "--execute", line }), server.Url()]);

    private Task<RunResult> ExecuteAsync(RealServer server, string script) => Execute(server, script).WaitAsync();
}
