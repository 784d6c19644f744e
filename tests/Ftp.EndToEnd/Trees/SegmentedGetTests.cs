namespace Ftp.EndToEnd.Trees;

public sealed class SegmentedGetTests : UnattendedTests
{
    private const string StateFile = "file.pget-state.ftp-part";

    private static readonly byte[] Huge = Noise.Bytes(2_000_001, 3), Changed = Noise.Bytes(2_000_001, 4);

    [Test]
    public async Task A_killed_download_goes_on_with_what_is_missing(
        [Values] ServerKind kind, [Values(ServerTls.None, ServerTls.Explicit)] ServerTls tls)
    {
        using var server = RealServer.Start(kind, tls);
        server.Root.Write("file", Huge, Past);
        Local.Write("file", "old");
        using (var slow = Job(server, "rate get 100k\npget -n 4 file").Start())
        {
            Eventually.True(() => Missing() < Huge.Length);
            slow.Kill();
            await slow.WaitAsync();
        }
        var missing = Missing();
        Assert.That(Local.ReadText("file"), Is.EqualTo("old"));

        var report = await SucceedsAsync(server, "pget -n 4 file", "--report", "-");

        AssertHoldsOnly(Local.Snapshot(), "file", Huge);
        Assert.That(Local.Modified("file"), Is.EqualTo(Past));
        Assert.That(report, Does.Contain($"\"bytes\":{missing},"));
    }

    [Test]
    public async Task Each_connection_takes_a_segment()
    {
        // No segment is served until all have been asked for.
        using var asked = new CountdownEvent(4);
        var all = new TaskCompletionSource();
        await using var server = Script.Greets().With("file", Huge).On("RETR", async talk =>
        {
            if (asked.Signal())
                all.SetResult();
            await all.Task.WaitAsync(talk.Stopping);
            await talk.ProceedAsync();
        }).Start();

        await SucceedsAsync(server, "pget -n 4 file");

        AssertHoldsOnly(Local.Snapshot(), "file", Huge);
        Assert.That(Sent(server, "REST"), Is.EquivalentTo(new[] { "REST 500000", "REST 1000000", "REST 1500000" }));
    }

    [TestCase("REST", "502 No")]
    [TestCase("REST", "350 Ignored")]
    [TestCase("SIZE", "502 No")]
    public async Task A_server_that_cannot_serve_segments_serves_the_whole(string verb, string reply)
    {
        await using var server = Script.Greets().With("file", Huge).On(verb, reply).Start();

        await SucceedsAsync(server, "pget file");

        AssertHoldsOnly(Local.Snapshot(), "file", Huge);
    }

    [Test]
    public async Task One_connection_fetches_all_where_no_more_are_let_in([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind, new ServerOptions { MaxClients = 1 });
        server.Root.Write("file", Huge);

        await SucceedsAsync(server, "pget file");

        AssertHoldsOnly(Local.Snapshot(), "file", Huge);
    }

    [TestCase("time")]
    [TestCase("nothing")]
    [TestCase("damaged state")]
    public async Task What_an_earlier_run_left_is_dropped_unless_it_is_known_to_fit(string sign)
    {
        Script Serving() => sign == "nothing" ? Script.Greets().Without("MDTM") : Script.Greets();
        await using var first = Serving().With("file", Huge).Once("RETR", Act.DropAt(1_700_000)).Admits(1).Start();
        await EndsWithAsync(3, first, "set retries 0\npget file");
        Assert.That(Missing(), sign == "nothing" ? Is.Null : Is.LessThan(Huge.Length));
        // A server of its own, because the first may still be holding a seat for the run that failed.
        await using var server = Serving().With("file", Changed, sign == "time" ? Later : Past).Start();
        if (sign == "damaged state")
            Local.Write(StateFile, Big);

        await SucceedsAsync(server, "pget file");

        AssertHoldsOnly(Local.Snapshot(), "file", Changed);
    }

    [Test]
    public async Task A_file_that_may_not_be_read_leaves_nothing_behind()
    {
        await using var server = Script.Greets().With("file", Huge).On("RETR", "550 No").Start();

        await EndsWithAsync(1, server, "pget file");

        Assert.That(Local.Snapshot(), Is.Empty);
    }

    private long? Missing() => !Local.Exists(StateFile) ? null : Local.ReadText(StateFile).Split('\n')
        .Select(line => line.Split(' ') is ["missing", var from, var to] ? long.Parse(to) - long.Parse(from) : 0).Sum();
}
