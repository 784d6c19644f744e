using System.Text.Json;

namespace Ftp.EndToEnd.Faults;

public sealed class TwoRunsTests : UnattendedTests
{
    [Test]
    public async Task Each_collected_file_is_processed_once([Values] bool inOneFolder)
    {
        using var server = RealServer.Start(ServerKind.ProFtpd);
        var names = Enumerable.Range(10, 20).Select(number => $"{number}.csv").ToList();
        server.Root.Write(Named(names), Past);
        Local.MakeFolder("0");
        Local.MakeFolder("1");

        var runs = await Task.WhenAll(Enumerable.Range(0, 2).Select(run =>
            Job(server, $"lcd {(inOneFolder ? 0 : run)}\n-collect *.csv --run \"basename >>../log\"").WaitAsync()));

        Assert.That(
            Local.ReadText("log").Split('\n')[..^1], Is.EquivalentTo(names), string.Join('\n', runs.AsEnumerable()));
        Assert.That(server.Root.Snapshot(), Is.Empty);
    }

    [Test]
    public async Task A_shared_report_gets_whole_lines()
    {
        using var server = RealServer.Start(ServerKind.Vsftpd);
        server.Root.Write(Named(Enumerable.Range(0, 100).Select(number => $"{number}")), Past);

        await Task.WhenAll(
            Enumerable.Range(0, 3).Select(run => SucceedsAsync(server, $"mirror . {run}", "--report", "log")));

        var locals = Local.ReadText("log").Split('\n')[..^1].Select(line => JsonDocument.Parse(line).RootElement)
            .Where(line => line.TryGetProperty("local", out _)).Select(line => line.GetProperty("local").GetString());
        Assert.That(locals.Distinct().Count(), Is.EqualTo(300));
    }

    [Test]
    public async Task Two_atomic_uploads_to_one_name_never_mix()
    {
        using var server = RealServer.Start(ServerKind.ProFtpd);
        Local.Write("a", Big);
        Local.Write("b", Other);

        await Task.WhenAll(
            SucceedsAsync(server, "rate put 800k\nput --atomic a file"),
            SucceedsAsync(server, "rate put 800k\nput --atomic b file"));

        AssertHoldsOnly(server.Root.Snapshot(), "file", server.Root.Read("file")[^1] == Big[^1] ? Big : Other);
    }

    [Test]
    public async Task The_temporary_file_of_a_killed_upload_is_removed_by_the_next_mirror()
    {
        using var server = RealServer.Start(ServerKind.ProFtpd);
        server.Root.Write("file", "old", Past);
        Local.Write("file", Big);
        using (var slow = Job(server, "rate put 10k\nmirror -R . .").Start())
        {
            Eventually.True(() => server.Root.Snapshot().Count == 2);
            slow.Kill();
            await slow.WaitAsync();
        }

        await SucceedsAsync(server, "mirror -R . .");

        AssertHoldsOnly(server.Root.Snapshot(), "file", Big);
    }
}
