namespace Ftp.EndToEnd.Trees;

public sealed class CompressionTests : UnattendedTests
{
    private static readonly Dictionary<string, byte[]> Files = new()
    {
        ["empty"] = [],
        ["noise"] = Big,
        ["sub/text"] = [.. Noise.Bytes(1_500_000).Select(value => (byte)"a few\nwords"[value % 11])],
        ["zeros"] = new byte[1_000_000],
    };

    // ProFTPD under another name is sent compressed uploads, as any other server with MODE Z is.
    private static RealServer Nameless(ServerTls tls = ServerTls.None) =>
        RealServer.Start(ServerKind.ProFtpd, new ServerOptions { Tls = tls, Extra = "ServerIdent on Ready" });

    [Test]
    public async Task Files_of_each_kind_go_up_and_come_down_whole(
        [Values(ServerTls.None, ServerTls.Explicit, ServerTls.Explicit12)] ServerTls tls)
    {
        using var server = Nameless(tls);
        foreach (var (name, content) in Files)
            Local.Write($"up/{name}", content);

        await SucceedsAsync(server, """
            set compress on
            mirror -R up tree
            mirror tree down
            mkdir hollow
            ls hollow
            pget tree/sub/text in-segments
            ascii
            get tree/sub/text as-text
            """);

        AssertSame(server.Root.Snapshot("tree"), Files);
        AssertSame(Local.Snapshot("down"), Files);
        Assert.That(Local.Read("in-segments").SequenceEqual(Files["sub/text"]));
        Assert.That(Local.Read("as-text").SequenceEqual(Files["sub/text"]));
        Assert.That(server.Commands, Does.Contain("MODE Z"));
    }

    [Test]
    public async Task Fewer_bytes_cross_the_network_and_a_cut_is_mended(
        [Values(RelayDirection.ToClient, RelayDirection.ToServer)] RelayDirection flow)
    {
        using var server = Nameless();
        var isUpload = flow == RelayDirection.ToServer;
        (isUpload ? Local : server.Root).Write("text", Files["sub/text"]);
        await using var relay = Relay.Start(server)
            .Plan(new RelayFault(RelayChannel.Data, flow, 50_000, RelayHarm.Cut));

        (await Job(relay, server, $"set compress on\n{(isUpload ? "put" : "get")} text").WaitAsync()).Check();

        AssertSame(Local.Snapshot(), server.Root.Snapshot());
        Assert.That(relay.Fired, Has.Count.EqualTo(1));
        Assert.That(relay.Passed(RelayChannel.Data, flow), Is.LessThan(1_000_000));
    }

    [Test]
    public async Task ProFTPD_is_asked_for_it_in_downloads_only()
    {
        using var server = RealServer.Start(ServerKind.ProFtpd);
        Local.Write("file", Big);

        await SucceedsAsync(server, "set compress on\nput file\nget file back");

        Assert.That(Local.Read("back").SequenceEqual(Big));
        Assert.That(Sent(server.Commands, "STOR", "MODE", "RETR"),
            Is.EqualTo(new[] { "STOR file", "MODE Z", "RETR file" }));
    }

    [TestCase("ascii\nput file")]
    [TestCase("append file")]
    [TestCase("put \"|cat file\" file")]
    public async Task An_upload_that_cannot_be_checked_and_repeated_goes_as_it_is(string script)
    {
        using var server = Nameless();
        Local.Write("file", Files["zeros"]);

        await SucceedsAsync(server, $"set compress on\n{script}");

        AssertHoldsOnly(server.Root.Snapshot(), "file", Files["zeros"]);
        Assert.That(server.Commands, Does.Not.Contain("MODE Z"));
    }

    [Test]
    public async Task An_upload_that_twice_arrives_at_another_size_is_repeated_as_it_is()
    {
        // This server agrees to MODE Z, but stores what comes without inflating it.
        await using var server = Script.Greets()
            .On("FEAT", "211-Features\r\n MODE Z\r\n SIZE\r\n211 End").On("MODE", "200 OK").Start();
        Local.Write("file", Files["zeros"]);

        await SucceedsAsync(server, "set compress on\nput file");

        AssertHoldsOnly(server.Files.Snapshot(), "file", Files["zeros"]);
        Assert.That(Sent(server, "STOR", "MODE"),
            Is.EqualTo(new[] { "MODE Z", "STOR file", "STOR file", "MODE S", "STOR file" }));
    }

    [Test]
    public async Task A_server_without_it_is_not_asked()
    {
        await using var server = Script.Greets().With("file", Big).Start();

        await SucceedsAsync(server, "set compress on\nget file");

        AssertHoldsOnly(Local.Snapshot(), "file", Big);
        Assert.That(Sent(server, "MODE"), Is.Empty);
    }
}
