namespace Ftp.Benchmarks;

/// <summary>Runs the clients by turns against one vsftpd, and checks every result.</summary>
internal static class ClientRace
{
    public static readonly TimeSpan OneWay = TimeSpan.FromMilliseconds(10);

    /// <summary>Returns the workload's row.</summary>
    public static async Task<string> RunAsync(Workload workload)
    {
        using var server = RealServer.Start(ServerKind.Vsftpd, workload.Server);
        await using var relay = workload.IsFar ? Relay.Start(server, OneWay) : null;
        var target = new Target(
            server.Host, relay?.Port
                ?? server.Port, server.User, server.Password, workload.Server.Tls != ServerTls.None);
        return Compare(workload, Clients.Names, server.Root,
            (client, job, isTimed) =>
                Clients.Start(client, job, isTimed ? target : target with { Port = server.Port }));
    }

    /// <summary>The clients are started with their name, their job, and whether that run is the timed one.</summary>
    public static string Compare(
        Workload workload, string[] names, Scratch remote, Func<string, string, bool, (string[], string)> start)
    {
        using Scratch local = new(), expected = new();
        var (from, to) = workload.IsUpload ? (local, remote) : (remote, local);
        workload.Make(from);
        workload.MakeExpected?.Invoke(expected);
        var digest = Samples.Digest(workload.MakeExpected is null ? from : expected);

        var entrants = names.Zip(workload.Jobs).Where(pair => pair.Second is not null).ToList();
        var laps = entrants.ToDictionary(pair => pair.First, _ => new List<Lap>());
        foreach (var (client, job) in Enumerable.Repeat(entrants, workload.Rounds).SelectMany(round => round))
        {
            Samples.Empty(to);
            if (workload.IsRepeat)
                Lap.Of(start(client, job!, false), local);
            laps[client].Add(Lap.Of(start(client, job!, true), local));
            if (Samples.Digest(to) != digest)
                throw new InvalidOperationException($"{workload.Name}: the files of {client} are wrong");
        }

        var results = laps.ToDictionary(pair => pair.Key, pair => Lap.Typical(pair.Value));
        var ours = results["ftp"];
        var best = results.Values.Where(lap => !ReferenceEquals(lap, ours)).Min(lap => (double?)lap.Seconds);
        return $"| {workload.Name} | {string.Join(" | ", names.Select(results.GetValueOrDefault))} "
            + $"| {best / ours.Seconds:0.0} | {ours.Megabytes:0} MB |";
    }
}
