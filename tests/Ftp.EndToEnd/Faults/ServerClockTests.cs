namespace Ftp.EndToEnd.Faults;

/// <summary>Debian's vsftpd tells every time in its own zone, MDTM's too.</summary>
public sealed class ServerClockTests : UnattendedTests
{
    [Test]
    public async Task A_fresh_edit_is_not_overwritten([Values("EAST-9", "WEST+8")] string zone, [Values] bool isUpload)
    {
        using var server = Serve(zone);
        var (source, target) = isUpload ? (Local, server.Root) : (server.Root, Local);
        source.Write("edited", "older", DateTimeOffset.UtcNow.AddHours(-1));
        target.Write("edited", "fresh edit");
        source.Write("stale", "newer");
        target.Write("stale", "old", DateTimeOffset.UtcNow.AddHours(-1));

        await SucceedsAsync(server, $"mirror {(isUpload ? "-R" : "")} --only-newer . .");

        Assert.That((target.ReadText("edited"), target.ReadText("stale")), Is.EqualTo(("fresh edit", "newer")));
    }

    [Test]
    public async Task A_file_that_is_still_being_written_is_not_collected([Values("EAST-9", "WEST+8")] string zone)
    {
        using var server = Serve(zone);
        server.Root.Write("arriving", "half");
        server.Root.Write("done", "whole", DateTimeOffset.UtcNow.AddHours(-1));

        await SucceedsAsync(server, "collect * --min-age 10m");

        Assert.That(server.Root.Snapshot().Keys, Is.EqualTo(new[] { "arriving" }));
        Assert.That(Local.Snapshot().Keys, Is.EqualTo(new[] { "done" }));
    }

    private static RealServer Serve(string zone) =>
        RealServer.Start(ServerKind.Vsftpd, new ServerOptions { Zone = zone, Extra = "use_localtime=YES" });
}
