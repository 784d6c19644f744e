using Ftp.Sync.Finding;

namespace Ftp.Sync.Tests;

/// <summary>The command lines of FTPX 1.1's manual and of ours, and the sample makefile.</summary>
public class ExampleTests : FtpxFixture
{
    [Test]
    public async Task Publishing_puts_two_files_and_holds_back_the_one_that_is_newer_on_the_server()
    {
        await using var server = Script.Greets().StartsIn("www").With("www/sw/ftpx.html", "theirs", New).Start();
        Local.Write("ftpx.html", "ours", Old);
        Local.Write("NOTICE.txt", "notice\n");
        Local.Write("FTPX.ZIP", Noise.Bytes(3000));
        Local.Write("ftpx.obj", "unnamed");

        var result = Ftpx(server, "-Rsw", "-p", "ftpx.html", "-s", "NOTICE.txt", "-ib", "ftpx.zip", "-V");

        Assert.That(Lines(result), Is.EqualTo(new[]
        {
            "NOTICE.txt >> /www/sw/NOTICE.txt",
            "ftpx.html !< /www/sw/ftpx.html",
            "FTPX.ZIP >> /www/sw/ftpx.zip",
            "        2 file(s) put",
            "        0 error(s)",
        }));
        Assert.That(server.Files.Snapshot("www/sw").Keys, Is.EqualTo(new[] { "NOTICE.txt", "ftpx.html", "ftpx.zip" }));
        Assert.That(server.Files.Read("www/sw/ftpx.zip"), Is.EqualTo(Noise.Bytes(3000)));
        Assert.That((Local.ReadText("ftpx.html"), result.Error), Is.EqualTo(("ours", "")));
    }

    [Test]
    public async Task A_list_does_what_its_command_line_does([Values] bool usesList)
    {
        await using var server = Script.Greets().With("foo/b", "small", Old).Start();
        Local.Write("d/foo/B", "capital", Old);
        string[] words = [.. Login(server), "-Ld", "-st", @"foo\B", @"foo\b", "-V"];
        string[] list = ["# first", .. words[..5], "# -g", "", @"foo\B foo\b", "-V", "#end"];
        Local.Write("myfile", string.Join("\r\n", list));

        Assert.That(Lines(usesList ? Ftpx("@myfile") : Ftpx(words)), Is.EqualTo(new[]
        {
            "d/foo/B >> /foo/B",
            "d/foo/b << /foo/b",
            "        1 file(s) put",
            "        1 file(s) got",
            "        0 error(s)",
        }));
        Assert.That((server.Files.ReadText("foo/B"), Local.ReadText("d/foo/b")), Is.EqualTo(("capital", "small")));
    }

    [TestCase(@"foo.bak\B", @"d:\foo", ".", "foo.bak/B")]
    [TestCase(@"d:foo.bak\b", @"d:\foo", @"d:\foo", "foo.bak/b")]
    [TestCase(@"c:foo\B", @"d:\", "C:.", "foo/B")]
    [TestCase(@"D:foo\b", @"d:\", @"d:\", "foo/b")]
    [TestCase("f", "C:MYDIR", "C:MYDIR", "f")]
    public void On_Windows_each_drive_has_its_own_folder(string name, string given, string start, string remote)
    {
        var path = TypedPath.Parse(name, hasDrives: true);

        Assert.That((path.StartAmong([given], 'C'), string.Join('/', path.Steps)), Is.EqualTo((start, remote)));
    }

    [Test]
    public async Task Elsewhere_a_drive_letter_is_part_of_the_name()
    {
        await using var server = Script.Greets().Start();
        Local.Write("d:foo", "x");

        Assert.That(Lines(Ftpx(server, "d:foo")), Is.EqualTo(new[] { "d:foo >> /d:foo" }));
    }

    [Test]
    public async Task Names_that_look_like_options_and_lists_can_move()
    {
        await using var server = Script.Greets().With("@abc", "at").Start();
        Local.Write("-abc", "dash");

        Assert.That(Lines(Ftpx(server, "--abc", "-@abc")), Is.EqualTo(new[] { "-abc >> /-abc", "@abc << /@abc" }));
    }

    [Test]
    public void Without_a_host_files_are_listed_and_renamed()
    {
        Local.Write("My Cat.JPG", "cat");
        Local.Write("dog.jpg", "dog");
        Local.Write("README", "other");

        Assert.That(Lines(Ftpx("*.jpg")), Is.EqualTo(new[] { "dog.jpg", "My Cat.JPG" }));
        Assert.That(Lines(Ftpx("-r", "*.jpg")), Is.EqualTo(new[] { "My Cat.JPG -> my cat.jpg", "dog.jpg" }));
        Assert.That(Local.Snapshot().Keys, Is.EqualTo(new[] { "README", "dog.jpg", "my cat.jpg" }));
    }

    [Test]
    public void Help_comes_short_and_long()
    {
        Assert.That(Ftpx("-?").Check().Out, Does.StartWith("usage: ftpx").And.Not.Contain("binary"));
        Assert.That(Ftpx("-h").Check().Out, Does.Contain("binary").And.EqualTo(Ftpx("--help").Out));
        Assert.That(Ftpx("--version").Check().Out, Does.Match(@"^ftpx \d+\.\d+\.\d+$"));
        AssertFails(Ftpx(), 2, "usage: ftpx");
    }

    [Test]
    public void The_sample_makefile_keeps_a_site_in_step()
    {
        using var server = RealServer.Start(ServerKind.ProFtpd);
        server.Root.Write("htdocs/style.css", "b {}\n", Old);
        Local.Write("index.html", "<p>\n", Old);
        Local.Write("images/logo.png", Noise.Bytes(500), Old);
        string[] Make(string target) => Lines(AsUser(Run.Program(
                "make", "-s", "-f", Repository.PathOf("samples/ftpx/Makefile"), $"FTPX={Repository.Dist("ftpx")}",
                $"HOST={server.Host}:{server.Port}", $"LOGIN={server.User}", "REMOTE=htdocs", target))
            .Env("MAKEFLAGS", null).Env("FTP_PASSWORD", server.Password).Wait());
        IEnumerable<string> Marks(string target) => Make(target).Where(line => line[0] != ' ').Select(
            line => line.Split(' ')[1]);

        Assert.That(Marks("status"), Is.EqualTo(new[] { ">!", ">!", "!<" }));
        Assert.That(Marks("publish"), Is.EqualTo(new[] { ">>", ">>" }));
        Assert.That(Marks("fetch"), Is.EqualTo(new[] { "<<" }));
        Assert.That(Make("sync"), Is.Empty);
        Assert.That(server.Root.Snapshot("htdocs"), Is.EqualTo(Local.Snapshot()));
    }
}
