namespace Ftp.EndToEnd.Samples;

[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class CronJobTests : IDisposable
{
    private static readonly DateTimeOffset LongAgo = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly FtpProgram ftp = new();
    private readonly RealServer server = RealServer.Start(ServerKind.ProFtpd);

    [Test]
    public void A_backup_lands_in_the_folder_of_the_day()
    {
        var file = ftp.Local.Write("my \"db\" [1].tar", "contents");

        var result = RunSample("upload-backup.sh", file);

        Assert.That((result.Status, result.Out + result.Error), Is.EqualTo((0, "")));
        Assert.That(server.Root.Snapshot().Keys.Single(), Does.Match("""^backups/\d{4}-\d\d-\d\d/my "db" \[1].tar$"""));
    }

    [Test]
    public void Only_orders_that_are_finished_and_imported_are_archived()
    {
        server.Root.Write("outbox/1 good.csv", "fine", LongAgo);
        server.Root.Write("outbox/2.csv", "bad", LongAgo);
        server.Root.Write("outbox/0 arriving.csv", "fine");
        var importer = ftp.Home.Write("my importer", "#!/bin/sh\ngrep -q fine \"$1\"\n");
        Run.Program("chmod", "+x", importer).Wait().Check();

        var result = RunSample("import-orders.sh", importer);

        Assert.That(result.Status, Is.EqualTo(6), result.ToString());
        Assert.That(server.Root.Snapshot().Keys,
            Is.EqualTo(new[] { "archive/1 good.csv", "outbox/0 arriving.csv", "outbox/2.csv" }));
        Assert.That(ftp.Local.ReadText("orders.jsonl"), Does.Contain("outbox/1 good.csv"));
    }

    [Test]
    public void A_site_is_published_without_its_repository()
    {
        ftp.Local.Write("site/index.html", "new");
        ftp.Local.Write("site/.git/HEAD", "private");
        server.Root.Write("www/retired.html", "old");

        var result = RunSample("publish-site.sh", "site");

        Assert.That((result.Status, result.Out + result.Error), Is.EqualTo((0, "")));
        Assert.That(server.Root.Snapshot().Keys, Is.EqualTo(new[] { "www/index.html" }));
    }

    [Test]
    public void An_emptied_folder_does_not_empty_the_site()
    {
        ftp.Local.MakeFolder("site");
        server.Root.Write("www/index.html", "old");

        var result = RunSample("publish-site.sh", "site");

        Assert.That((result.Status, server.Root.ReadText("www/index.html")), Is.EqualTo((1, "old")));
        Assert.That(result.Error, Does.Contain("nothing was published"));
    }

    [TestCase(true, 0, "new")]
    [TestCase(false, 4, "old")]
    public void Prices_are_fetched_or_the_cause_is_told(bool knowsPassword, int status, string prices)
    {
        server.Root.Write("prices.csv", "new");
        ftp.Local.Write("prices.csv", "old", LongAgo);
        var password = ftp.Home.Write("password", knowsPassword ? server.Password : "stale");

        var result = RunSample("fetch-prices.sh", server.User, password);

        Assert.That((result.Status, ftp.Local.ReadText("prices.csv")), Is.EqualTo((status, prices)));
        Assert.That(result.Out.Contains("out of date"), Is.EqualTo(!knowsPassword));
    }

    [Test]
    public void The_example_netrc_logs_in_and_its_macros_work()
    {
        WriteNetrc(File.ReadAllText(Repository.PathOf("netrc.example")).Replace("ftp.example.org", server.Host)
            .Replace("login ada", $"login {server.User}").Replace("correct horse", server.Password));
        server.Root.MakeFolder("incoming");
        ftp.Local.Write("a", "1");
        ftp.Local.Write("b c", "2");

        ftp.With(server.Host, $"{server.Port}").Input("$ deliver a \"b c\"\n").Wait().Check();

        Assert.That(server.Root.Snapshot().Keys, Is.EqualTo(new[] { "incoming/a", "incoming/b c" }));
    }

    public void Dispose()
    {
        ftp.Dispose();
        server.Dispose();
    }

    private void WriteNetrc(string text) =>
        File.SetUnixFileMode(ftp.Home.Write(".netrc", text), UnixFileMode.UserRead | UnixFileMode.UserWrite);

    private RunResult RunSample(string name, params string[] arguments)
    {
        WriteNetrc($"machine {server.Host} login {server.User} password {server.Password}");
        return Run.Program(Repository.PathOf($"samples/cron/{name}"), [server.Host, $"{server.Port}", .. arguments])
            .In(ftp.Local).Env("HOME", ftp.Home.Path)
            .Env("PATH", $"{Repository.PathOf("dist")}:{Environment.GetEnvironmentVariable("PATH")}").Wait();
    }
}
