using System.Diagnostics;

namespace Ftp.Benchmarks;

/// <summary>One run of a client, from its start to its exit.</summary>
internal sealed record Lap(double Seconds, double Megabytes)
{
    public static Lap Of(string client, string job, Target target, Scratch local) =>
        Of(Clients.Start(client, job, target), local);

    public static Lap Of((string[] Command, string Input) client, Scratch local)
    {
        using var home = new Scratch();
        var (command, input) = client;
        var run = Run.Program("/usr/bin/time", ["--format=%M", $"--output={home.PathOf("peak")}", .. command])
            .Input(input).In(local).Env("HOME", home.Path).Timeout(TimeSpan.FromMinutes(15));
        var start = Stopwatch.GetTimestamp();
        run.Wait().Check();
        return new Lap(Stopwatch.GetElapsedTime(start).TotalSeconds, long.Parse(home.ReadText("peak")) * 1024 / 1e6);
    }

    /// <summary>The median time, and the highest peak of memory.</summary>
    public static Lap Typical(List<Lap> laps) =>
        new(laps.Select(lap => lap.Seconds).Order().ElementAt(laps.Count / 2), laps.Max(lap => lap.Megabytes));

    public override string ToString() => Seconds < 0.1 ? $"{Seconds * 1000:0} ms" : $"{Seconds:0.00} s";
}
