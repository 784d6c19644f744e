using Ftp.EndToEnd.Terminal;

namespace Ftp.EndToEnd.Systems;

/// <summary>The Windows build under Wine, with a working folder for each test.</summary>
[Category("Slow")]
[Category("Systems")]
[NonParallelizable]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal abstract class WindowsFixture : IDisposable
{
    private static Wine? wine;

    private readonly List<IDisposable> opened = [];

    /// <summary>The user's profile folder, which the tests of a class share.</summary>
    protected static string Profile => wine!.Profile;

    protected Scratch Local { get; } = new();

    protected string LocalNames => string.Join(' ', Local.Snapshot().Keys);

    [OneTimeSetUp]
    public static void StartWine() => wine = new Wine();

    [OneTimeTearDown]
    public static void StopWine() => wine?.Dispose();

    public void Dispose()
    {
        opened.ForEach(each => each.Dispose());
        Local.Dispose();
    }

    protected RealServer Serve(ServerKind kind, ServerTls tls = ServerTls.None) => Kept(RealServer.Start(kind, tls));

    protected Run Program(string name, params string[] arguments) => wine!.Program(name).With(arguments).In(Local);

    protected Run Execute(RealServer server, params string[] commands) =>
        Program("ftp", [.. commands.SelectMany(command => new[] { "--execute", command }), server.Url()]);

    protected Window Console(params string[] arguments) => Kept(new Window(new Tmux(
        ["wine", Repository.Dist("windows/ftp.exe"), .. arguments], wine!.Variables, Local.Path, 80, 40)));

    private T Kept<T>(T item) where T : IDisposable
    {
        opened.Add(item);
        return item;
    }
}
