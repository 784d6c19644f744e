namespace Ftp.EndToEnd.Quirks;

public sealed class ReplyTests : OddServerTests
{
    [Test]
    public Task A_greeting_may_be_put_off() => ErrandsSucceedAsync(Script.Greets(async talk =>
    {
        await talk.SayAsync("120 Warming up");
        await talk.PauseAsync(100);
        await talk.SayAsync("220 Warm");
    }));

    [Test]
    public Task Inner_lines_may_look_like_replies() => ErrandsSucceedAsync(Script.Greets().Rewords(reply =>
        reply[..3] is "220" or "230" or "250" or "226" && !reply.Contains('\n')
            ? $"{reply[..3]}-Notice\n404 files today\n530 is only a number\n\n{reply}"
            : reply));

    [TestCase("\n")]
    [TestCase("\r\r\n")]
    public Task Lines_may_end_oddly(string end) => MgetSucceedsAsync(Script.Greets().EndsLinesWith(end));

    [TestCase(1)]
    [TestCase(7)]
    public Task Replies_may_come_in_pieces(int size) => GetSucceedsAsync(Script.Greets().Dribbles(size));

    [Test]
    public Task The_opening_may_come_together_with_the_closing() => MgetSucceedsAsync(
        Script.Greets().InsteadOf(150, null).InsteadOf(226, "150 Starting\n226 Finished"));

    [Test]
    public Task A_reply_may_be_only_its_code() => ErrandsSucceedAsync(Script.Greets().Rewords(reply =>
        reply[..3] is "211" or "213" or "227" or "229" or "257" ? reply : reply[..3]));

    [TestCase(220)]
    [TestCase(226)]
    [TestCase(230)]
    [TestCase(250)]
    public Task A_reply_may_come_twice(int code) =>
        ErrandsSucceedAsync(Script.Greets().InsteadOf(code, $"{code} Once\n{code} Twice"));

    [Test]
    public Task A_blank_line_may_follow_each_reply() =>
        ErrandsSucceedAsync(Script.Greets().Rewords(reply => reply + "\n"));

    [Test]
    public Task A_name_alone_may_log_in() => ErrandsSucceedAsync(Script.Greets().On("USER", Act.LogIn()));

    [Test]
    public Task An_account_is_given_when_it_is_asked_for() => ErrandsSucceedAsync(
        Script.Greets().On("PASS", "332 Which account?").On("ACCT sales", Act.LogIn()), login: "u p sales");

    [Test]
    public Task Every_extension_may_be_missing() =>
        ErrandsSucceedAsync(Primitive(Script.Greets()).Without("SYST", "EPSV", "EPRT"));

    [Test]
    public Task Features_may_be_offered_and_then_refused() =>
        MgetSucceedsAsync(Script.Greets().On("MLSD|MLST|EPSV|SIZE|MDTM|OPTS", "500 What?"));

    [TestCase("213 5", "213 soon")]
    [TestCase("213 many", "213 00000000000000")]
    [TestCase("213 -1", "213 191200913122640")]
    public Task A_size_or_time_may_be_nonsense(string size, string time) =>
        GetSucceedsAsync(Script.Greets().On("SIZE", size).On("MDTM", time));

    [TestCase("AUTH")]
    [TestCase("FEAT")]
    [TestCase("SYST")]
    [TestCase("OPTS")]
    [TestCase("AUTH|FEAT")]
    public Task A_probe_may_cost_the_connection(string verbs) =>
        ErrandsSucceedAsync(Script.Greets().On(verbs, Act.HangUp()));

    [Test]
    public Task Commands_sent_together_may_be_lost_in_an_mget() =>
        MgetSucceedsAsync(Script.Greets().ReadsFirstLineOnly(), count: 12);

    [Test]
    public Task Commands_sent_together_may_be_lost_in_a_mirror() =>
        MirrorSucceedsAsync(Script.Greets().ReadsFirstLineOnly());

    [TestCase("421 Full")]
    [TestCase("530 One at a time")]
    public Task A_second_connection_may_be_refused(string refusal) =>
        MgetSucceedsAsync(Script.Greets().Admits(1, refusal), count: 40);

    [TestCase("220 ", "x", "64 KiB")]
    [TestCase("", "220-and there is more\r\n", "1 MiB")]
    [TestCase("", "120 nearly\r\n", "without end")]
    public async Task Talk_without_end_is_cut_off_at_a_limit(string start, string piece, string limit)
    {
        await using var server = Script.Greets(Act.Flood(start, piece)).Start();

        var result = await RunAsync(server, "get any");

        Assert.That(result.Status, Is.EqualTo(3));
        Assert.That(result.Error, Does.Contain(limit));
    }

    [Test]
    public async Task A_login_reply_without_end_is_cut_off()
    {
        await using var server = Script.Greets().On("PASS", Act.Flood("", "230-more news\r\n")).Start();

        var result = await RunAsync(server, "get any");

        Assert.That(result.Status, Is.EqualTo(3));
        Assert.That(server.Connections, Is.EqualTo(1));
    }

    [Test]
    public async Task A_server_that_never_greets_is_given_up()
    {
        await using var server = Script.Greets(Act.Stall()).Start();

        var result = await RunAsync(server, "get any", "-q", "0.5");

        Assert.That(result.Status, Is.EqualTo(3));
        Assert.That(result.Error, Does.Contain("no reply from the server"));
    }
}
