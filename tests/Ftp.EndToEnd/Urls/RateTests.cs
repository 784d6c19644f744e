namespace Ftp.EndToEnd.Urls;

public class RateTests : UrlFixture
{
    [Test]
    public void Rate_throttle_and_T_set_each_direction()
    {
        var result = Ftp("-T", "put,2k,100").Input("rate\nthrottle all 1m\nrate get 0\nrate\n").Wait().Check();

        Assert.That(result.Out, Is.EqualTo("""
            Get rate: no limit. Put rate: 2048 bytes/sec, increment 100.
            Get rate: no limit. Put rate: 1048576 bytes/sec, increment 1024.

            """));
    }

    [TestCase("sideways,1k")]
    [TestCase("get")]
    [TestCase("get,-1")]
    [TestCase("get,fast")]
    public void A_rate_that_makes_no_sense_is_a_usage_error(string rate) =>
        Assert.That(Ftp("-T", rate).Wait().Status, Is.EqualTo(2));

    [Test]
    public void The_signals_raise_and_lower_a_limit_that_is_set()
    {
        using var shell = Ftp("-T", "get,5000,1000").Start();
        WaitForRate(shell, 5000);

        shell.Send(Signal.User1);
        WaitForRate(shell, 6000);
        shell.Send(Signal.User2);
        WaitForRate(shell, 5000);

        Assert.That(shell.Wait().Out, Does.Not.Match("Put rate: [0-9]"));
    }

    // At a byte a second the file would take days, so only the signal can end the transfer.
    [TestCase("get")]
    [TestCase("put")]
    [TestCase("http")]
    public async Task A_signal_frees_a_transfer_that_is_held_to_the_limit(string way)
    {
        var text = new string('x', 300_000);
        await using var server = Script.Greets().With("remote", text).Start();
        using var web = new ScriptedWeb(ScriptedWeb.Page(text));
        Local.Write("local", text);
        string[] work = way switch
        {
            "get" => [server.Url("remote")],
            "put" => ["-u", server.Url("copy"), "local"],
            _ => [web.Url("remote")],
        };
        using var running = Ftp(["-T", "all,1,1g", .. work]).Start();
        Eventually.True(() => Local.Exists("remote.ftp-part") || server.Verbs.Contains("STOR"));
        Assert.That(running.HasExited, Is.False);

        running.Send(Signal.User1);

        (await running.WaitAsync()).Check();
        Assert.That(way == "put" ? server.Files.ReadText("copy") : Local.ReadText("remote"), Is.EqualTo(text));
    }

    private static void WaitForRate(Running shell, int rate)
    {
        var seen = shell.Out.Length;
        Eventually.True(() =>
        {
            shell.Write("rate\n");
            return shell.Out[seen..].Contains($"Get rate: {rate} bytes/sec");
        });
    }
}
