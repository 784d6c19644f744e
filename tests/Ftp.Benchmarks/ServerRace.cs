namespace Ftp.Benchmarks;

/// <summary>Runs one client by turns against ftpd and vsftpd, which serve the same folder.</summary>
internal static class ServerRace
{
    // One run differs from the next by more than the two servers do.
    private const int Rounds = 31, IdleConnections = 50;

    private static readonly Workload[] Jobs =
    [
        new("1 GiB down", Samples.Binary(1024), "get data"),
        new("1 GiB up", Samples.Binary(1024), "put data") { IsUpload = true },
        new("2,000 small files down", Samples.Tree(1, 2000), "parallel 1; mget *"),
        new("2,000 small files up", Samples.Tree(1, 2000), "mput *") { IsUpload = true },
    ];

    public static async Task RunAsync()
    {
        using var vsftpd = RealServer.Start(ServerKind.Vsftpd);
        using var port = new ReservedPort();
        using var ftpd = Run.Program(
            Repository.Dist("ftpd"), "--root", vsftpd.Root.Path, "--write", "-P", $"{port.Port}").Start();
        ftpd.WaitFor($"{port.Port}");
        var theirs = new Target(vsftpd.Host, vsftpd.Port, vsftpd.User, vsftpd.Password);
        var ours = theirs with { Port = port.Port };

        Console.WriteLine("\n| Workload | ftpd | vsftpd | Speed of ftpd |\n|---|--:|--:|--:|");
        foreach (var job in Jobs)
        {
            var laps = Race(job, vsftpd.Root, [ours, theirs]);
            Console.WriteLine($"| {job.Name} | {laps[0]} | {laps[1]} | {laps[1].Seconds / laps[0].Seconds:0.00} |");
        }
        Console.WriteLine(
            $"| Memory for each connection | {await MegabytesEachAsync(ours, Repository.Dist("ftpd")):0.0} MB "
            + $"| {await MegabytesEachAsync(theirs, Tools.PathOf("usr/sbin/vsftpd")):0.0} MB | |");
    }

    private static Lap[] Race(Workload job, Scratch served, Target[] servers)
    {
        using var local = new Scratch();
        var (from, to) = job.IsUpload ? (local, served) : (served, local);
        Samples.Empty(served);
        job.Make(from);
        var digest = Samples.Digest(from);
        var laps = servers.ToDictionary(server => server, _ => new List<Lap>());
        var turns = Enumerable.Range(0, Rounds).SelectMany(round => round % 2 == 0 ? servers : servers.Reverse());
        foreach (var server in turns)
        {
            Samples.Empty(to);
            laps[server].Add(Lap.Of("ftp", job.Jobs[0]!, server, local));
            if (Samples.Digest(to) != digest)
                throw new InvalidOperationException($"{job.Name}: the files are wrong");
        }
        return Array.ConvertAll(servers, server => Lap.Typical(laps[server]));
    }

    private static async Task<double> MegabytesEachAsync(Target server, string program)
    {
        var before = ProportionalBytes(program);
        List<FtpClient> clients = [];
        while (clients.Count < IdleConnections)
        {
            clients.Add(await FtpClient.ConnectAsync(server.Host, server.Port));
            await clients[^1].LoginAsync(server.User, server.Password);
        }
        var growth = ProportionalBytes(program) - before;
        foreach (var client in clients)
            await client.DisposeAsync();
        return growth / 1e6 / IdleConnections;
    }

    // Pages that the processes share, such as the program's code, count once.
    private static long ProportionalBytes(string program) => Directory.GetDirectories("/proc").Sum(process =>
    {
        try
        {
            return new FileInfo($"{process}/exe").LinkTarget != program ? 0 : 1024 * long.Parse(
                File.ReadLines($"{process}/smaps_rollup")
                    .First(line => line.StartsWith("Pss:", StringComparison.Ordinal))[4..^2]);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return 0;
        }
    });
}
