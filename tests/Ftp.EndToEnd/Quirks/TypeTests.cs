namespace Ftp.EndToEnd.Quirks;

public sealed class TypeTests : UnattendedTests
{
    [TestCase("MVS is the operating system of this server.", "", "TYPE A")]
    [TestCase("OS/400 is the remote operating system.", "", "TYPE A")]
    [TestCase("VM is the operating system of this server.", "", "TYPE A")]
    [TestCase("VMS OpenVMS V8.4", "", "TYPE A")]
    [TestCase("MVS is the operating system of this server.", "binary\n", "TYPE I")]
    [TestCase("UNIX Type: L8", "", "TYPE I")]
    public async Task A_mainframe_gets_text_until_the_script_names_a_type(string system, string before, string type)
    {
        await using var server = Script.Greets().On("SYST", $"215 {system}").Start();
        Local.Write("job", "//A JOB\n");

        await SucceedsAsync(server, before + "put job");

        Assert.That(Sent(server, "TYPE").LastOrDefault() ?? "TYPE A", Is.EqualTo(type));
    }

    [Test]
    public async Task A_type_that_was_set_by_quote_is_left_alone()
    {
        await using var server = Script.Greets().On("TYPE C 37", "200 Fine").With("a", "a").Start();

        await SucceedsAsync(server, "quote TYPE C 37\nget a");

        Assert.That(Sent(server, "TYPE", "RETR").TakeLast(2), Is.EqualTo(new[] { "TYPE C 37", "RETR a" }));
    }

    [Test]
    public async Task A_server_with_no_TYPE_still_transfers()
    {
        await using var server = Script.Greets().On("TYPE", "502 Not implemented").With("a", "text").Start();

        await SucceedsAsync(server, "get a\nput a b");

        Assert.That((Local.ReadText("a"), server.Files.ReadText("b")), Is.EqualTo(("text", "text")));
    }

    [Test]
    public async Task Patterns_work_where_LIST_is_denied_or_needs_ASCII([Values] bool isDenied)
    {
        await using var server = Script.Greets().Without("MLST", "MLSD", "STAT").With(Named("a.csv", "b.txt"))
            .On("LIST", talk => isDenied ? talk.SayAsync("550 Permission denied")
                : talk.IsBinary ? talk.SayAsync("550 Only in ASCII mode") : talk.ProceedAsync()).Start();

        await SucceedsAsync(server, "mget *.csv");

        AssertSame(Local.Snapshot(), Named("a.csv"));
    }

    [TestCase("*.csv", "A.CSV\r\n", "A.CSV")]
    [TestCase("*.*", "A.CSV\r\nplain\r\n", "A.CSV plain")]
    [TestCase("*.csv", "", "")]
    public async Task A_pattern_takes_what_the_server_itself_would_match(string pattern, string names, string taken)
    {
        await using var server = Script.Greets().With(Named("A.CSV", "plain")).On("NLST", Act.Send(names)).Start();

        await SucceedsAsync(server, $"-mget {pattern}");

        Assert.That(string.Join(' ', Local.Snapshot().Keys), Is.EqualTo(taken));
    }

    [Test]
    public async Task A_restart_point_in_ASCII_is_refused_and_harms_nothing()
    {
        await using var server = Script.Greets().With("a", "1\n2\n3\n").Start();
        Local.Write("a", "1\n2\n");

        Assert.That(await EndsWithAsync(1, server, "ascii\nrestart 4\nget a"), Does.Contain("use binary"));
        Assert.That(Local.ReadText("a"), Is.EqualTo("1\n2\n"));
    }

    [Test]
    public async Task Text_with_fewer_bytes_than_were_announced_is_cut()
    {
        await using var server = Script.Greets().With("a", "1\n2\n3\n4\n").On("RETR", Act.CutAt(3, "226 Done")).Start();

        await EndsWithAsync(1, server, "set retries 0\nascii\nget a");

        Assert.That(Local.Exists("a"), Is.False);
    }
}
