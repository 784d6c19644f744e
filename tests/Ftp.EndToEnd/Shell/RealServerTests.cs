using System.Text.Json;
using static Ftp.EndToEnd.FtpProgram;

namespace Ftp.EndToEnd.Shell;

/// <summary>The classic commands, on each of the real servers.</summary>
[TestFixture(ServerKind.Vsftpd)]
[TestFixture(ServerKind.ProFtpd)]
[TestFixture(ServerKind.PureFtpd)]
[TestFixture(ServerKind.Pyftpdlib)]
public class RealServerTests(ServerKind kind) : ShellTest
{
    [TestCase("127.0.0.1", "-4p", "", "EPSV")]
    [TestCase("127.0.0.1", "-p", "epsv4 off", "PASV")]
    [TestCase("127.0.0.1", "-A", "", "EPRT")]
    [TestCase("127.0.0.1", "-p", "passive; epsv", "PORT")]
    [TestCase("::1", "-6", "", "EPSV")]
    [TestCase("::1", "-6A", "", "EPRT")]
    public async Task Files_and_listings_travel_by_each_kind_of_data_connection(
        string host, string flags, string setup, string verb)
    {
        var server = Serve(kind, new ServerOptions { Host = host });

        var result = (await RunAsync(server, $"{setup}; debug; get c.bin; put c.bin up; dir", flags)).Check();

        Assert.That(Local.Read("c.bin"), Is.EqualTo(Binary));
        Assert.That(server.Root.Read("up"), Is.EqualTo(Binary));
        Assert.That(result.Out, Does.Match(@"(?m)^-r.* 70000 .* up$").And.Contains($"---> {verb}"));
    }

    [Test]
    public async Task A_script_that_moves_and_changes_files_is_silent()
    {
        var server = Serve(kind);
        server.Root.Write("é \"x\".txt", Beta);
        Local.Write("mine", Mine);
        Local.Write("empty", "");

        IsSilent(await RunAsync(server, """
            binary
            recv a.txt first
            get "é \"x\".txt" odd
            mkdir new
            mkdir brief
            cd new
            send mine my\ file
            append mine "my file"
            put empty
            cdup
            rename a.txt new/moved
            delete b.txt
            rmdir brief
            mdelete pub/*.txt é*
            """));

        Assert.That(server.Root.Snapshot().Keys, Is.EqualTo(["c.bin", "new/empty", "new/moved", "new/my file"]));
        Assert.That(server.Root.ReadText("new/my file"), Is.EqualTo(Mine + Mine));
        Assert.That(server.Root.Exists("brief"), Is.False);
        Assert.That((Local.ReadText("first"), Local.ReadText("odd")), Is.EqualTo((Alpha, Beta)));
        Assert.That(Local.Modified("first"), Is.EqualTo(MemoryTree.Past));
    }

    [Test]
    public async Task Patterns_move_many_files_and_pass_over_folders()
    {
        var server = Serve(kind);
        Local.Write("list", "pub/d.txt\r\n\r\n");

        IsSilent(await RunAsync(server, "mget * none*; fget list; cd pub; mput {a,c}.*; msend [b].txt"));

        Assert.That(LocalNames, Is.EqualTo("a.txt b.txt c.bin d.txt list"));
        Assert.That(server.Root.Snapshot("pub").Keys, Is.EqualTo(new[] { "a.txt", "b.txt", "c.bin", "d.txt" }));
        Assert.That(server.Root.Read("pub/c.bin"), Is.EqualTo(Binary));
    }

    [Test]
    public async Task Text_comes_back_as_it_went_and_cr_shows_the_line_ends_of_the_wire()
    {
        var server = Serve(kind);
        Local.Write("text", "one\ntwo\n");

        (await RunAsync(server, "ascii; put text; get text back; cr; get text raw; image; get c.bin")).Check();

        Assert.That(Local.ReadText("back"), Is.EqualTo("one\ntwo\n"));
        Assert.That(Local.ReadText("raw"), Is.EqualTo("one\r\ntwo\r\n"));
        Assert.That(Local.Read("c.bin"), Is.EqualTo(Binary));
    }

    [Test]
    public async Task Transfers_go_on_from_the_byte_where_they_stopped()
    {
        var server = Serve(kind);
        byte[] start = new byte[1000], resumed = [.. start, .. Binary[1000..]];
        string[] names = ["again", "restarted", "c.bin"];
        Array.ForEach(names, name => Local.Write(name, start));
        Local.Write("whole", Binary);
        server.Root.Write("half", start);

        IsSilent(await RunAsync(server,
            "reget c.bin again; restart 1000; get c.bin restarted; mreget c.* a.*; restart 1000; put whole half"));

        Assert.That(names.Select(Local.Read).Append(server.Root.Read("half")), Is.All.EqualTo(resumed));
        Assert.That(Local.ReadText("a.txt"), Is.EqualTo(Alpha));
    }

    [Test]
    public async Task Newer_runique_and_sunique_keep_what_is_there()
    {
        var server = Serve(kind);
        Local.Write("a.txt", Mine);
        Local.Write("b.txt", Mine, MemoryTree.Past.AddDays(-1));

        (await RunAsync(server, "newer a.txt; newer b.txt; runique; get a.txt; sunique; put a.txt")).Check();

        Assert.That(new[] { "a.txt", "b.txt", "a.txt.1" }.Select(Local.ReadText), Is.EqualTo([Mine, Beta, Alpha]));
        Assert.That(server.Root.ReadText("a.txt"), Is.EqualTo(Alpha));
        Assert.That(server.Root.Snapshot().Keys.Except(Served.Keys).Select(server.Root.ReadText), Is.EqualTo([Mine]));
    }

    [Test]
    public async Task Listings_go_to_files_commands_and_the_pager()
    {
        var server = Serve(kind);

        var result = await RunAsync(server, "ls . long; nlist . short; mdir a.txt pub both; mls *.txt *.bin names; "
            + "dir \"\" \"|grep -c txt\"; set pager \"tr a-z A-Z\"; pls pub; less a.txt");

        Assert.That(result.Check().Out, Does.Match(@"\A2\n-R.* D\.TXT\nALPHA\n\z"));
        Assert.That(Local.ReadText("long"), Does.Match(@"(?m)^d.* pub$"));
        Assert.That(Local.ReadText("short"), Does.Match(@"(?m)^(\./)?b\.txt$"));
        Assert.That(Local.ReadText("both"), Does.Match(@"\A-r.* a\.txt\n-r.* d\.txt\n\z"));
        Assert.That(Local.ReadText("names").Split('\n'), Is.EquivalentTo(["a.txt", "b.txt", "c.bin", ""]));
    }

    [Test]
    public async Task A_listing_in_JSON_has_an_object_for_each_entry()
    {
        var result = await RunAsync(Serve(kind), "ls --json");

        var entries = result.Check().Out.TrimEnd().Split('\n').Select(line => JsonElement.Parse(line))
            .ToDictionary(entry => entry.GetProperty("name").GetString()!);
        Assert.That(entries.Keys, Is.EquivalentTo(["a.txt", "b.txt", "c.bin", "pub"]));
        Assert.That(entries["c.bin"].GetProperty("size").GetInt64(), Is.EqualTo(Binary.Length));
        Assert.That(entries["c.bin"].GetProperty("modified").GetString(), Does.StartWith("2020-09-13T"));
        Assert.That(entries["pub"].GetProperty("type").GetString(), Is.EqualTo("directory"));
    }

    [Test]
    public async Task Questions_are_answered_on_a_pipe_too()
    {
        var result = await RunAsync(Serve(kind),
            "size c.bin; modtime a.txt; system; features; rhelp; rstatus; reset; quote NOOP; cd pub; pwd; status");

        Assert.That(result.Check().Out, Does.StartWith("c.bin\t70000\na.txt\t09/13/2020 12:26:40 GMT\n215 UNIX")
            .And.Contains(" MDTM").And.Contains("\n214").And.Match("257 \".*/pub\"")
            .And.Contains("Connected to 127.0.0.1."));
    }

    [Test]
    public async Task Verbose_mode_has_the_lines_that_scripts_search_for()
    {
        var result = await RunAsync(Serve(kind), "get a.txt x; put x; get absent; bye", "-v");

        Assert.That(result.Status, Is.EqualTo(1));
        Assert.That(result.Out, Does.Match(@"(?ms)\AConnected to 127\.0\.0\.1\.$.*^220 .*^230 "
            + @".*^local: x remote: a\.txt$.*^226 .*^6 bytes received in .*^226 .*^6 bytes sent in .*^550 .*^221 "));
    }

    [Test]
    public async Task A_login_by_quote_leaves_transfers_binary()
    {
        var server = Serve(kind);

        IsSilent(await Ftp.With("-n", server.Host, $"{server.Port}")
            .Input(Lines($"quote USER {server.User}; quote PASS {server.Password}; get c.bin; put c.bin up"))
            .WaitAsync());

        Assert.That(server.Root.Read("up"), Is.EqualTo(Binary));
    }

    [Test]
    public async Task Logging_in_again_after_the_netrc_is_no_failure()
    {
        var server = Serve(kind);
        var (user, password) = (server.User, server.Password);
        WriteNetrc($"default login {user} password {password}");

        (await Ftp.With(server.Host, $"{server.Port}")
            .Input(Lines($"user {user} {password}; quote USER {user}; quote PASS {password}; get c.bin"))
            .WaitAsync()).Check();

        Assert.That(Local.Read("c.bin"), Is.EqualTo(Binary));
    }

    [Test]
    public async Task Proxy_sends_files_straight_between_two_servers()
    {
        var (first, second) = (Serve(kind), Serve(kind));
        first.Root.Write("near", Binary);
        second.Root.Write("far.log", Mine);

        IsSilent(await RunAsync(first, $"{ProxyOpen(second)}proxy mput *.log; proxy append a.txt far.log; "
            + "proxy cd pub; proxy get near; proxy mget b.*; proxy close; get a.txt"));

        Assert.That(second.Root.Read("pub/near"), Is.EqualTo(Binary));
        Assert.That(second.Root.ReadText("pub/b.txt"), Is.EqualTo(Beta));
        Assert.That(first.Root.ReadText("far.log"), Is.EqualTo(Mine + Alpha));
        Assert.That(LocalNames, Is.EqualTo("a.txt"));
    }

    [Test]
    public async Task Proxy_replaces_and_extends_files_that_are_there([Values("binary", "ascii")] string type)
    {
        var (first, second) = (Serve(kind), Serve(kind));
        var longText = string.Concat(Enumerable.Repeat(Mine, 2_000_000));
        first.Root.Write("pub/long", longText);
        second.Root.Write("pub/long", Beta);
        second.Root.Write("b.txt", Mine);

        IsSilent(await RunAsync(first, $"{ProxyOpen(second)}set timeout 10; {type}; proxy get a.txt c.bin; "
            + "proxy get pub/long; proxy put b.txt; proxy append b.txt a.txt; proxy put pub/d.txt new"));

        Assert.That(second.Root.ReadText("c.bin"), Is.EqualTo(Alpha));
        Assert.That(second.Root.ReadText("pub/long"), Is.EqualTo(longText));
        Assert.That(first.Root.ReadText("b.txt"), Is.EqualTo(Mine));
        Assert.That(first.Root.ReadText("a.txt"), Is.EqualTo(Alpha + Mine));
        Assert.That(first.Root.ReadText("new"), Is.EqualTo(Delta));
    }

    [Test]
    public async Task Proxy_leaves_the_old_copy_if_the_source_refuses([Values("binary", "ascii")] string type)
    {
        var (first, second) = (Serve(kind), Serve(kind));

        var result = await RunAsync(first, $"{ProxyOpen(second)}{type}; proxy get missing a.txt");

        Assert.That(result.Status, Is.EqualTo(1), result.ToString);
        Assert.That(second.Root.ReadText("a.txt"), Is.EqualTo(Alpha));
    }

    [Test]
    public async Task Appending_at_a_restart_point_is_no_failure_where_the_server_writes_there()
    {
        var server = Serve(ServerKind.ProFtpd);
        Local.Write("a.txt", "alPHA, and more\n");

        IsSilent(await RunAsync(server, "restart 2; append a.txt"));

        Assert.That(server.Root.ReadText("a.txt"), Is.EqualTo("alPHA, and more\n"));
    }

    [Test]
    public async Task A_verbose_rename_shows_both_replies()
    {
        var result = await RunAsync(Serve(ServerKind.Vsftpd), "rename a.txt z.txt", "-v");

        Assert.That(result.Out, Does.Match(@"\n350 .*\n250 "));
    }
}
