using System.Collections.Concurrent;

namespace Ftp.EndToEnd.Faults;

/// <summary>
/// Seeded trials of each kind of job through a bad network. SOAK_TRIALS sets how many, and SOAK_SEED the first seed.
/// </summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class SoakTests
{
    // Most of a trial is spent waiting for a stall to time out.
    private const int TrialsAtOnce = 12;

    private readonly ConcurrentDictionary<string, int> tally = new();

    [Test]
    public async Task No_file_is_lost_or_wrong_and_success_is_never_false_whatever_the_network_does(
        [Values(ServerTls.None, ServerTls.Explicit)] ServerTls tls)
    {
        using var vsftpd = RealServer.Start(ServerKind.Vsftpd, tls);
        using var proFtpd = RealServer.Start(ServerKind.ProFtpd, tls);
        using var pureFtpd = RealServer.Start(ServerKind.PureFtpd, tls);
        using var pyftpdlib = RealServer.Start(ServerKind.Pyftpdlib, tls);
        RealServer[] servers = [vsftpd, proFtpd, pureFtpd, pyftpdlib];
        var seeds = Enumerable.Range(Setting("SOAK_SEED", 1), Setting("SOAK_TRIALS", 48));
        ConcurrentQueue<string> failures = [];

        var options = new ParallelOptions { MaxDegreeOfParallelism = TrialsAtOnce };
        await Parallel.ForEachAsync(seeds, options, async (seed, _) =>
        {
            var server = servers[seed / SoakJob.Kinds % servers.Length];
            List<string> story = [];
            try
            {
                await TryAsync(seed, server, story);
            }
            catch (Exception failure)
            {
                failures.Enqueue($"SOAK_SEED={seed} on {server.Kind}: {failure.Message}\n{string.Join('\n', story)}");
            }
        });

        Assert.That(tally.Keys, Has.Some.StartsWith("Data"), "no fault reached a data connection");
        TestContext.Out.WriteLine(string.Join(", ", tally.Select(count => $"{count.Key}: {count.Value}").Order()));
        Assert.That(failures.Count, Is.Zero, string.Join("\n\n", failures));
    }

    private static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text) : usual;

    // Up to three runs with faults, and then, unless one has succeeded, a run without that must finish the job.
    private async Task TryAsync(int seed, RealServer server, List<string> story)
    {
        var random = new Random(seed);
        using var ftp = new FtpProgram();
        var folder = $"trial-{seed}";
        var job = SoakJob.Prepare(seed, ftp.Local, server.Root, folder);
        var script = $"cd {folder}\n{job.Command}";
        story.Add(job.Command);
        var isDone = false;
        for (var runs = random.Next(1, 4); runs > 0 && !isDone; runs--)
        {
            var started = new TaskCompletionSource<Running>();
            var faults = Enumerable.Range(0, random.Next(1, 4)).Select(_ => Fault(random, job, started.Task)).ToList();
            var hasTls = server.Options.Tls != ServerTls.None;
            await using var relay = (hasTls ? Relay.StartProxy(server) : Relay.Start(server)).Plan(faults);
            string[] flags = ["--errexit", "-q", "1"];
            using var running = (hasTls
                ? ftp.Script(server, script, flags).Env("all_proxy", $"socks5://{relay.Host}:{relay.Port}")
                : ftp.Script(relay.Host, relay.Port, $"{server.User} {server.Password}", script, flags)).Start();
            started.SetResult(running);
            story.AddRange(faults.Select(fault => $"planned: {fault}"));
            var result = await running.WaitAsync();
            story.Add($"{relay.Fired.Count} of them happened; {result}");
            foreach (var fault in relay.Fired)
                Count(fault.Callback is null ? $"{fault.Channel} {fault.Harm}" : "Kill");
            Count($"Status {result.Status}");
            isDone = result.Status == 0;
            SoakJob.Require(result.Status is 0 or 1 or 3 or 128 + (int)Signal.Kill || (hasTls && result.Status == 5),
                "the status is not a fault's");
            job.Check(isDone);
        }
        if (!isDone)
        {
            (await ftp.Script(server, script, "--errexit").WaitAsync()).Check();
            job.Check(true);
        }
        Directory.Delete(server.Root.PathOf(folder), recursive: true);
    }

    private static RelayFault Fault(Random random, SoakJob job, Task<Running> client)
    {
        var fault = RelayFault.FromSeed(random.Next(), job.Flow, job.DataBytes, job.ReplyBytes);
        if (job.Lists && fault.Channel == RelayChannel.Data && random.Next(4) == 0)
            fault = fault with { Direction = RelayDirection.ToClient, AtByte = random.Next(1000) };
        return random.Next(4) > 0 ? fault : fault with { Harm = RelayHarm.None, Callback = () => client.Result.Kill() };
    }

    private void Count(string what) => tally.AddOrUpdate(what, 1, (_, count) => count + 1);
}
