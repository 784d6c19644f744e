using System.Collections.Concurrent;
using Ftp.EndToEnd.Faults;

namespace Ftp.EndToEnd.Sftp;

/// <summary>The jobs of <see cref="SoakTests"/> over SFTP, with the same SOAK_TRIALS and SOAK_SEED.</summary>
public sealed class SftpSoakTests
{
    // About what the key exchange and the login take, in each direction.
    private const int LoginBytes = 3500;

    private int faultsFired;

    [Test]
    public async Task No_file_is_lost_or_wrong_and_success_is_never_false_whatever_the_network_does()
    {
        using SftpServer openSsh = new(SftpKind.OpenSsh), proFtpd = new(SftpKind.ProFtpd);
        var seeds = Enumerable.Range(Setting("SOAK_SEED", 1), Setting("SOAK_TRIALS", 24));
        ConcurrentQueue<string> failures = [];

        await Parallel.ForEachAsync(seeds, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (seed, _) =>
        {
            var server = seed / SoakJob.Kinds % 2 == 0 ? openSsh : proFtpd;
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

        TestContext.Out.WriteLine($"{faultsFired} faults happened");
        Assert.That(failures.Count, Is.Zero, string.Join("\n\n", failures));
    }

    private static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text) : usual;

    // Up to three runs with faults, and then, unless one has succeeded, a run without that must finish the job.
    private async Task TryAsync(int seed, SftpServer server, List<string> story)
    {
        var random = new Random(seed);
        using var ftp = new FtpProgram();
        var folder = $"trial-{seed}";
        var job = SoakJob.Prepare(seed, ftp.Local, server.Root, folder);
        story.Add(job.Command);
        var isDone = false;
        for (var runs = random.Next(1, 4); runs > 0 && !isDone; runs--)
        {
            var started = new TaskCompletionSource<Running>();
            var faults = Enumerable.Range(0, random.Next(1, 4)).Select(_ => Fault(random, job, started.Task)).ToList();
            await using var relay = Relay.Start(server).Plan(faults);
            using var running = Script(relay.Port, "-q", "2").Start();
            started.SetResult(running);
            story.AddRange(faults.Select(fault => $"planned: {fault}"));
            var result = await running.WaitAsync();
            story.Add($"{relay.Fired.Count} of them happened; {result}");
            Interlocked.Add(ref faultsFired, relay.Fired.Count);
            isDone = result.Status == 0;
            SoakJob.Require(result.Status is 0 or 1 or 3 or 128 + (int)Signal.Kill, "the status is not a fault's");
            job.Check(isDone);
        }
        if (!isDone)
        {
            (await Script(server.Port).WaitAsync()).Check();
            job.Check(true);
        }
        Directory.Delete(server.Root.PathOf(folder), recursive: true);

        Run Script(int port, params string[] flags) => ftp.Script(
            server.Host, port, $"{server.User} {server.Password}", $"cd {folder}\n{job.Command}",
            ["--sftp", "--errexit", .. flags]).Env("PATH", server.SearchPath);
    }

    // In the data, or in the requests or replies that go against it.
    private static RelayFault Fault(Random random, SoakJob job, Task<Running> client)
    {
        var harm = random.GetItems([RelayHarm.Cut, RelayHarm.Reset, RelayHarm.Stall, RelayHarm.None], 1)[0];
        var against = job.Flow == RelayDirection.ToClient ? RelayDirection.ToServer : RelayDirection.ToClient;
        var (direction, bytes) = random.Next(2) == 0 ? (job.Flow, job.DataBytes) : (against, job.ReplyBytes);
        return new RelayFault(RelayChannel.Control, direction, random.Next(LoginBytes / 2, LoginBytes + bytes), harm)
        {
            Callback = harm == RelayHarm.None ? () => client.Result.Kill() : null,
        };
    }
}
