using System.Text;

namespace Ftp.EndToEnd.Shell;

/// <summary>Gives each test the program, and servers that hold the same few files. "; " starts a new line.</summary>
[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public abstract class ShellTest
{
    protected const string Alpha = "alpha\n", Beta = "beta\n", Delta = "delta\n", Mine = "mine\n";

    protected static readonly byte[] Binary = Noise.Bytes(70_000);

    protected static readonly IReadOnlyDictionary<string, byte[]> Served = new Dictionary<string, byte[]>
    {
        ["a.txt"] = Encoding.UTF8.GetBytes(Alpha),
        ["b.txt"] = Encoding.UTF8.GetBytes(Beta),
        ["c.bin"] = Binary,
        ["pub/d.txt"] = Encoding.UTF8.GetBytes(Delta),
    };

    private readonly List<ScriptedServer> scripted = [];
    private readonly List<RealServer> real = [];

    protected FtpProgram Ftp { get; } = new();

    protected Scratch Local => Ftp.Local;

    /// <summary>The names of the local files, between spaces.</summary>
    protected string LocalNames => string.Join(' ', Local.Snapshot().Keys);

    [TearDown]
    public async Task CleanUpAsync()
    {
        foreach (var server in scripted)
            await server.DisposeAsync();
        real.ForEach(server => server.Dispose());
        Ftp.Dispose();
    }

    protected static string Lines(string commands) => commands.Replace("; ", "\n") + "\n";

    /// <summary>The run succeeded and printed nothing.</summary>
    protected static void IsSilent(RunResult result) =>
        Assert.That((result.Status, result.Out, result.Error), Is.EqualTo((0, "", "")));

    /// <summary>The run ended with this status, and all that it printed is one line that holds the words.</summary>
    protected static void FailsWithOneLine(RunResult result, int status, string words)
    {
        Assert.That(result.Status, Is.EqualTo(status), result.ToString);
        Assert.That(result.Out + result.Error, Does.Match(@"\A.+\n\z").And.Contains(words));
    }

    protected ScriptedServer Serve(Script? script = null)
    {
        scripted.Add((script ?? Script.Greets()).With(Served).Start());
        return scripted[^1];
    }

    protected RealServer Serve(ServerKind kind, ServerOptions? options = null)
    {
        real.Add(RealServer.Start(kind, options));
        real[^1].Root.Write(Served, MemoryTree.Past);
        return real[^1];
    }

    /// <summary>The program with these flags, and then the server's host and port.</summary>
    protected Run Connecting(ScriptedServer server, params string[] flags) =>
        Ftp.With([.. flags, server.Host, $"{server.Port}"]);

    protected Task<RunResult> RunAsync(ScriptedServer server, string commands, params string[] flags) =>
        Ftp.Script(server.Host, server.Port, "u p", Lines(commands), flags).WaitAsync();

    protected Task<RunResult> RunAsync(RealServer server, string commands, params string[] flags) =>
        Ftp.Script(server, Lines(commands), flags).WaitAsync();

    protected string WriteNetrc(string text, string name = ".netrc")
    {
        var path = Ftp.Home.Write(name, text);
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        return path;
    }
}
