namespace Ftp.EndToEnd.Quirks;

/// <summary>Between the files of one command, the next port is asked for before the last reply has come.</summary>
public sealed class EarlyPortTests : UnattendedTests
{
    private static readonly Dictionary<string, byte[]> Both = new() { ["a"] = Big, ["b"] = Other };

    [Test]
    public async Task A_refusal_after_the_request_costs_no_connection()
    {
        await using var server = Script.Greets().With(Both).Once("RETR a", Ending("451 Disk error")).Start();

        await SucceedsAsync(server, "parallel 1\nmget *", "-q", "10");

        AssertSame(Local.Snapshot(), Both);
        Assert.That(Sent(server, "USER").Count(), Is.EqualTo(1));
    }

    [Test]
    public async Task A_download_goes_on_if_the_port_overtakes_its_confirmation()
    {
        await using var server = Script.Greets().With(Both).Once("RETR a", Ending("226 Done", portFirst: true)).Start();

        await SucceedsAsync(server, "parallel 1\nmget *", "-q", "10");

        AssertSame(Local.Snapshot(), Both);
        Assert.That(Sent(server, "USER").Count(), Is.EqualTo(1));
    }

    [Test]
    public async Task An_upload_uses_the_port_that_it_called_early([Values] bool portFirst)
    {
        Local.Write(Both, Past);
        await using var server = LikeVsftpd().Once("STOR a", Ending("226 Done", portFirst)).Start();

        await SucceedsAsync(server, "mput *", "-q", "10");

        AssertSame(server.Files.Snapshot(), Both);
        Assert.That(Sent(server, "EPSV").Count(), Is.EqualTo(2));
    }

    [Test]
    public async Task A_port_that_overtakes_a_refusal_does_not_pass_for_success()
    {
        Local.Write(Both, Past);
        await using var server = LikeVsftpd().Once("STOR a", Ending("552 Over quota", portFirst: true)).Start();

        Assert.That(await EndsWithAsync(1, server, "mput *", "-q", "10"), Does.Contain("Over quota"));
    }

    [Test]
    public async Task Another_server_hears_no_command_before_it_has_confirmed_an_upload()
    {
        Local.Write(Both, Past);
        await using var server = Script.Greets().Once("STOR a", async talk =>
        {
            await talk.TransferUpToAsync(Big.Length);
            talk.CloseData();
            await talk.PauseAsync(300);
            await talk.SayAsync("226 Done");
        }).Start();

        await SucceedsAsync(server, "mput *");

        Assert.That(server.Commands.SkipWhile(line => line != "STOR a").ElementAt(1), Is.EqualTo("SIZE a"));
    }

    [Test]
    public async Task A_port_that_was_called_for_nothing_does_not_serve_a_later_command()
    {
        Local.Write(Both, Past);
        await using var server = LikeVsftpd().Once("STOR a", Ending("226 Done")).Start();

        await SucceedsAsync(server, "-mput a absent\nput b");

        Assert.That(server.Commands.TakeWhile(line => line != "STOR b").TakeLast(3),
            Is.EqualTo(new[] { "EPSV", "SIZE b", "MDTM b" }));
    }

    [Test]
    public async Task A_port_in_place_of_a_confirmation_is_no_success()
    {
        Local.Write("a", Big);
        await using var server = Script.Greets().InsteadOf(226, "229 Passive (|||2000|)").Start();

        Assert.That(await EndsWithAsync(3, server, "set retries 0\nput a"), Does.Contain("out of step"));
    }

    private static Script LikeVsftpd() => Script.Greets().InsteadOf(150, "150 Ok to send data.");

    // Moves the whole file, and holds its last reply back until the client has asked for the next port.
    private static Handler Ending(string reply, bool portFirst = false) => async talk =>
    {
        await talk.TransferUpToAsync(Big.Length);
        if (talk.Verb == "STOR")
            await talk.Data.CopyToAsync(Stream.Null);
        talk.CloseData();
        await talk.ReadAsync();
        string[] replies = [reply, $"229 Passive (|||{talk.Listen()}|)"];
        foreach (var line in portFirst ? replies.Reverse() : replies)
            await talk.SayAsync(line);
    };
}
