namespace Ftp.EndToEnd.Faults;

public sealed class OneDeliveryTests : UnattendedTests
{
    [TestCase("taken")]
    [TestCase("emptied")]
    [TestCase("stored under another name")]
    public async Task An_inbox_gets_a_file_once(string fate)
    {
        var script = Script.Greets().On("STOR", async talk =>
        {
            await talk.TransferUpToAsync(int.MaxValue);
            if (fate == "taken")
                talk.Files.Delete("order");
            else
                talk.Files.Write("order", fate == "emptied" ? "" : "older", Past);
            talk.CloseData();
            await talk.SayAsync("226 Done");
        });
        await using var server = (fate == "taken" ? script : script.With("order", "older", Past)).Start();
        Local.Write("order", "a new order");

        await SucceedsAsync(server, "put order");

        Assert.That(Sent(server, "STOR").Count(), Is.EqualTo(1));
    }

    [Test]
    public async Task An_upload_that_may_have_been_handed_on_is_not_sent_again()
    {
        await using var server = Script.Greets().Once("STOR", async talk =>
        {
            await talk.TransferUpToAsync(int.MaxValue);
            talk.Files.Delete("order");
            await talk.HangUpAsync();
        }).Start();
        Local.Write("order", "a new order");

        Assert.That(await EndsWithAsync(3, server, "put order"), Does.Contain("may have handed it on"));
        Assert.That(Sent(server, "STOR").Count(), Is.EqualTo(1));
    }

    [TestCase("RNFR")]
    [TestCase("STOR a.ftp-part|STOR b.ftp-part")]
    public async Task A_mirror_replaces_in_place_where_it_must_and_says_so_once(string forbidden)
    {
        await using var server = Script.Greets().With("a", "old a").With("b", "old b").On(forbidden, "550 Denied")
            .Start();
        Local.Write(Named("a", "b"));

        var said = await SucceedsAsync(server, "mirror -R . .");

        AssertSame(server.Files.Snapshot(), Named("a", "b"));
        Assert.That(said.Split('\n'), Has.One.Contains("written in place"));
    }
}
