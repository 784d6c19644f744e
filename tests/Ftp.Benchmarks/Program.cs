// Prints the tables of docs/performance.md. Arguments name the workloads to run; "ftpd" is the servers' table.
using Ftp.Benchmarks;

string[] known = [.. Workloads.All.Select(workload => workload.Name), "ftpd"];
if (args.Except(known).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no workload {unknown}. There are: {string.Join(' ', known)}");
    return 2;
}

var chosen = args.Length > 0 ? args : known;
if (chosen.Any(name => name != "ftpd"))
{
    Console.WriteLine($"| Workload | {string.Join(" | ", Clients.Names)} | Lead | Memory of ftp |");
    Console.WriteLine("|---" + string.Concat(Enumerable.Repeat("|--:", Clients.Names.Length + 2)) + "|");
}
foreach (var workload in Workloads.All.Where(workload => chosen.Contains(workload.Name)))
    Console.WriteLine(await ClientRace.RunAsync(workload));
if (chosen.Contains("ftpd"))
    await ServerRace.RunAsync();
return 0;
