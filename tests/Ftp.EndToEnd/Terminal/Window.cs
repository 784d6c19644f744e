using System.Text.RegularExpressions;

namespace Ftp.EndToEnd.Terminal;

/// <summary>A person's view of one terminal. Each step waits for what that person would wait for.</summary>
internal sealed class Window(Tmux tmux) : IDisposable
{
    public Tmux Tmux => tmux;

    /// <summary>As it stands on the screen, without the space after it.</summary>
    public string Prompt { get; set; } = "ftp>";

    /// <summary>All rows so far, those that have scrolled off too.</summary>
    public string[] Rows => tmux.Transcript.Split('\n');

    public string Text => tmux.Transcript;

    /// <summary>The terminal's modes, as stty spells them.</summary>
    public string Modes => Run.Program("stty", "-g", "-F", tmux.Device).Wait().Check().Out.Trim();

    public Window Type(string text) => After(() => tmux.Type(text));

    public Window Enter(string line) => After(() => tmux.TypeLine(line));

    public Window Press(params string[] keys) => After(() => tmux.Press(keys));

    public Window Paste(string text) => After(() => tmux.Paste(text));

    public Window Shows(string text) => After(() => tmux.WaitFor(text));

    /// <summary>Waits until these are the last rows.</summary>
    public Window EndsWith(params string[] rows) => After(() => tmux.WaitFor(
        screen => screen.Split('\n').TakeLast(rows.Length).SequenceEqual(rows), $"the rows {string.Join('|', rows)}"));

    public Window AtPrompt() => EndsWith(Prompt);

    /// <summary>Waits for the last row to match, and returns it.</summary>
    public string RowLike(string pattern) => tmux
        .WaitFor(screen => Regex.IsMatch(screen.Split('\n')[^1], pattern), pattern)
        .Split('\n')[^1];

    /// <summary>Ends the line with this text, and returns the rows that come before the next prompt.</summary>
    public string[] Do(string line = "")
    {
        var before = Rows.Length;
        Enter(line);
        string[] rows = [];
        tmux.WaitFor(_ => (rows = Rows).Length > before && rows[^1] == Prompt, $"the prompt after \"{line}\"");
        return rows[before..^1];
    }

    /// <summary>Types the start of a line and Tab, waits for the line to become the given one, and wipes it.</summary>
    public void Completes(string typed, string completed) =>
        Type(typed).Press("Tab").EndsWith($"{Prompt} {completed}").Press("C-u").AtPrompt();

    public void Signal(string name, int? id = null) =>
        Run.Bash("kill -s $1 $2", name, $"{id ?? tmux.ProcessId}").Wait().Check();

    public int WaitForExit()
    {
        int? status = null;
        tmux.WaitFor(_ => (status = tmux.ExitStatus) is not null, "the program to end");
        return status!.Value;
    }

    public void Dispose() => tmux.Dispose();

    private Window After(Action step)
    {
        step();
        return this;
    }
}
