using System.Net;
using System.Net.Sockets;

namespace Ftp.EndToEnd.Quirks;

public sealed class DataConnectionTests : OddServerTests
{
    [Test]
    public Task Nothing_need_be_wrong() => ErrandsSucceedAsync(Script.Greets());

    [TestCase("227 Passive 127,0,0,1,{0},{1}")]
    [TestCase("227 =127,0,0,1,{0},{1}")]
    [TestCase("227 Passive (127, 0, 0, 1, {0}, {1}).")]
    [TestCase("227 Passive (0,0,0,0,{0},{1})")]
    public Task A_passive_address_may_be_spelt_in_any_way(string form) => ErrandsSucceedAsync(
        Script.Greets().Without("EPSV").On("PASV", talk => talk.SayAsync(Spell(form, talk.Listen()))));

    [Test]
    public async Task A_port_that_EPSV_names_may_be_closed()
    {
        using var deaf = new ReservedPort();
        await ErrandsSucceedAsync(Script.Greets().On("EPSV", $"229 Passive (|||{deaf.Port}|)"));
    }

    [TestCase("EPSV|PASV")]
    [TestCase("EPSV|PASV|LPSV")]
    [TestCase("EPSV|PASV|LPSV|EPRT")]
    [TestCase("EPSV|PASV|LPSV|EPRT|PORT")]
    public Task The_next_method_is_used_when_one_is_refused(string verbs) =>
        ErrandsSucceedAsync(Script.Greets().On(verbs, "502 Not here"));

    [Test]
    public async Task Another_host_that_PASV_names_is_never_called()
    {
        List<TcpListener> traps = [];
        try
        {
            await GetSucceedsAsync(Script.Greets().Without("EPSV").On("PASV", talk =>
            {
                var port = talk.Listen();
                traps.Add(new TcpListener(IPAddress.Parse("127.0.0.2"), port));
                traps[^1].Start();
                return talk.SayAsync(Spell("227 Passive (127,0,0,2,{0},{1})", port));
            }));

            Assert.That(traps.Select(trap => trap.Pending()), Is.Not.Empty.And.All.False);
        }
        finally
        {
            traps.ForEach(trap => trap.Dispose());
        }
    }

    [Test]
    public Task The_closing_reply_may_overtake_the_data() => GetSucceedsAsync(Script.Greets().On("RETR", async talk =>
    {
        await talk.TransferUpToAsync(500);
        await talk.SayAsync("226 As good as done");
        await talk.PauseAsync(400);
        await talk.Data.WriteAsync(Large.AsMemory(500));
    }));

    [Test]
    public Task The_opening_reply_may_be_missing() => ErrandsSucceedAsync(Script.Greets().InsteadOf(150, null));

    [Test]
    public Task A_transfer_may_open_with_125_and_close_with_250() =>
        ErrandsSucceedAsync(Script.Greets().InsteadOf(150, "125 Going").InsteadOf(226, "250 Gone"));

    [Test]
    public Task The_opening_reply_may_wait_for_the_connection() =>
        GetSucceedsAsync(Script.Greets().On("RETR", async talk =>
    {
        await talk.OpenDataAsync();
        await talk.PauseAsync(100);
        await talk.SayAsync("150 Now");
        await talk.Data.WriteAsync(Large);
        talk.CloseData();
        await talk.SayAsync("226 Done");
    }));

    [TestCase("426 Broken", "Broken")]
    [TestCase("451 Disk trouble", "Disk trouble")]
    [TestCase("226 All is well", "of 300000 bytes")]
    public async Task A_download_that_is_always_cut_fails(string reply, string cause) => Assert.That(
        await GetFailsAndHarmsNothingAsync(Script.Greets().On("RETR", Act.CutAt(120_000, reply))), Does.Contain(cause));

    [Test]
    public async Task A_download_that_always_stalls_fails() => Assert.That(
        await GetFailsAndHarmsNothingAsync(Script.Greets().On("RETR", Act.StallAt(120_000)), "-q", "1"),
        Does.Contain("stalled"));

    [Test]
    public async Task A_whole_download_that_the_server_disowns_fails() => Assert.That(
        await GetFailsAndHarmsNothingAsync(Script.Greets().On("RETR", Act.EndWith("550 Bad sector"))),
        Does.Contain("Bad sector"));

    [TestCase("552 No room")]
    [TestCase("452 No room")]
    public async Task An_upload_that_is_refused_at_its_end_fails(string reply)
    {
        await using var server = Script.Greets().On("STOR", Act.EndWith(reply)).Start();
        Ftp.Local.Write("mine", Large);

        var result = await RunAsync(server, "put mine");

        Assert.That((result.Status, result.Out), Is.EqualTo((1, "No room\n")));
    }

    [Test]
    public async Task A_dropped_download_is_resumed()
    {
        await using var server = Script.Greets().With("large", Large).Once("RETR", Act.DropAt(120_000)).Start();

        (await RunAsync(server, "get large")).Check();

        Assert.That(Ftp.Local.Read("large"), Is.EqualTo(Large));
        Assert.That(server.Verbs, Does.Contain("REST"));
    }

    [TestCase("502 Never heard of it")]
    [TestCase("350 Noted, and ignored")]
    public Task A_dropped_download_starts_over_where_it_cannot_be_resumed(string reply) =>
        GetSucceedsAsync(Script.Greets().Once("RETR", Act.DropAt(120_000)).On("REST", reply));

    [TestCase("/")]
    [TestCase("/a \"quoted\" home")]
    public async Task After_an_idle_timeout_the_folder_and_type_are_restored(string home)
    {
        await using var server = Script.Greets().StartsIn(home).With($"{home}/in/text", "a\nb\n")
            .With($"{home}/in/first", Small).Once("RETR", Act.ProceedThenHangUp("421 Too quiet")).Start();

        (await RunAsync(server, "cd in\nget first\nascii\ncr\nget text\nput text copy")).Check();

        Assert.That(Ftp.Local.ReadText("text"), Is.EqualTo("a\r\nb\r\n"));
        Assert.That(server.Files.Exists($"{home}/in/copy"));
        Assert.That(server.Connections, Is.EqualTo(2));
    }

    [Test]
    public async Task A_line_end_may_be_split_between_packets()
    {
        await using var server = Script.Greets().On("RETR", Act.Send("a\r", "\nb\r", "c\r\n\r", "\n", "d\r")).Start();

        (await RunAsync(server, "ascii\nget text")).Check();

        Assert.That(Ftp.Local.ReadText("text"), Is.EqualTo("a\nb\rc\n\nd\r"));
    }

    private static string Spell(string form, int port) => string.Format(form, port >> 8, port & 255);
}
