using Ftp.Terminal.Progress;

namespace Ftp.Terminal;

/// <summary>How far some work has come. Bytes includes StartBytes, which were there before it began.</summary>
internal sealed record ProgressState(
    string Label, long Bytes, long? Total, long StartBytes = 0, int? FilesDone = null, int? FilesTotal = null);

/// <summary>Shows progress on one line. It asks for the state on a timer of its own, and so notices a stall.</summary>
internal sealed class ProgressBar : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly Lock gate = new();
    private readonly UserTerminal terminal;
    private readonly Action<string> write;
    private readonly Func<ProgressState> state;
    private readonly TimeProvider clock;
    private readonly bool keep;
    private readonly long started;
    private readonly PaceMeter meter = new();
    private readonly ITimer timer;
    private bool isShown, isDisposed;

    /// <summary>Starts the bar. Dispose leaves its last state on the screen if keep is set, else erases it.</summary>
    public ProgressBar(
        UserTerminal terminal, Action<string> write, Func<ProgressState> state, TimeProvider clock, bool keep = true)
    {
        (this.terminal, this.write, this.state, this.clock, this.keep) = (terminal, write, state, clock, keep);
        started = clock.GetTimestamp();
        timer = clock.CreateTimer(_ => Tick(), null, Interval, Interval);
    }

    /// <summary>Clears the bar for whole lines to be written. It comes back below them.</summary>
    public void Above(Action write)
    {
        lock (gate)
        {
            Erase();
            write();
        }
    }

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            if (isDisposed)
                return;
            isDisposed = true;
            if (keep)
            {
                var last = state();
                Draw(last, PaceMeter.Overall(last, clock.GetElapsedTime(started)), "\n");
            }
            else
            {
                Erase();
            }
            isShown = false;
        }
    }

    private void Tick()
    {
        // Ticks must not pile up behind a terminal that Ctrl-S has stopped.
        if (!gate.TryEnter())
            return;
        try
        {
            if (isDisposed)
                return;
            var now = state();
            // With the cursor at the start, neither an echoed ^C nor a narrower window moves it to another row.
            Draw(now, meter.Measure(now, clock.GetElapsedTime(started)), "\r");
        }
        finally
        {
            gate.Exit();
        }
    }

    // The last column stays free, because some terminals wrap as soon as it is written.
    private void Draw(ProgressState now, Pace pace, string ending) =>
        isShown = TryWrite($"\r{ProgressLine.Format(now, pace, terminal.Width - 1)}\e[J{ending}");

    private void Erase()
    {
        if (isShown)
            TryWrite("\r\e[K");
        isShown = false;
    }

    private bool TryWrite(string text)
    {
        if (!terminal.IsForeground)
            return false;
        try
        {
            write(text);
            return true;
        }
        catch (IOException)
        {
            // The work can go on without its bar.
            return false;
        }
    }
}
