using System.Globalization;

namespace Ftp.Sync.Tests;

/// <summary>
/// Random pairs of files, synced against a server with random habits. SOAK_TRIALS and SOAK_SEED choose other trials.
/// </summary>
public sealed class SyncModelTests : FtpxFixture
{
    private static readonly string[] Names = ["a", "b.txt", "~", "~root", "-l", "[a]", "é", "sub/c"];

    private static IEnumerable<int> Seeds => Enumerable.Range(
        int.Parse(Environment.GetEnvironmentVariable("SOAK_SEED") ?? "1"),
        int.Parse(Environment.GetEnvironmentVariable("SOAK_TRIALS") ?? "24"));

    [TestCaseSource(nameof(Seeds))]
    public async Task The_newer_version_is_never_lost_and_success_means_that_both_sides_have_it(int seed)
    {
        var random = new Random(seed);
        var script = WithHabits(Script.Greets().With("outside", "outside").WithFolder("site"), random);
        Dictionary<string, byte[]> newest = [];
        foreach (var name in Names.Where(_ => random.Next(4) > 0))
        {
            // Some are closer together than any two time zones.
            var time = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds() - 600);
            var earlier = time.AddMinutes(-random.GetItems([5, 100, 5000], 1)[0]);
            var (newer, older) = (Noise.Bytes(random.Next(1, 90_000), random.Next()), Noise.Bytes(500, random.Next()));
            var (isLocal, hasOlder) = (random.Next(2) == 0, random.Next(3) > 0);
            newest[name] = newer;
            // An editor leaves a time finer than a second.
            if (isLocal || hasOlder)
                Local.Write(name, isLocal ? newer : older, (isLocal ? time : earlier).AddMilliseconds(250));
            if (!isLocal || hasOlder)
                script.With($"site/{name}", isLocal ? older : newer, isLocal ? earlier : time);
        }
        await using var server = script.Start();

        // The second run must not undo the first.
        for (var run = 0; run < 2; run++)
        {
            var result = await Command([.. Login(server), "-Rsite", "-b", "*", "sub/*"]).WaitAsync();

            var (ours, theirs) = (Local.Snapshot(), server.Files.Snapshot("site"));
            var copies = newest.Select(file => new[] { ours, theirs }
                .Count(side => side.GetValueOrDefault(file.Key)?.SequenceEqual(file.Value) == true));
            Assert.That(copies, Has.All.AtLeast(result.Status == 0 ? 2 : 1), $"{result}\n{server.Transcript}");
            Assert.That(server.Files.Snapshot().Keys.Where(name => !name.StartsWith("site/", StringComparison.Ordinal)),
                Is.EqualTo(new[] { "outside" }));
        }
    }

    private static Script WithHabits(Script script, Random random)
    {
        if (random.Next(2) == 0)
            ShiftClock(script, TimeSpan.FromHours(random.Next(-11, 13)));
        if (random.Next(3) == 0)
            script.On("RNFR", "550 Permission denied");
        if (random.Next(2) == 0)
            script.MapsNames(name => name.StartsWith('~') ? $"/{name.TrimStart('~')}" : name);
        foreach (var verb in random.GetItems(["STOR", "RETR"], random.Next(3)))
        {
            var position = random.Next(90_000);
            script.Once(verb, random.Next(2) == 0 ? Act.DropAt(position) : Act.CutAt(position, "552 Quota exceeded"));
        }
        return script;
    }

    // As Debian's vsftpd does.
    private static void ShiftClock(Script script, TimeSpan zone) => script.Without("MLST", "MLSD", "MFMT")
        .Lists(node => $"{(node.IsFolder ? 'd' : '-')}rw-r--r-- 1 o g {node.Size} "
            + $"{node.Modified.ToOffset(zone).ToString("MMM dd HH:mm", CultureInfo.InvariantCulture)} {node.Name}")
        .On("MDTM", talk => talk.Files.Find(talk.Path) is { IsFolder: false } file
            ? talk.SayAsync($"213 {file.Modified.ToOffset(zone):yyyyMMddHHmmss}")
            : talk.SayAsync("550 No such file"));
}
