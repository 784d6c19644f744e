using System.Diagnostics;
using System.Text;

namespace Ftp.Testing;

/// <summary>A real terminal for one command, in a tmux server of its own that ends with this object.</summary>
public sealed class Tmux : IDisposable
{
    // The window outlives the command, so that its last words can be read.
    private const string Configuration = """
        set -g status off
        set -g remain-on-exit on
        set -gq remain-on-exit-format ""
        set -g default-terminal screen
        set -s escape-time 0
        """;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly string home = Directory.CreateTempSubdirectory("tmux-").FullName;

    /// <summary>Starts a program with its arguments. A variable whose value is null is unset.</summary>
    public Tmux(
        IReadOnlyList<string> command, IReadOnlyDictionary<string, string?>? environment = null,
        string? folder = null, int width = 80, int height = 24)
    {
        var configuration = Path.Combine(home, "tmux.conf");
        File.WriteAllText(configuration, Configuration + "\n");
        var variables = (environment ?? new Dictionary<string, string?>())
            .OrderBy(pair => pair.Value is not null)
            .SelectMany(pair => pair.Value is null ? ["-u", pair.Key] : new[] { $"{pair.Key}={pair.Value}" });
        Run([
            "-f", configuration, "new-session", "-d", "-x", $"{width}", "-y", $"{height}", "-c", folder ?? home,
            "env", .. variables.Concat(command).Select(Literal)]);
    }

    /// <summary>The rows of the window, without trailing blanks or trailing empty rows.</summary>
    public string Screen => Run("capture-pane", "-p").TrimEnd('\n');

    public string[] Rows => Screen.Split('\n');

    /// <summary>The screen with its colour codes.</summary>
    public string ScreenWithEscapes => Run("capture-pane", "-p", "-e").TrimEnd('\n');

    /// <summary>The screen and what has scrolled off it.</summary>
    public string Transcript => Run("capture-pane", "-p", "-S", "-").TrimEnd('\n');

    /// <summary>Counted from 0.</summary>
    public (int Column, int Row) Cursor =>
        Ask("#{cursor_x} #{cursor_y}").Split(' ') is [var x, var y] ? (int.Parse(x), int.Parse(y)) : default;

    public int ProcessId => int.Parse(Ask("#{pane_pid}"));

    /// <summary>The path of the terminal device, as for stty -F.</summary>
    public string Device => Ask("#{pane_tty}");

    /// <summary>Null while the command runs, and if a signal ended it.</summary>
    public int? ExitStatus
    {
        get
        {
            // tmux can miss the end of a child until another one ends.
            Run("run-shell", "true");
            return int.TryParse(Ask("#{pane_dead_status}"), out var status) ? status : null;
        }
    }

    /// <summary>Whether the bell has been rung.</summary>
    public bool HasRung => Ask("#{window_bell_flag}") == "1";

    /// <summary>From now on, copies every byte that is written to the terminal into a file.</summary>
    public void Record(string path) => Run("pipe-pane", $"cat >'{path.Replace("'", @"'\''")}'");

    /// <summary>Types text as it is.</summary>
    public void Type(string text) => Run("send-keys", "-l", "--", Literal(text));

    /// <summary>Types text and presses Enter.</summary>
    public void TypeLine(string text) => Type(text + "\r");

    /// <summary>Presses keys that are named as in tmux: Enter, Tab, Up, BSpace, C-a, M-b.</summary>
    public void Press(params string[] keys) => Run(["send-keys", "--", .. keys.Select(Literal)]);

    /// <summary>Pastes text. Like any terminal, tmux brackets it only for a program that has asked for that.</summary>
    public void Paste(string text, bool bracketed = true)
    {
        var file = Path.Combine(home, "paste");
        File.WriteAllText(file, text);
        Run("load-buffer", file, ";", "paste-buffer", bracketed ? "-dp" : "-d");
    }

    public void Resize(int width, int height) => Run("resize-window", "-x", $"{width}", "-y", $"{height}");

    /// <summary>Waits for text to be on the screen, and returns the screen.</summary>
    public string WaitFor(string text) =>
        WaitFor(screen => screen.Contains(text, StringComparison.Ordinal), $"\"{text}\"");

    /// <summary>Waits for a screen that passes the test, and returns it. A failure shows the last screen.</summary>
    public string WaitFor(Func<string, bool> isWanted, string description = "the expected screen")
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            var screen = Screen;
            if (isWanted(screen))
                return screen;
            if (waited.Elapsed > Patience)
                throw new TimeoutException($"Waited in vain for {description}. The screen:\n{screen}");
            Thread.Sleep(20);
        }
    }

    public void Dispose()
    {
        if (!Directory.Exists(home))
            return;
        Run("kill-server");
        Directory.Delete(home, recursive: true);
    }

    // To tmux, a semicolon at the end of an argument ends the command.
    private static string Literal(string argument) => argument.EndsWith(';') ? argument[..^1] + "\\;" : argument;

    private string Ask(string format) => Run("display-message", "-p", format).TrimEnd('\n');

    private string Run(params string[] arguments)
    {
        var start = new ProcessStartInfo("tmux", ["-u", "-S", Path.Combine(home, "socket"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            Environment = { ["LC_ALL"] = "C.UTF-8" },
        };
        // The tests may themselves be run from tmux or Emacs, or by someone who wants no colour.
        foreach (var name in new[] { "TMUX", "INSIDE_EMACS", "EMACS", "NO_COLOR" })
            start.Environment.Remove(name);
        using var tmux = Process.Start(start)!;
        var (output, complaint) = (tmux.StandardOutput.ReadToEnd(), tmux.StandardError.ReadToEnd());
        tmux.WaitForExit();
        return tmux.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"tmux {string.Join(' ', arguments)}: {complaint}");
    }
}
