[assembly: Parallelizable(ParallelScope.Children)]
[assembly: FixtureLifeCycle(LifeCycle.InstancePerTestCase)]

namespace Ftp.Sync.Tests;

/// <summary>A user of the built program, with a working folder and a home of their own.</summary>
public abstract class FtpxFixture
{
    protected static readonly DateTimeOffset Old = new(2020, 3, 4, 5, 6, 7, TimeSpan.Zero), New = Old.AddSeconds(1);

    protected Scratch Local { get; } = new();

    protected Scratch Home { get; } = new();

    [TearDown]
    public void RemoveFolders()
    {
        Local.Dispose();
        Home.Dispose();
    }

    protected static string[] Login(ScriptedServer server) =>
        [$"-H{server.Host}:{server.Port}", $"-U{server.User}", $"-P{server.Password}"];

    protected static string[] Login(RealServer server) =>
        [$"-H{server.Host}:{server.Port}", $"-U{server.User}", $"-P{server.Password}"];

    protected Run AsUser(Run run) =>
        run.In(Local).Env("HOME", Home.Path).Env("NETRC", null).Env("XDG_STATE_HOME", null).Env("FTP_PASSWORD", null);

    protected Run Command(params string[] arguments) => AsUser(Run.Program(Repository.Dist("ftpx"), arguments));

    protected RunResult Ftpx(params string[] arguments) => Command(arguments).Wait();

    protected RunResult Ftpx(ScriptedServer server, params string[] words) => Ftpx([.. Login(server), .. words]);

    protected RunResult Ftpx(RealServer server, params string[] words) => Ftpx([.. Login(server), .. words]);

    /// <summary>The output of a run that must succeed, without the working folder's path.</summary>
    protected string[] Lines(RunResult result) =>
        result.Check().Out.Replace(Local.Path + "/", "").Split('\n', StringSplitOptions.RemoveEmptyEntries);

    protected static void AssertFails(RunResult result, int status, string message)
    {
        Assert.That(result.Error, Does.Contain(message));
        Assert.That(result.Status, Is.EqualTo(status), result.ToString());
    }
}
