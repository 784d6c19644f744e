using System.Text;

namespace Ftp.EndToEnd.Shell;

/// <summary>Scripts, lists and .netrc files as editors, word processors and Windows leave them.</summary>
[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class ScriptTextTests : IDisposable
{
    private static readonly Encoding Windows = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private readonly FtpProgram program = new();

    public void Dispose() => program.Dispose();

    [TestCase("cd \"\\in\\today\"", @"CWD \in\today")]
    [TestCase("macdef m\ncd \"\\in\\$1\"\n\n$m", @"CWD \in$1")]
    [TestCase("get “a b” x", "RETR a b")]
    [TestCase("get 'a b' x", "RETR a b")]
    [TestCase("get ‘a b’ x", "RETR a b")]
    [TestCase("cd 'SYS1.PARMLIB'", "CWD 'SYS1.PARMLIB'")]
    [TestCase("\u00A0\u00A0get\u00A0a\u00A0", "RETR a")]
    [TestCase("ls –l", "LIST -l")]
    [TestCase("literal SITE HELP", "SITE HELP")]
    [TestCase("delete a # b", "DELE a")]
    [TestCase("quote SITE X # why", "SITE X")]
    [TestCase("delete \"#\"", "DELE #")]
    [TestCase("delete #a", "DELE #a")]
    [TestCase("quote PASS #", "PASS #")]
    [TestCase("user u #", "PASS #")]
    [TestCase("nmap $1\n$1.up\nput mine", "STOR mine.up")]
    public async Task A_line_sends_what_its_author_meant(string script, string command)
    {
        await using var server = Files().Start();
        program.Local.Write("mine", "x");

        Ftp(server, Encoding.UTF8.GetBytes($"user u p\n{script}\n"));

        Assert.That(server.Commands, Does.Contain(command));
    }

    [Test]
    public async Task A_comment_is_no_local_name_and_a_long_dash_starts_an_option()
    {
        await using var server = Files().Start();

        Ftp(server, Windows.GetBytes("user u p\nget a # daily\nget “a b”\nmirror –dry-run . copy\n")).Check();

        Assert.That(program.Local.Snapshot().Keys, Is.EqualTo(["a", "a b"]));
    }

    [TestCase("get 'a'", "single quotes")]
    [TestCase("get ‘a’", "curly single quotes")]
    [TestCase("get a\u00A0x", "no-break space")]
    [TestCase("get “a", "curly quotes")]
    [TestCase("get –z a", "long dash")]
    [TestCase("get a\0b", "NUL")]
    public async Task What_cannot_be_settled_fails_and_names_the_cause(string line, string cause)
    {
        await using var server = Files().Start();

        var result = Ftp(server, Encoding.UTF8.GetBytes($"user u p\n{line}\n"));

        Assert.That(result.Status, Is.Not.Zero);
        Assert.That(result.Out + result.Error, Does.Contain(cause));
    }

    [TestCase(false, "")]
    [TestCase(false, "\uFEFF")]
    [TestCase(true, "")]
    public async Task UTF_16_and_8_bit_text_may_be_appended_to_each_other(bool startsWide, string mark)
    {
        await using var server = Files().Start();
        var (one, other) = startsWide ? (Encoding.Unicode, Encoding.UTF8) : (Encoding.UTF8, Encoding.Unicode);

        Ftp(server, [.. one.GetBytes("user u p\r\n"), .. other.GetBytes($"{mark}get a\r\nget a b\r\n")]).Check();

        Assert.That(program.Local.Snapshot().Keys, Is.EqualTo(["a", "b"]));
    }

    // The server reads Latin-1, so it shows each byte as one character.
    [Test]
    public async Task Text_that_is_not_UTF_8_stays_bytes_unless_the_server_announces_UTF8(
        [Values] bool announces, [Values("user", "next line", "quote", "netrc", "file")] string source)
    {
        var script = Files().Speaks(Encoding.Latin1).On("PASS", Act.LogIn());
        await using var server = (announces ? script : script.Without("UTF8")).Start();
        var text = source == "file" ? "é\n" : "default login u password é\n";
        var secret = program.Home.Write(".netrc", Windows.GetBytes(text));
        Run.Program("chmod", "600", secret).Wait().Check();
        program.Local.Write("list", Windows.GetBytes("thé\n"));
        var (login, flags) = source switch
        {
            "user" => ("user u é", "-n"),
            "next line" => ("user u\né", "-n"),
            "quote" => ("quote USER u\nquote PASS é", "-n"),
            "netrc" => ("", "-i"),
            _ => ("user u", $"-n --password-file {secret}"),
        };

        program.With([.. flags.Split(' '), server.Host, $"{server.Port}"])
            .Input(Windows.GetBytes($"{login}\ndelete café\nfget list\n")).Wait();

        var letter = announces ? "Ã©" : "é";
        Assert.That(server.Commands, Is.SupersetOf([$"PASS {letter}", $"DELE caf{letter}", $"RETR th{letter}"]));
        Assert.That(server.Commands.TakeWhile(line => line != $"PASS {letter}").Last(), Is.EqualTo("USER u"));
    }

    [TestCase("\"a b\"\n")]
    [TestCase("“a b”\u00A0\r\n")]
    [TestCase("'a b'\r\r")]
    public async Task A_name_in_a_list_may_be_in_quotes(string list)
    {
        await using var server = Files().Start();
        var file = program.Home.Write("list", Windows.GetBytes(list));

        Ftp(server, Encoding.UTF8.GetBytes($"user u p\nfget {file}\n")).Check();

        Assert.That(program.Local.Snapshot().Keys, Is.EqualTo(["a b"]));
    }

    [TestCase("\"a *\"\n")]
    [TestCase("– 'a?b'\n")]
    [TestCase("# mine\r-\u00A0“a b”\n")]
    public async Task So_may_a_pattern_to_exclude(string list)
    {
        await using var server = Files().Start();
        var file = program.Home.Write("list", list);

        Ftp(server, Encoding.UTF8.GetBytes($"user u p\nmirror --exclude-from {file} . .\n")).Check();

        Assert.That(program.Local.Snapshot().Keys, Is.EqualTo(["a"]));
    }

    [TestCase("--exclude '*b'")]
    [TestCase("--exclude 'a b'")]
    [TestCase("--exclude=‘a b’")]
    [TestCase("–exclude=“a b”")]
    [TestCase("--exclude \"a\u00A0b\"")]
    public async Task Any_quotes_around_the_value_of_an_option_quote(string option)
    {
        await using var server = Files().Start();

        Ftp(server, Encoding.UTF8.GetBytes($"user u p\nmirror {option} . .\n")).Check();

        Assert.That(program.Local.Snapshot().Keys, Is.EqualTo(["a"]));
    }

    [Test]
    public async Task A_listed_name_that_fails_for_a_no_break_space_says_so()
    {
        await using var server = Files().Start();
        program.Local.Write("list", "\"a\u00A0b\"\n");

        var ftp = Ftp(server, "user u p\nfget list\n"u8.ToArray());
        var ftpx = Run.Program(Repository.Dist("ftpx"), $"-H{server.Host}:{server.Port}", "-Uu", "-Pp", "@list")
            .In(program.Local).Env("HOME", program.Home.Path).Wait();

        Assert.That((ftp.Status, ftpx.Status), Is.EqualTo((1, 1)));
        Assert.That(new[] { ftp.Error, ftpx.Error }, Has.All.Contain("no-break space"));
    }

    private static Script Files() => Script.Greets().With("a", "one").With("a b", "two");

    private RunResult Ftp(ScriptedServer server, byte[] script) =>
        program.With("-in", server.Host, $"{server.Port}").Input(script).Wait();
}
