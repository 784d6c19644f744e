using System.Text;
using Ftp.Transfers.Tests.Support;

namespace Ftp.Transfers.Tests;

/// <summary>
/// Random trees with awkward names, mirrored and collected against a server with random habits. Each file's content
/// is unique, so a version can be looked for anywhere. SOAK_TRIALS and SOAK_SEED choose other trials.
/// </summary>
public sealed class EngineModelTests
{
    private static readonly string[] Names =
        ["a", "A", "b", "~", "~root", "-l", "a b", "*", "[a]", " x", "é", ".hidden"];
    private static readonly DateTimeOffset Now = new(2026, 6, 1, 12, 0, 0, TimeSpan.Zero);

    [Test]
    public async Task Nothing_is_lost_and_success_means_that_the_sides_agree()
    {
        var trials = int.Parse(Environment.GetEnvironmentVariable("SOAK_TRIALS") ?? "200");
        var first = int.Parse(Environment.GetEnvironmentVariable("SOAK_SEED") ?? "1");
        var successes = 0;
        await Assert.MultipleAsync(async () =>
        {
            for (var seed = first; seed < first + trials; seed++)
            {
                using var trial = new Trial(seed);
                successes += await trial.RunAsync() ? 1 : 0;
            }
        });
        Assert.That(successes, Is.GreaterThan(trials / 2));
    }

    [TestCase(62, Description = "a capped listing hides a name that looks like a pattern")]
    [TestCase(1796, Description = "two names differ only by case, in a folder that replaces a file")]
    [TestCase(1855, Description = "a capped listing hides one of two names that differ only by case")]
    [TestCase(2898, Description = "a capped listing hides a folder, and shows one that looks like it")]
    public async Task A_rare_trial_is_reported_as_a_failure_and_loses_nothing(int seed)
    {
        using var trial = new Trial(seed);

        Assert.That(await trial.RunAsync(), Is.False);
    }

    private sealed class Trial(int seed) : IDisposable
    {
        private readonly Random random = new(seed);
        private readonly FixedClock clock = new(Now);
        private readonly Scratch disk = new();
        private readonly Dictionary<string, DateTimeOffset> dates = [];
        private readonly Witness witness = new();
        private string story = "";

        public async Task<bool> RunAsync()
        {
            var files = new MemoryStore(clock);
            var server = new OddStore(files)
            {
                Home = "www",
                IgnoresCase = Chance(3),
                ExpandsTilde = true,
                Cap = Chance(5) ? random.Next(1, 4) : int.MaxValue,
                Zone = Chance(2) ? TimeSpan.FromMinutes(15 * random.Next(-48, 57)) : null,
                TellsZone = Chance(2),
                RefusesRename = Chance(4),
            };
            await files.CreateDirectoryAsync("www", default);
            files.SetFile("outside", "not ours"u8.ToArray());
            disk.Write("outside", "not ours");
            Directory.CreateDirectory(disk.PathOf("site"));
            Grow("www", 0, server.IgnoresCase, (path, text, time) =>
                files.SetFile(path, Encoding.UTF8.GetBytes(text), time));
            Grow("site", 0, ignoresCase: false, (path, text, time) =>
                disk.Write(path, Encoding.UTF8.GetBytes(text), time));
            if (Chance(2))
            {
                var faults = new Random(seed);
                server.Drops = _ => faults.Next(25) == 0;
                server.CutAfter = () => seed % 3 == 0 ? 7 : long.MaxValue;
            }

            var (remote, local) = (Remote(files), Local());
            var kind = random.Next(3);
            var options = new MirrorOptions { Delete = Chance(2), OnlyNewer = Chance(2) };
            var settings = witness.Options with
            {
                Retry = new()
                {
                    Delay = TimeSpan.Zero,
                    Clock = clock
                },
                Connections = 1 + (seed % 2),
            };
            var here = new LocalStore(disk.PathOf("site"));
            var isDone = await (kind switch
            {
                0 => witness.RunAsync(here, server, job => job.MirrorAsync(".", ".", options), settings),
                1 => witness.RunAsync(server, here, job => job.MirrorAsync(".", ".", options), settings),
                _ => witness.RunAsync(server, here, job => job.CollectAsync("*"), settings),
            });

            var (remoteNow, localNow) = (Remote(files), Local());
            // A part that a lost connection left is no fault, if the user was told.
            foreach (var part in remoteNow.Keys.Where(
                path => witness.Warnings.Any(said => said.Contains($"{path} may be left"))))
            {
                remoteNow.Remove(part);
            }

            story = $"kind {kind}, delete {options.Delete}, only newer {options.OnlyNewer}, cap {server.Cap}, "
                + $"ignores case {server.IgnoresCase}\nremote: {string.Join(", ", remote.Keys)}\n"
                + $"local: {string.Join(", ", local.Keys)}\n{string.Join("; ", server.Log)}";
            Require(files.Texts().Contains("outside=not ours") && disk.Read("outside").SequenceEqual("not ours"u8),
                "outside changed");
            Require(files.GetFiles().Keys.All(
                path => path == "outside" || path.StartsWith("www/", StringComparison.Ordinal)), "wrote outside");
            if (kind == 2)
                CheckCollect(remote, local, remoteNow, localNow, isDone && server.Cap == int.MaxValue);
            else if (kind == 0)
                CheckMirror(local, localNow, remote, remoteNow, options, isDone, server, isUpload: true);
            else
                CheckMirror(remote, remoteNow, local, localNow, options, isDone, server, isUpload: false);
            return isDone;
        }

        public void Dispose() => disk.Dispose();

        private static Dictionary<string, string> Remote(MemoryStore files) => files.GetFiles()
            .Where(file => file.Key != "outside")
            .ToDictionary(file => file.Key[4..], file => Encoding.UTF8.GetString(file.Value));

        private Dictionary<string, string> Local() =>
            Directory.GetFiles(disk.PathOf("site"), "*", SearchOption.AllDirectories)
            .ToDictionary(path => Path.GetRelativePath(disk.PathOf("site"), path), File.ReadAllText);

        private bool Chance(int oneIn) => random.Next(oneIn) == 0;

        // No two versions have the same size, or times that are a whole zone apart.
        private void Grow(string folder, int depth, bool ignoresCase, Action<string, string, DateTimeOffset> write)
        {
            foreach (var name in Names.Where(name => Chance(3) && !(ignoresCase && name == "A")))
            {
                if (depth < 2 && name is "b" or "~" or "*" && !Chance(4))
                {
                    Grow($"{folder}/{name}", depth + 1, ignoresCase, write);
                    continue;
                }
                var text = $"version {dates.Count} " + new string('.', dates.Count) + "!";
                dates[text] = Now.AddMinutes(-15 * random.Next(1, 200)).AddSeconds(dates.Count + 1.5);
                write($"{folder}/{name}", text, dates[text]);
            }
        }

        private void CheckMirror(
            Dictionary<string, string> source, Dictionary<string, string> sourceNow, Dictionary<string, string> target,
            Dictionary<string, string> targetNow, MirrorOptions options, bool isDone, OddStore server, bool isUpload)
        {
            Require(source.Count == sourceNow.Count && source.All(sourceNow.Contains), "the source changed");
            var names = isUpload && server.IgnoresCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;
            // Nothing can show the names that a capped target hides.
            var isBlind = isUpload && server.Cap != int.MaxValue;
            foreach (var (path, text) in target.Where(file => !targetNow.ContainsValue(file.Value)))
            {
                var rivals = source.Where(file => names.Equals(file.Key, path)).ToList();
                var isAsked = rivals.Count == 0
                    ? options.Delete
                    : !options.OnlyNewer || rivals.Exists(rival => dates[rival.Value] > dates[text]);
                Require(isAsked, $"{path} was lost");
                Require(rivals.Count == 0 || targetNow.Keys.Contains(path, names),
                    $"{path} is gone, though the source has it");
            }
            if (!isDone || (server.Cap != int.MaxValue && !isUpload))
                return;
            foreach (var (path, text) in source)
            {
                var copy = targetNow.FirstOrDefault(file => names.Equals(file.Key, path)).Value;
                Require(copy == text || (options.OnlyNewer && copy is not null
                    && dates.GetValueOrDefault(copy) > dates[text]), $"{path} differs");
            }
            Require(!options.Delete || isBlind || targetNow.Keys.All(path => source.Keys.Contains(path, names)),
                "something extra stayed");
        }

        private void CheckCollect(
            Dictionary<string, string> remote, Dictionary<string, string> local, Dictionary<string, string> remoteNow,
            Dictionary<string, string> localNow, bool isDone)
        {
            Require(local.All(localNow.Contains), "a local file changed");
            Require(remote.Values.All(text => remoteNow.ContainsValue(text) || localNow.ContainsValue(text)),
                "a delivery was lost");
            Require(!isDone || remoteNow.Keys.All(path => path.Contains('/') || path[0] == '.'), "a delivery stayed");
        }

        private void Require(bool holds, string fault) =>
            Assert.That(holds, $"SOAK_SEED={seed}: {fault}\n{story}\n{string.Join('\n', witness.Failures)}");
    }
}
