namespace Ftp.EndToEnd.Terminal;

/// <summary>What each test here has: the built <c>ftp</c> in a real tmux, and perhaps a scripted server.</summary>
[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal abstract class TerminalFixture : IAsyncDisposable
{
    protected const string HistoryFile = ".local/state/ftp/history";

    private readonly FtpProgram program = new();
    private readonly List<Window> windows = [];
    private ScriptedServer? server;

    protected Scratch Home => program.Home;

    protected Scratch Local => program.Local;

    protected ScriptedServer Server => server ?? throw new InvalidOperationException("no server was started");

    /// <summary>Variables for the windows that are opened from now on.</summary>
    protected Dictionary<string, string?> Variables { get; } = [];

    protected static Script ThreeFiles =>
        Script.Greets().With("a.txt", "first\n").With("b.txt", "second\n").With("c.txt", "third\n");

    public async ValueTask DisposeAsync()
    {
        windows.ForEach(window => window.Dispose());
        if (server is not null)
            await server.DisposeAsync();
        program.Dispose();
        GC.SuppressFinalize(this);
    }

    protected ScriptedServer Serve(Script script) => server = script.Start();

    /// <summary>Starts <c>ftp</c> without waiting for it.</summary>
    protected Window Launch(params string[] arguments) => Open([Repository.Dist("ftp"), .. arguments]);

    /// <summary>Starts <c>ftp</c>, and waits for its prompt.</summary>
    protected Window Start(params string[] arguments) => Launch(arguments).AtPrompt();

    protected Window Connect(Script script, params string[] flags) => Start([.. flags, Serve(script).Url()]);

    /// <summary>Runs shell text in which <c>$0</c> is the program. The window stays open after it.</summary>
    protected Window InShell(string text) => Open(["sh", "-c", $"{text}; exec sleep 600", Repository.Dist("ftp")]);

    /// <summary>A shell with job control, whose prompt is a dollar sign.</summary>
    protected Window OpenBash()
    {
        Variables["PS1"] = "$ ";
        Variables["FTP"] = Repository.Dist("ftp");
        return Open(["bash", "--norc", "--noediting"]).EndsWith("$");
    }

    private Window Open(string[] command)
    {
        Dictionary<string, string?> variables = new() { ["HOME"] = Home.Path, ["SHELL"] = "/bin/sh" };
        foreach (var name in Environment.GetEnvironmentVariables().Keys.Cast<string>().Where(IsPreference))
            variables[name] = null;
        foreach (var (name, value) in Variables)
            variables[name] = value;
        windows.Add(new Window(new Tmux(command, variables, Local.Path, width: 80, height: 40)));
        return windows[^1];
    }

    private static bool IsPreference(string variable) =>
        variable is "PAGER" or "LESS" or "MORE" or "EDITRC" or "NETRC" or ['X', 'D', 'G', ..] or ['F', 'T', 'P', ..]
        || variable.EndsWith("_proxy", StringComparison.OrdinalIgnoreCase);
}
