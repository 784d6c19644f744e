namespace Ftp.EndToEnd.Trees;

public sealed class ParallelTests : UnattendedTests
{
    private static readonly Dictionary<string, byte[]> Many = Named(Enumerable.Range(10, 40).Select(n => $"f{n}"));

    [Test]
    public async Task Names_and_lines_keep_the_order_of_the_list_when_the_first_file_comes_last()
    {
        string[]? early = null;
        await using var server = Script.Greets().With(Many).On("RETR f10", async talk =>
        {
            await Task.Run(() => Eventually.True(() => Local.Exists("f49.ftp-part")));
            early = [.. Directory.GetFiles(Local.Path)
                .Where(name => !name.EndsWith(".ftp-part", StringComparison.Ordinal))];
            await talk.ProceedAsync();
        }).Start();

        var said = await SucceedsAsync(server, "mget *", "-v");

        var lines = said.Split('\n').Where(line => line.Contains("local: ") || line.Contains("bytes received"));
        Assert.That(lines.Select(line => line.Split(" in ")[0]),
            Is.EqualTo(Many.Keys.SelectMany(name => new[] { $"local: {name} remote: {name}", "3 bytes received" })));
        Assert.That(early, Is.Empty);
        AssertSame(Local.Snapshot(), Many);
    }

    [Test]
    public async Task A_limit_on_logins_costs_no_file_and_no_word([Values] ServerKind kind, [Values(1, 3)] int limit)
    {
        using var server = RealServer.Start(kind, new ServerOptions { MaxClients = limit });
        server.Root.Write(Many);

        Assert.That(await SucceedsAsync(server, "parallel 8\nmget *"), Does.Not.Contain("ftp:"));
        AssertSame(Local.Snapshot(), Many);
    }

    [Test]
    public async Task A_password_that_works_once_costs_at_most_one_refusal_a_job()
    {
        await using var server = Script.Greets().With(Many)
            .On("PASS", talk => talk.Number == 1 ? talk.ProceedAsync() : talk.SayAsync("530 Used up"))
            .Start();

        await SucceedsAsync(server, "mget *\nmget *");

        AssertSame(Local.Snapshot(), Many);
        Assert.That(Sent(server, "PASS").Count(), Is.LessThanOrEqualTo(3));
    }

    [Test]
    public async Task Files_of_connections_that_are_lost_for_good_go_to_the_first()
    {
        var dropped = new TaskCompletionSource();
        await using var server = Script.Greets(talk => talk.Number > 2 ? talk.HangUpAsync() : talk.SayAsync("220 Hi"))
            .With(Many).On("RETR", async talk =>
            {
                if (talk.Number > 1 && dropped.TrySetResult())
                    await talk.HangUpAsync();
                await dropped.Task.WaitAsync(talk.Stopping);
                await talk.ProceedAsync();
            }).Start();

        await SucceedsAsync(server, "set retries 1\nparallel 2\nmget *");

        AssertSame(Local.Snapshot(), Many);
    }

    [TestCase("mput *")]
    [TestCase("site ANYTHING\nmget *")]
    public async Task Order_and_unknown_state_keep_a_job_on_one_connection(string script)
    {
        await using var server = Script.Greets().With(Many).On("SITE", "200 Fine").Start();
        Local.Write(Many);

        await SucceedsAsync(server, script);

        Assert.That(Sent(server, "STOR").Concat(Sent(server, "RETR")).Select(line => line[5..]), Is.EqualTo(Many.Keys));
        Assert.That(server.Connections, Is.EqualTo(1));
    }

    [Test]
    public async Task An_interrupt_stops_every_connection()
    {
        await using var server = Script.Greets().With(Many).On("RETR", Act.StallAt(1)).Start();
        using var client = Job(server, "parallel 4\nmget *").Start();
        Eventually.True(() => Sent(server, "RETR").Count() == 4);

        client.Send(Signal.Interrupt);

        Assert.That((await client.WaitAsync()).Status, Is.EqualTo(130));
        Assert.That(Local.Snapshot().Keys, Has.All.EndsWith(".ftp-part"));
        Assert.That(Sent(server, "RETR").Count(), Is.EqualTo(4));
    }
}
