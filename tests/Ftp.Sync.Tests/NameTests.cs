namespace Ftp.Sync.Tests;

public class NameTests : FtpxFixture
{
    [TestCase("-i", "My Docs/Été 1.TXT >> /my_docs/été_1.txt")]
    [TestCase("-s", "My Docs/Été 1.TXT >> /My_Docs/Été_1.TXT")]
    [TestCase("-r", "My Docs/été 1.txt >> /my_docs/été_1.txt")]
    public async Task A_new_remote_name_follows_the_case_rule(string rule, string line)
    {
        await using var server = Script.Greets().Start();
        Local.Write("My Docs/Été 1.TXT", "x", Old);

        Assert.That(Lines(Ftpx(server, rule, @"My Docs\*"))[^1], Is.EqualTo(line));
        Assert.That(Local.Exists(line.Split(" >> ")[0]));
        Assert.That(Lines(Ftpx(server, rule, "*/*")), Is.Empty);
    }

    [Test]
    public async Task Files_that_pair_up_keep_their_names()
    {
        await using var server = Script.Greets().With("Docs/Read Me", "remote", Old).With("Docs/NEW", "new").Start();
        Local.Write("DOCS/READ_ME", "local", New);

        Assert.That(
            Lines(Ftpx(server, "docs/*")),
            Is.EqualTo(new[] { "DOCS/NEW << /Docs/NEW", "DOCS/READ_ME >> /Docs/Read Me" }));
    }

    [TestCase("*.*", "a1.c a[1].c b.h make")]
    [TestCase("?.?", "b.h")]
    [TestCase("a[1].c", "a[1].c")]
    [TestCase(".*", ".dot")]
    [TestCase("sub/../B.H", "b.h")]
    [TestCase("*.none", "")]
    public async Task Patterns_match_on_both_sides(string pattern, string names)
    {
        await using var server = Script.Greets().With("a1.c", "").With("b.h", "").With("sub/f", "").Start();
        foreach (var name in new[] { "a[1].c", "make", ".dot", "old.ftp-part" })
            Local.Write(name, "");

        var moved = Lines(Ftpx(server, pattern)).Select(line => line.Split(' ')[0]);

        Assert.That(string.Join(' ', moved), Is.EqualTo(names));
    }

    [Test]
    public async Task The_last_mention_of_a_file_decides()
    {
        await using var server = Script.Greets().Start();
        foreach (var name in new[] { "A", "B", "C" })
            Local.Write(name, "");

        Assert.That(Lines(Ftpx(server, "*", "-s", "B", "-0", "C")), Is.EqualTo(new[] { "B >> /B", "A >> /a" }));
    }

    [TestCase("B|b", "", "-r")]
    [TestCase("x y|x_y", "", "-s")]
    [TestCase("", "B|b", "-i")]
    public async Task A_conflict_is_reported_before_anything_changes(string local, string remote, string rule)
    {
        await using var server = Script.Greets().Start();
        foreach (var name in $"A|{local}".Split('|', StringSplitOptions.RemoveEmptyEntries))
            Local.Write(name, name);
        foreach (var name in remote.Split('|', StringSplitOptions.RemoveEmptyEntries))
            server.Files.Write(name, name);
        var before = Local.Snapshot();

        var result = Ftpx(server, rule, "A", "*");

        AssertFails(result, 2, "name conflict");
        Assert.That((local + remote).Split('|'), Has.All.Matches<string>(name => result.Error.Contains($"/{name} ")));
        Assert.That(Local.Snapshot(), Is.EqualTo(before));
        Assert.That(server.Verbs, Has.None.AnyOf("STOR", "RETR"));
    }

    [Test]
    public async Task Two_folders_that_lead_to_one_remote_file_conflict()
    {
        await using var server = Script.Greets().Start();
        Local.Write("work/f", "one");
        Local.Write("WORK/f", "two");

        AssertFails(Ftpx(server, "*/f"), 2, "name conflict");
        Assert.That(Lines(Ftpx(server, "-s", "*/f")), Has.Length.EqualTo(2));
    }

    [Test]
    public async Task A_server_that_may_ignore_case_keeps_its_file_of_other_letters()
    {
        await using var server = Script.Greets().On("SYST", "215 Windows_NT").With("f", "remote", New).Start();
        Local.Write("F", "local", Old);

        AssertFails(Ftpx(server, "-s", "F"), 2, "only in case");
        Assert.That(server.Verbs, Has.None.EqualTo("STOR"));
    }

    [Test]
    public async Task A_file_and_a_folder_of_one_name_are_an_error()
    {
        await using var server = Script.Greets().WithFolder("f").Start();
        Local.Write("f", "x");

        AssertFails(Ftpx(server, "*"), 6, "are not both files");
    }

    [Test]
    public async Task A_named_folder_is_passed_over_with_a_hint()
    {
        await using var server = Script.Greets().With("docs/f", "x").Start();

        Assert.That(Ftpx(server, "docs").Check().Error, Does.Contain("its files are docs/*"));
        Assert.That(Local.Snapshot(), Is.Empty);
    }

    [TestCase("../escaped")]
    [TestCase("sub/../../escaped")]
    public async Task A_path_in_a_listing_is_never_followed(string planted)
    {
        await using var server = Script.Greets().Plants(planted, [1]).With("good", "x").Start();
        Local.MakeFolder("inner/sub");

        AssertFails(Ftpx(server, "-Linner", "*", ".*", "*/*"), 1, "a name must not be a path");
        Assert.That(Local.Snapshot().Keys, Is.EqualTo(new[] { "inner/good" }));
    }

    [Test]
    public async Task Only_a_name_that_the_user_gave_leads_through_a_local_link()
    {
        await using var server = Script.Greets().With("way/f", "remote", New).With("link", "remote", New).Start();
        Local.MakeLink("way", Home.MakeFolder("outside"));
        Local.MakeLink("link", Home.Write("target", "mine", Old));

        AssertFails(Ftpx(server, "*/*", "l*"), 6, "are not both folders");
        Assert.That((Home.Exists("outside/f"), Home.ReadText("target")), Is.EqualTo((false, "mine")));
        Ftpx(server, "way/*").Check();
        Assert.That(Home.ReadText("outside/f"), Is.EqualTo("remote"));
    }

    [Test]
    public async Task A_local_link_has_the_date_of_its_file()
    {
        await using var server = Script.Greets().With("link", "remote", New).Start();
        Local.MakeLink("link", Home.Write("target", "mine", Old));

        Assert.That(Lines(Ftpx(server, "link")), Is.EqualTo(new[] { "link << /link" }));
        Assert.That((Home.ReadText("target"), Home.Modified("target")), Is.EqualTo(("remote", New)));
    }

    [Test]
    public async Task Control_characters_in_a_name_do_not_reach_the_terminal()
    {
        await using var server = Script.Greets().With("a\e[2J", "x").Start();

        Assert.That(Ftpx(server, "-VVVV", "*").Check().Out, Does.Contain("a^[[2J <<").And.Not.Contain('\e'));
    }

    [Test]
    public async Task A_remote_name_that_is_not_UTF8_is_fetched_once()
    {
        await using var server = Script.Greets().Speaks(System.Text.Encoding.Latin1).With("café", "x").Start();

        Assert.That(Lines(Ftpx(server, "*")), Is.EqualTo(new[] { @"caf%E9 << /caf\xe9" }));
        Assert.That(Lines(Ftpx(server, "*")), Is.Empty);
    }

    [TestCase(@"a\nDELE b", "holds a line end")]
    [TestCase(@"caf\351", "not UTF-8")]
    public async Task A_local_name_that_cannot_be_sent_fails_alone(string escaped, string message)
    {
        await using var server = Script.Greets().Start();
        Run.Bash("""touch good "$(printf "$1")" """, escaped).In(Local).Wait().Check();

        AssertFails(Ftpx(server, "*"), 6, message);
        Assert.That(server.Files.Snapshot().Keys, Is.EqualTo(new[] { "good" }));
    }
}
