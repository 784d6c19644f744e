namespace Ftp.EndToEnd.Shell;

/// <summary>The commands and flags whose effect does not depend on the server.</summary>
public class CommandTests : ShellTest
{
    [TestCase("chmod 640 \"a b\"", "SITE CHMOD 640 a b")]
    [TestCase("site recfm=fb  lrecl=80", "SITE recfm=fb lrecl=80")]
    [TestCase("quote \"MKD a  b\"", "MKD a  b")]
    [TestCase("umask 027", "SITE UMASK 027")]
    [TestCase("idle", "SITE IDLE")]
    [TestCase("account books", "ACCT books")]
    [TestCase("tenex", "TYPE L 8")]
    [TestCase("type ebcdic", "TYPE E")]
    [TestCase("remopts mlst size", "OPTS mlst size")]
    [TestCase("remotehelp RETR", "HELP RETR")]
    [TestCase("remotestatus pub", "STAT pub")]
    [TestCase("ls \"-rt pub\"", "LIST -rt pub")]
    [TestCase("mlsd pub", "MLSD pub")]
    [TestCase("mlst a.txt", "MLST a.txt")]
    [TestCase("disconnect; ftp 127.0.0.1 $PORT; user again p books", "USER again")]
    public async Task A_command_reaches_the_server_as(string command, string sent)
    {
        var server = Serve();

        await RunAsync(server, command.Replace("$PORT", $"{server.Port}"));

        Assert.That(server.Commands, Does.Contain(sent));
    }

    [Test]
    public async Task Each_toggle_obeys_on_and_off_and_answers_with_one_line()
    {
        var toggles = ("bell case cr debug edit epsv epsv4 epsv6 glob hash passive preserve progress prompt qc runique "
            + "sendport sunique tick trace verbose").Split(' ');
        var script = string.Concat(toggles.Select(name => Lines($"{name} on; {name} on; {name} off; {name} off")));

        var result = await Ftp.With().Input(script).WaitAsync();

        const string Answers = @"(.* on\b.*\n){2}(.* off\b.*\n){2}";
        Assert.That(result.Check().Out, Does.Match($@"\A({Answers}){{{toggles.Length}}}\z"));
    }

    [TestCase("prompt # no questions", "Interactive mode off.")]
    [TestCase("prompt noprompt", "Interactive mode off.")]
    [TestCase("prompt n", "Interactive mode off.")]
    [TestCase("passive; passive; passive", "Passive mode on.; Passive mode off.; Passive mode on.")]
    [TestCase("passive # for the firewall", "Passive mode on.")]
    [TestCase("proxy sunique; proxy nmap; proxy lcd", "Store unique on.; Nmap off.; ?Invalid proxy command.")]
    [TestCase("ipv4; ipany", "Selecting addresses: IPv4; Selecting addresses: any")]
    [TestCase("get a; re; hunter2", "Not connected.; ?Ambiguous command.; ?Invalid command.")]
    [TestCase("form non-print; struct f; mode; mode block",
        "Using stream mode to transfer files.; The only mode is stream.")]
    [TestCase("xferbuf 64k; rate put 2k 10; rate",
        "Get rate: no limit. Put rate: 2048 bytes/sec, increment 10.")]
    [TestCase("macdef m; !echo $0 $i; ; $ m a b; $ other", "m a; m b; 'other' macro not found.")]
    [TestCase("!echo $((6 * 7)); exit 0; !echo late", "42")]
    public async Task With_no_connection_a_script_prints(string script, string lines) =>
        Assert.That((await Ftp.With().Input(Lines(script)).WaitAsync()).Out, Is.EqualTo(Lines(lines)));

    [Test]
    public async Task The_local_folder_follows_lcd()
    {
        var inner = Local.MakeFolder("inner");

        var result = await RunAsync(Serve(), "lcd in*; get a.txt; lpwd; lls; lcd; get b.txt; lcd absent");

        Assert.That(result.Out, Is.EqualTo(Lines(
            $"Local directory now {inner}; Local directory is {inner}; a.txt; Local directory now {Ftp.Home.Path}")));
        Assert.That(result.Error, Is.EqualTo("ftp: absent: No such file or directory\n"));
        Assert.That(Ftp.Home.ReadText("b.txt"), Is.EqualTo(Beta));
    }

    [Test]
    public async Task Names_are_changed_on_the_way_unless_both_are_given()
    {
        var server = Serve(Script.Greets().With("LOUD.TXT", Mine));

        (await RunAsync(server, "case; mget LOUD*; ntrans a A; nmap $1.$2 $1-old.$2; get a.txt; get b.txt a; "
            + "put loud.txt; nmap; ntrans; put a")).Check();

        Assert.That(LocalNames, Is.EqualTo("A-old.txt a loud.txt"));
        Assert.That(server.Files.Snapshot().Keys, Is.SupersetOf(["loud-old.txt", "a"]));
    }

    [Test]
    public async Task A_dash_and_a_bar_stand_for_streams()
    {
        var server = Serve();

        var result = await RunAsync(server, "get c.bin -; get a.txt \"|tr a-z A-Z >loud\"; put \"|cat loud\" up; "
            + "put - rest; these; lines");

        Assert.That(result.Check().OutBytes, Is.EqualTo(Binary));
        Assert.That(server.Files.ReadText("up"), Is.EqualTo("ALPHA\n"));
        Assert.That(server.Files.ReadText("rest"), Does.StartWith("these\nlines\n"));
    }

    [Test]
    public async Task With_g_wildcards_and_tildes_are_plain_characters()
    {
        var server = Serve(Script.Greets().With("*.txt", Mine).With("~/x", Mine));

        IsSilent(await RunAsync(server, "mget *.txt; get ~/x", "-g"));

        Assert.That(LocalNames, Is.EqualTo("*.txt x"));
    }

    [Test]
    public async Task Hash_prints_a_mark_for_each_block() => Assert.That(
        (await RunAsync(Serve(), "hash 10000; get c.bin")).Out,
        Is.EqualTo("Hash mark printing on (10000 bytes/hash mark).\n#######\n"));

    [Test]
    public async Task Debugging_never_shows_the_password()
    {
        var server = Serve(Script.Greets().On("PASS", Act.LogIn()));

        var result = await Connecting(server, "-ndt").Input(Lines("user u hunter2; quote pass hunter2")).WaitAsync();

        Assert.That(result.Out + result.Error, Does.Contain("---> PASS XXXX").And.Not.Contains("hunter2"));
    }

    [Test]
    public async Task With_c_the_server_is_asked_nothing_about_itself()
    {
        var server = Serve();

        IsSilent(await RunAsync(server, "get a.txt", "-c"));

        Assert.That(server.Verbs, Has.None.AnyOf("AUTH", "SYST", "FEAT", "OPTS"));
    }

    [Test]
    public async Task Under_the_name_pftp_passive_mode_is_already_chosen() => Assert.That(
        (await Run.Program(Local.MakeLink("pftp", Repository.Dist("ftp"))).Env("HOME", Ftp.Home.Path)
            .Input("passive\n").WaitAsync()).Out,
        Is.EqualTo("Passive mode off.\n"));

    [Test]
    public async Task A_prompt_is_shown_on_a_pipe_when_it_is_asked_for() => Assert.That(
        (await Ftp.With("--prompt=go> ").Input(Lines("ipv6; bye")).WaitAsync()).Out,
        Is.EqualTo("go> Selecting addresses: IPv6\ngo> "));

    [Test]
    public async Task Macros_call_each_other_to_a_fixed_depth_and_end_with_the_connection()
    {
        var result = await RunAsync(Serve(), "macdef inner; get $1; ; macdef outer; $inner $i; ; $ outer a.txt b.txt; "
            + "macdef twice; $twice; $twice; ; $twice; close; $ inner c.bin");

        Assert.That(LocalNames, Is.EqualTo("a.txt b.txt"));
        Assert.That(result.Error, Is.EqualTo("ftp: macros and sourced files are nested more than 64 deep\n"));
        Assert.That(result.Out, Is.EqualTo("'inner' macro not found.\n"));
    }
}
