using System.Collections.Immutable;
using System.Diagnostics;
using System.Text;

namespace Ftp.Testing;

/// <summary>How to run a program: <c>Run.Program("sort").Input("b\na\n").Wait().Out</c>.</summary>
public sealed record Run
{
    private Run(string[] command) => Command = command;

    internal string[] Command { get; private init; }

    internal TimeSpan Limit { get; private init; } = TimeSpan.FromSeconds(60);

    internal byte[] InputBytes { get; private init; } = [];

    private string? Folder { get; init; }

    private ImmutableDictionary<string, string?> Variables { get; init; } = [];

    public static Run Program(string program, params IEnumerable<string> arguments) => new([program, .. arguments]);

    /// <summary>The arguments arrive as <c>$1</c> and on.</summary>
    public static Run Bash(string script, params IEnumerable<string> arguments) =>
        Program("bash", ["-c", script, "bash", .. arguments]);

    /// <summary>Adds arguments after those that it has.</summary>
    public Run With(params IEnumerable<string> arguments) => this with { Command = [.. Command, .. arguments] };

    public Run Input(byte[] bytes) => this with { InputBytes = bytes };

    public Run Input(string text) => Input(Encoding.UTF8.GetBytes(text));

    public Run In(string folder) => this with { Folder = folder };

    public Run In(Scratch folder) => In(folder.Path);

    /// <summary>Sets an environment variable, or removes it for null.</summary>
    public Run Env(string name, string? value) => this with { Variables = Variables.SetItem(name, value) };

    /// <summary>How long a wait may take before the program is killed and the test fails.</summary>
    public Run Timeout(TimeSpan limit) => this with { Limit = limit };

    public RunResult Wait() => WaitAsync().GetAwaiter().GetResult();

    public async Task<RunResult> WaitAsync()
    {
        using var running = Start();
        return await running.WaitAsync().ConfigureAwait(false);
    }

    /// <summary>Starts the program and leaves its input open.</summary>
    public Running Start()
    {
        // The runtime would pass on an ignored SIGPIPE. A session of its own keeps the program off the terminal, and
        // lets it be killed with all its children.
        var start = new ProcessStartInfo("env", ["--default-signal", "setsid", .. Command])
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Variables)
        {
            if (value is null)
                start.Environment.Remove(name);
            else
                start.Environment[name] = value;
        }
        return new Running(this, Process.Start(start)!);
    }

    public override string ToString() => string.Join(' ', Command);
}
