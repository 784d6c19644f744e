// Prints the tables of docs/performance.md. Arguments name the workloads to run; "ftpd" is the servers' table.
using Ftp.Benchmarks;

string[] known = [.. Workloads.All.Concat(SftpRace.Workloads).Select(workload => workload.Name), "ftpd"];
if (args.Except(known).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no workload {unknown}. There are: {string.Join(' ', known)}");
    return 2;
}

var chosen = args.Length > 0 ? args : known;
await PrintAsync(Workloads.All, Clients.Names, ClientRace.RunAsync);
await PrintAsync(SftpRace.Workloads, SftpRace.Names, SftpRace.RunAsync);
if (chosen.Contains("ftpd"))
    await ServerRace.RunAsync();
return 0;

async Task PrintAsync(Workload[] workloads, string[] clients, Func<Workload, Task<string>> race)
{
    var wanted = Array.FindAll(workloads, workload => chosen.Contains(workload.Name));
    if (wanted.Length == 0)
        return;
    Console.WriteLine($"| Workload | {string.Join(" | ", clients)} | Lead | Memory of ftp |");
    Console.WriteLine("|---" + string.Concat(Enumerable.Repeat("|--:", clients.Length + 2)) + "|");
    foreach (var workload in wanted)
        Console.WriteLine(await race(workload));
    Console.WriteLine();
}
