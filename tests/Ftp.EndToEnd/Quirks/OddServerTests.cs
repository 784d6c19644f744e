namespace Ftp.EndToEnd.Quirks;

/// <summary>The jobs that must come out right, however the scripted server misbehaves.</summary>
[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public abstract class OddServerTests : IDisposable
{
    protected static readonly byte[] Large = Noise.Bytes(300_000, 1), Small = Noise.Bytes(2_000, 2);

    protected static readonly string[] TreeNames = ["top.txt", "with space", "1999", "in/one.bin", "in/far down/two"];

    protected FtpProgram Ftp { get; } = new();

    public void Dispose()
    {
        Ftp.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static Dictionary<string, byte[]> FilesNamed(params IEnumerable<string> names) =>
        names.Index().ToDictionary(name => name.Item, name => Noise.Bytes(700 + (50 * name.Index), name.Index));

    protected static Dictionary<string, byte[]> Numbered(int count) =>
        FilesNamed(Enumerable.Range(0, count).Select(number => $"file{number:00}"));

    /// <summary>A server that lists by LIST alone, and tells no sizes or times otherwise.</summary>
    protected static Script Primitive(Script script) =>
        script.Without("AUTH", "FEAT", "OPTS", "SIZE", "MDTM", "MFMT", "MLSD", "MLST", "STAT");

    protected Task<RunResult> RunAsync(ScriptedServer server, string commands, params string[] flags) =>
        Ftp.Script(server.Host, server.Port, "u p", commands, flags).WaitAsync();

    /// <summary>A download, an upload, a change of folder and another download.</summary>
    protected async Task ErrandsSucceedAsync(Script script, string login = "u p")
    {
        await using var server = script.With("large", Large).With("inner/small", Small).Start();
        Ftp.Local.Write("mine", Large);

        var result = await Ftp.Script(server.Host, server.Port, login, "get large\nput mine\ncd inner\nget small\nls")
            .WaitAsync();

        Assert.That(result.Status, Is.Zero, $"{result}\n{server.Transcript}");
        Assert.That(Ftp.Local.Snapshot(), Is.EquivalentTo(
            new Dictionary<string, byte[]> { ["large"] = Large, ["mine"] = Large, ["small"] = Small }));
        Assert.That(server.Files.Read("mine"), Is.EqualTo(Large));
        Assert.That(result.Out, Does.Contain("small"));
    }

    protected async Task AllArriveAsync(Script script, string commands, Dictionary<string, byte[]> files)
    {
        await using var server = script.With(files).Start();

        var result = await RunAsync(server, commands);

        Assert.That(result.Status, Is.Zero, $"{result}\n{server.Transcript}");
        Assert.That(Ftp.Local.Snapshot(), Is.EquivalentTo(files));
    }

    protected Task MgetSucceedsAsync(Script script, int count = 3) => AllArriveAsync(script, "mget *", Numbered(count));

    protected Task MirrorSucceedsAsync(Script script) => AllArriveAsync(script, "mirror . .", FilesNamed(TreeNames));

    protected Task GetSucceedsAsync(Script script) => AllArriveAsync(script, "get large", new() { ["large"] = Large });

    /// <summary>Returns what was printed.</summary>
    protected async Task<string> GetFailsAndHarmsNothingAsync(Script script, params string[] flags)
    {
        await using var server = script.With("large", Large).Start();
        Ftp.Local.Write("large", "yesterday's");

        var result = await RunAsync(server, "set retries 1\nget large", flags);

        Assert.That(result.Status, Is.InRange(1, 6), $"{result}\n{server.Transcript}");
        Assert.That(Ftp.Local.ReadText("large"), Is.EqualTo("yesterday's"));
        return result.Out + result.Error;
    }
}
