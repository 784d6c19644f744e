namespace Ftp.EndToEnd;

/// <summary>Tests that run the shell as a cron job would: a script that stops at its first failure.</summary>
[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public abstract class UnattendedTests : IDisposable
{
    protected static readonly byte[] Big = Noise.Bytes(400_000, 1), Other = Noise.Bytes(400_000, 2);
    protected static readonly DateTimeOffset Past = MemoryTree.Past, Later = Past.AddDays(1);

    protected FtpProgram Ftp { get; } = new();

    protected Scratch Local => Ftp.Local;

    public void Dispose()
    {
        Ftp.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Files whose contents are their names.</summary>
    protected static Dictionary<string, byte[]> Named(params IEnumerable<string> names) =>
        names.ToDictionary(name => name, System.Text.Encoding.UTF8.GetBytes);

    /// <summary>Does something to the server's files, and then what the handler says or what is usual.</summary>
    protected static Handler After(Action<MemoryTree> change, Handler? then = null) => talk =>
    {
        change(talk.Files);
        return then?.Invoke(talk) ?? talk.ProceedAsync();
    };

    protected static IEnumerable<string> Sent(ScriptedServer server, params string[] verbs) =>
        Sent(server.Commands, verbs);

    protected static IEnumerable<string> Sent(IEnumerable<string> commands, params string[] verbs) =>
        commands.Where(line => verbs.Contains(line.Split(' ')[0]));

    // NUnit would compare byte by byte, through boxes.
    protected static void AssertSame(IDictionary<string, byte[]> found, IDictionary<string, byte[]> expected)
    {
        Assert.That(found.Keys, Is.EquivalentTo(expected.Keys));
        Assert.That(expected.Keys.Where(name => !found[name].AsSpan().SequenceEqual(expected[name])), Is.Empty);
    }

    protected static void AssertHoldsOnly(IDictionary<string, byte[]> found, string name, byte[] content) =>
        AssertSame(found, new Dictionary<string, byte[]> { [name] = content });

    protected Run Job(ScriptedServer server, string script, params string[] flags) =>
        Ftp.Script(server.Host, server.Port, "u p", script, ["--errexit", .. flags]);

    protected Run Job(RealServer server, string script, params string[] flags) =>
        Ftp.Script(server, script, ["--errexit", .. flags]);

    protected Run Job(Relay relay, RealServer server, string script, params string[] flags) =>
        Ftp.Script(relay.Host, relay.Port, $"{server.User} {server.Password}", script, ["--errexit", .. flags]);

    /// <summary>Returns all that was printed.</summary>
    protected Task<string> SucceedsAsync(ScriptedServer server, string script, params string[] flags) =>
        EndsWithAsync(0, server, script, flags);

    protected Task<string> SucceedsAsync(RealServer server, string script, params string[] flags) =>
        EndsWithAsync(0, server, script, flags);

    protected async Task<string> EndsWithAsync(int status, ScriptedServer server, string script, params string[] flags)
    {
        var result = await Job(server, script, flags).WaitAsync();
        Assert.That(result.Status, Is.EqualTo(status), $"{result}\n{server.Transcript}");
        return result.Out + result.Error;
    }

    protected async Task<string> EndsWithAsync(int status, RealServer server, string script, params string[] flags)
    {
        var result = await Job(server, script, flags).WaitAsync();
        Assert.That(result.Status, Is.EqualTo(status), result.ToString());
        return result.Out + result.Error;
    }
}
