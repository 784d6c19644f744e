namespace Ftp.EndToEnd.Urls;

/// <summary>What the tests of URLs share.</summary>
[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public abstract class UrlFixture : IDisposable
{
    protected static readonly byte[] Big = Noise.Bytes(300_000);

    protected static string[] Trusting => ["-z", $"CAfile={Certificates.AuthorityFile}"];

    protected FtpProgram Program { get; } = new();

    protected Scratch Local => Program.Local;

    public void Dispose()
    {
        Program.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The program, without the proxies of whoever runs the tests.</summary>
    protected Run Ftp(params string[] arguments) =>
        ((string[])["all_proxy", "ftp_proxy", "http_proxy", "https_proxy", "no_proxy"])
        .Aggregate(Program.With(arguments), (run, name) => run.Env(name, null).Env(name.ToUpperInvariant(), null));

    protected static void AssertFails(Run run, int status, string complaint)
    {
        var result = run.Wait();
        Assert.That(result.Status, Is.EqualTo(status), result.ToString());
        Assert.That(result.Out + result.Error, Does.Contain(complaint));
    }
}
