using Ftp.Server.Commands;

namespace Ftp.Server.Tests;

public sealed class RequestTests : IDisposable
{
    private static readonly DateTimeOffset Past = new(2020, 1, 2, 3, 4, 5, TimeSpan.Zero);

    private readonly Scratch root = new();
    private readonly Ftpd server;
    private readonly Caller guest;

    public RequestTests()
    {
        root.Write("a.txt", "abc", Past);
        root.Write("b.txt", "1\n2\n", Past.AddDays(1));
        root.Write("docs/.hidden", "", Past);
        root.MakeLink("docs/link", "../a.txt");
        server = Ftpd.Share(root, "--write", "-T", "1000");
        guest = server.Guest();
    }

    public void Dispose()
    {
        guest.Dispose();
        server.Dispose();
        root.Dispose();
    }

    [Test]
    public void Before_the_login_only_what_leads_to_it_is_served()
    {
        var open = "HOST USER PASS ACCT QUIT AUTH PBSZ PROT NOOP SYST FEAT OPTS HELP".Split(' ');
        using var stranger = server.Call();
        foreach (var verb in CommandTable.Requests.Where(row => row.Handle is not null).SelectMany(row => row.Verbs)
            .Except(open))
        {
            stranger.Expect($"{verb} a.txt", "530");
        }
    }

    [TestCase("noop", "200")]
    [TestCase("", "500")]
    [TestCase("NO\0OP", "501")]
    [TestCase("NOOP\rDELE a.txt", "501")]
    [TestCase("ACCT x", "202")]
    [TestCase("ALLO 10", "202")]
    [TestCase("HOST localhost", "503")]
    [TestCase("REIN", "502")]
    [TestCase("SYST", "215 UNIX Type: L8")]
    [TestCase("TYPE L 8", "200")]
    [TestCase("TYPE E", "504")]
    [TestCase("MODE S", "200")]
    [TestCase("MODE B", "504")]
    [TestCase("STRU R", "504")]
    [TestCase("RETR", "501 Syntax: RETR path")]
    [TestCase("RNTO x", "503")]
    [TestCase("HELP retr", "214 RETR path")]
    [TestCase("OPTS UTF8 ON", "200")]
    [TestCase("SIZE a.txt", "213 3")]
    [TestCase("SIZE docs", "550")]
    [TestCase("CWD a.txt", "550")]
    [TestCase("MDTM a.txt", "213 20200102030405")]
    [TestCase("MFMT yesterday a.txt", "501")]
    [TestCase("HASH a.txt", "213 SHA-256 0-3 ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad a.txt")]
    [TestCase("STAT", "211-")]
    [TestCase("SITE HELP", "214-")]
    [TestCase("SITE IDLE 1000", "200 The idle limit is 1000")]
    [TestCase("SITE IDLE 1001", "501")]
    [TestCase("SITE CHMOD 4755 a.txt", "501")]
    [TestCase("SITE EXEC ls", "500")]
    public void A_request_gets_its_reply(string request, string reply) => guest.Expect(request, reply);

    [Test]
    public void Folders_are_made_entered_renamed_and_removed([Values("", "X")] string old)
    {
        guest.Expect($"{old}MKD a \"b\"", "257 \"/a \"\"b\"\"\"").Expect($"{old}CWD a \"b\"", "250");
        guest.Expect($"{old}PWD", "257 \"/a \"\"b\"\"\"").Expect(old == "" ? "CDUP" : "XCUP", "250");
        guest.Expect("RNFR a \"b\"", "350").Expect("RNTO c", "250").Expect($"{old}RMD docs", "550");
        Assert.That(root.Exists("c"));
        guest.Expect($"{old}RMD c", "250").Expect("DELE a.txt", "250");
        Assert.That(guest.FetchLines("NLST"), Is.EqualTo(["b.txt", "docs"]));
    }

    [Test]
    public void A_rename_holds_for_one_command() =>
        guest.Expect("RNFR a.txt", "350").Expect("NOOP", "200").Expect("RNTO c", "503");

    [Test]
    public void Times_and_permissions_are_set()
    {
        guest.Expect("MFMT 20200102030405 b.txt", "213 Modify=20200102030405; b.txt");
        guest.Expect("SITE CHMOD 640 b.txt", "200").Expect("SITE UMASK 077", "200").Put("STOR c", "");
        Assert.That(root.Modified("b.txt"), Is.EqualTo(Past));
        Assert.That(Run.Program("stat", "-c", "%a", "b.txt", "c").In(root).Wait().Out, Is.EqualTo("640\n600\n"));
    }

    [Test]
    public void SIZE_in_ASCII_counts_line_ends_up_to_a_limit()
    {
        root.Write("most", new string('x', 10_240));
        root.Write("more", new string('x', 10_241));
        guest.Expect("TYPE A", "200").Expect("SIZE b.txt", "213 6");
        guest.Expect("SIZE most", "213 10240").Expect("SIZE more", "550");
    }

    [Test]
    public void The_algorithm_of_HASH_is_the_clients_choice() => guest
        .Expect("OPTS HASH sha-1", "200 SHA-1").Expect("OPTS HASH CRC32", "501")
        .Expect("HASH a.txt", "213 SHA-1 0-3 a9993e364706816aba3e25717850c26c9cd0d89d");

    [TestCase("NLST docs", "docs/.hidden docs/link")]
    [TestCase("NLST -a docs", ". .. .hidden link")]
    [TestCase("NLST -F", "a.txt b.txt docs/")]
    [TestCase("NLST -t *.txt", "b.txt a.txt")]
    [TestCase("NLST -R", ".: a.txt b.txt docs  ./docs: .hidden link")]
    [TestCase("NLST ?.txt", "a.txt b.txt")]
    [TestCase("NLST [b-c]*", "b.txt")]
    [TestCase("NLST {b,a,none}.txt", "b.txt a.txt")]
    [TestCase("NLST */*", "docs/link")]
    [TestCase("NLST ~/a*", "/a.txt")]
    public void Names_are_listed(string command, string names) =>
        Assert.That(string.Join(' ', guest.FetchLines(command)), Is.EqualTo(names));

    [Test]
    public void LIST_and_STAT_write_as_ls_does()
    {
        const string Line = "-rw-r--r--   1 ftp      ftp               3 Jan  2  2020 a.txt";
        Assert.That(guest.FetchLines("LIST a.txt"), Is.EqualTo([Line]));
        Assert.That(guest.FetchLines("LIST -lA docs")[1], Does.Match(@"^lrwx.* \d\d:\d\d link -> \.\./a\.txt$"));
        Assert.That(guest.Say("STAT /").Split('\n'), Does.Contain($" {Line}"));
        guest.ExpectRefusal("LIST missing", "550").ExpectRefusal("NLST *.none", "550");
    }

    [Test]
    public void MLSD_and_MLST_give_the_chosen_facts()
    {
        guest.Expect("OPTS MLST Type;size;modify;bogus;", "200 MLST OPTS type;size;modify;");
        Assert.That(guest.FetchLines("MLSD")[0], Is.EqualTo("type=file;size=3;modify=20200102030405; a.txt"));
        Assert.That(guest.Say("MLST docs/link"), Does.Contain("\n type=file;size=3;modify=20200102030405; /docs/link"));
    }

    [Test]
    public void Only_a_listing_takes_a_pattern()
    {
        var before = root.Snapshot();
        foreach (var verb in "CWD XCWD RMD MLST".Split(' '))
            guest.Expect($"{verb} doc[s]", "550");
        foreach (var verb in (string[])["SIZE", "MDTM", "HASH", "DELE", "RNFR", "SITE MD5", "SITE CHMOD 600"])
            guest.Expect($"{verb} [a].txt", "550");
        guest.Expect("MFMT 20210102030405 [a].txt", "550").Expect("MKD doc[s]/new", "550");
        guest.Expect("RNFR a.txt", "350").Expect("RNTO doc[s]/new", "550");
        foreach (var request in (string[])["RETR a*", "MLSD doc[s]", "STOR doc[s]/f", "APPE doc[s]/f", "STOU doc[s]/f"])
            guest.ExpectRefusal(request, "550");
        Assert.That(root.Snapshot(), Is.EqualTo(before));
    }

    [TestCase("doc[s]")]
    [TestCase("{docs,x}")]
    public void A_folder_of_the_very_name_wins_in_a_listing(string folder)
    {
        root.Write($"{folder}/own", "");
        Assert.That(guest.FetchLines($"NLST {folder}"), Is.EqualTo([$"{folder}/own"]));
        Assert.That(guest.FetchLines($"NLST {folder}/*"), Is.EqualTo([$"{folder}/own"]));
    }

    [Test]
    public void A_costly_pattern_is_refused()
    {
        for (var i = 0; i < 20; i++)
            root.MakeFolder($"d{i}");
        guest.ExpectRefusal($"NLST {string.Concat(Enumerable.Repeat("*/../", 10))}*", "550 The pattern takes too much");
        guest.ExpectRefusal($"NLST {string.Concat(Enumerable.Repeat("{a,b}", 30))}", "550 The braces");
        guest.ExpectRefusal($"NLST {new string('{', 4000)}a,b{new string('}', 4000)}", "550");
    }

    [TestCase("caf\u00C3\u00A9", Description = "UTF-8")]
    [TestCase("caf\u00E9", Description = "Latin-1")]
    [TestCase(" spaces ")]
    [TestCase("-rf")]
    [TestCase("~")]
    public void Any_name_comes_back_as_it_was_stored(string name)
    {
        guest.Expect("CWD docs", "250").Put($"STOR ./{name}", "text");
        Assert.That(guest.FetchLines("NLST"), Does.Contain(name));
        Assert.That(guest.Fetch($"RETR {name}"), Is.EqualTo("text"));
    }

    [Test]
    public void A_line_break_in_a_name_cannot_forge_a_line()
    {
        root.Write("docs/x\r\n213 End", "");
        Assert.That(guest.Say("STAT docs"), Does.EndWith("x??213 End\n213 End"));
        Assert.That(guest.FetchLines("MLSD docs"), Has.Length.EqualTo(3));
    }
}
