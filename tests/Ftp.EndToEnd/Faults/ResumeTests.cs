namespace Ftp.EndToEnd.Faults;

public sealed class ResumeTests : UnattendedTests
{
    private const int Overlap = 32 * 1024;

    [Test]
    public async Task A_download_goes_on_where_it_broke([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind);
        server.Root.Write("file", Big);
        await using var relay = Relay.Start(server)
            .Plan(new RelayFault(RelayChannel.Data, RelayDirection.ToClient, 300_000, RelayHarm.Cut));

        (await Job(relay, server, "get file").WaitAsync()).Check();

        AssertHoldsOnly(Local.Snapshot(), "file", Big);
        Assert.That(relay.Passed(RelayChannel.Data, RelayDirection.ToClient), Is.LessThan(300_000 + Big.Length));
    }

    [Test]
    public async Task An_upload_goes_on_where_it_stalled([Values] ServerKind kind)
    {
        using var server = RealServer.Start(kind);
        Local.Write("file", Big);
        await using var relay = Relay.Start(server)
            .Plan(new RelayFault(RelayChannel.Data, RelayDirection.ToServer, 300_000, RelayHarm.Stall));

        (await Job(relay, server, "set timeout 2\nput file", "-r", "0.2").WaitAsync()).Check();

        AssertHoldsOnly(server.Root.Snapshot(), "file", Big);
        Assert.That(relay.Passed(RelayChannel.Data, RelayDirection.ToServer), Is.LessThan(300_000 + Big.Length));
    }

    [Test]
    public async Task Tries_that_get_further_are_not_counted()
    {
        await using var server = Script.Greets().With("file", Big).Once("RETR", Act.DropAt(100_000))
            .Once("RETR", Act.DropAt(200_000)).Once("RETR", Act.CutAt(300_000)).Start();

        await SucceedsAsync(server, "set retries 1\nget file");

        AssertHoldsOnly(Local.Snapshot(), "file", Big);
        Assert.That(Sent(server, "REST"), Is.EqualTo(new[] { 1, 2, 3 }.Select(n => $"REST {(n * 100_000) - Overlap}")));
    }

    [Test]
    public async Task A_stalled_download_is_given_up_and_resumed()
    {
        await using var server = Script.Greets().With("file", Big).Once("RETR", Act.StallAt(100_000)).Start();

        await SucceedsAsync(server, "set timeout 1\nget file", "-r", "0");

        AssertHoldsOnly(Local.Snapshot(), "file", Big);
        Assert.That(Sent(server, "REST"), Does.Contain($"REST {100_000 - Overlap}"));
    }

    [Test]
    public async Task A_remote_file_that_changed_meanwhile_is_fetched_anew([Values] bool showsInItsTime)
    {
        // Either the time or the bytes before the restart point give it away.
        byte[] changed = showsInItsTime ? [.. Other[..100], .. Big[100..]] : Other;
        await using var server = Script.Greets().With("file", Big).Once("RETR", async talk =>
        {
            await talk.TransferUpToAsync(200_000);
            talk.Files.Write("file", changed, showsInItsTime ? Later : Past);
            await talk.HangUpAsync();
        }).Start();

        await SucceedsAsync(server, "get file");

        AssertHoldsOnly(Local.Snapshot(), "file", changed);
    }

    [Test]
    public async Task A_later_run_builds_on_a_part_only_if_the_file_is_the_same([Values] bool hasChanged)
    {
        await using var server = Script.Greets().With("file", Big).Once("RETR", Act.DropAt(200_000)).Start();
        Local.Write("file", "old");
        await EndsWithAsync(3, server, "set retries 0\nget file");
        Assert.That(Local.ReadText("file"), Is.EqualTo("old"));
        if (hasChanged)
            server.Files.Write("file", [.. Other[..100], .. Big[100..]], Later);

        await SucceedsAsync(server, "reget file");

        AssertSame(Local.Snapshot(), server.Files.Snapshot());
        Assert.That(Sent(server, "REST").Count(), Is.EqualTo(hasChanged ? 0 : 1));
    }

    [Test]
    public async Task A_part_is_not_built_on_where_the_server_tells_nothing_of_the_file()
    {
        await using var server = Script.Greets().Without("SIZE", "MDTM").InsteadOf(150, "150 Here").With("file", Big)
            .Once("RETR", Act.DropAt(200_000)).Start();
        await EndsWithAsync(3, server, "set retries 0\nget file");
        server.Files.Write("file", [.. Other[..100], .. Big[100..]]);

        await SucceedsAsync(server, "mirror . .");

        AssertSame(Local.Snapshot(), server.Files.Snapshot());
    }

    [Test]
    public async Task A_local_file_that_changed_meanwhile_is_sent_anew()
    {
        byte[] changed = [.. Other[..100], .. Big[100..]];
        Local.Write("file", Big, Past);
        await using var server = Script.Greets().Once("STOR", async talk =>
        {
            await talk.TransferUpToAsync(200_000);
            Local.Write("file", changed);
            await talk.HangUpAsync();
        }).Start();

        await SucceedsAsync(server, "put file");

        AssertHoldsOnly(server.Files.Snapshot(), "file", changed);
    }

    [Test]
    public async Task An_upload_is_never_joined_to_the_file_that_it_replaces([Values] bool mayBeRead)
    {
        // Such a server stores under a hidden name, and drops that when the upload breaks.
        // The file is too long for the sockets' buffers, so the client knows that it has not arrived.
        var content = Noise.Bytes(32_000_000);
        Local.Write("file", content);
        var script = Script.Greets().With("file", Other[..50_000]).Once("STOR", async talk =>
        {
            await talk.TransferUpToAsync(399_000);
            talk.Files.Write("file", Other[..50_000]);
            await talk.HangUpAsync();
        });
        await using var server = (mayBeRead ? script : script.On("RETR", "550 No")).Start();

        await SucceedsAsync(server, "put file");

        AssertHoldsOnly(server.Files.Snapshot(), "file", content);
    }

    [Test]
    public async Task An_upload_to_a_folder_that_cannot_be_read_goes_on_too()
    {
        Local.Write("file", Big);
        await using var server = Script.Greets().On("RETR", "550 No").Once("STOR", Act.DropAt(100_000)).Start();

        await SucceedsAsync(server, "put file");

        AssertHoldsOnly(server.Files.Snapshot(), "file", Big);
        Assert.That(server.Commands.TakeWhile(line => line != "QUIT").Last(line => line.StartsWith('R')),
            Is.EqualTo("REST 100000"));
    }

    [Test]
    public async Task A_resumed_upload_that_comes_out_too_long_is_sent_anew()
    {
        Local.Write("file", Big);
        await using var server = Script.Greets().Once("STOR", Act.DropAt(100_000)).Once("STOR", async talk =>
        {
            await talk.ProceedAsync();
            talk.Files.Write("file", [.. Big[..100], .. Big]);
        }).Start();

        await SucceedsAsync(server, "put file");

        AssertHoldsOnly(server.Files.Snapshot(), "file", Big);
    }

    [Test]
    public async Task Text_starts_over_because_its_bytes_cannot_be_counted()
    {
        var text = string.Concat(Enumerable.Range(0, 20_000).Select(number => $"{number}\n"));
        await using var server = Script.Greets().With("text", text).Once("RETR", Act.DropAt(60_000)).Start();

        await SucceedsAsync(server, "ascii\nget text");

        AssertSame(Local.Snapshot(), server.Files.Snapshot());
        Assert.That(Sent(server, "REST"), Is.Empty);
    }

    [Test]
    public async Task A_pipe_gets_each_byte_once()
    {
        await using var server = Script.Greets().With("file", Big).Once("RETR", Act.DropAt(100_000)).Start();

        var result = (await Job(server, "get file -").WaitAsync()).Check();

        Assert.That(result.OutBytes.SequenceEqual(Big));
    }
}
