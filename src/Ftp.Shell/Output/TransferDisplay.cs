using System.Diagnostics;
using Ftp.Shell.Settings;
using Ftp.Terminal;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Files;

namespace Ftp.Shell.Output;

/// <summary>How much a command says about its files.</summary>
internal enum Telling
{
    /// <summary>The classic lines, and a bar that stays.</summary>
    OneFile,

    /// <summary>The classic lines for each file, and one bar for all.</summary>
    EachFile,

    /// <summary>The classic lines for each file, and a bar that makes way for the next question.</summary>
    Asking,

    /// <summary>One bar for all, and only failures by name.</summary>
    Job,

    /// <summary>The data is going to the terminal or to a command, so no marks and no bar.</summary>
    Stream,
}

/// <summary>
/// Shows the transfers of one command. However many run at once, each file's lines come together and in the order of
/// the list: only the oldest unfinished file prints, and the others keep their lines until it is their turn.
/// </summary>
internal sealed class TransferDisplay(Printer printer, ShellSettings settings, UserTerminal terminal, Telling telling)
    : IBatchWatcher, IDisposable
{
    private readonly Lock turn = new();
    private readonly Queue<FileDisplay> waiting = new();
    private readonly long started = Stopwatch.GetTimestamp();
    private long reached, total, resumed;
    private int files, done, unsized;

    /// <summary>Is told of each file that has ended, and of the bytes that it moved.</summary>
    public Action<FileMove, MoveOutcome, long>? Ended { get; init; }

    /// <summary>The file that was started last.</summary>
    public FileDisplay? Current { get; set; }

    public Telling Telling => telling;

    public ShellSettings Settings => settings;

    public Printer Printer => printer;

    /// <summary>The state in one line, for SIGQUIT.</summary>
    public string Status
    {
        get
        {
            var (state, seconds) = (State(), Stopwatch.GetElapsedTime(started).TotalSeconds);
            var share = state.Total > 0 ? $" of {state.Total} ({100 * state.Bytes / state.Total}%)" : "";
            var count = state.FilesTotal is null ? "" : $", {state.FilesDone} of {state.FilesTotal} files";
            var rate = Quantities.Bytes((state.Bytes - state.StartBytes) / seconds);
            return $"{state.Label}: {state.Bytes} bytes{share} in {seconds:0.00} secs ({rate}/s){count}";
        }
    }

    public IMoveWatcher Queued(FileMove move)
    {
        var file = new FileDisplay(this, move);
        lock (turn)
        {
            waiting.Enqueue(file);
            files++;
            Count(file.Size, +1);
        }
        return file;
    }

    public void Failed(Exception failure) => printer.Failure(failure);

    /// <summary>Runs some output of a file now, or when its turn comes.</summary>
    public void Show(FileDisplay file, Action output)
    {
        lock (turn)
        {
            if (telling == Telling.Job || (waiting.TryPeek(out var first) && first == file))
                output();
            else
                (file.Deferred ??= []).Add(output);
        }
    }

    public void Resize(FileDisplay file, long? size, long start)
    {
        lock (turn)
        {
            Count(file.Size, -1);
            Count(size, +1);
            resumed += Math.Max(0, start - file.Position);
            Current = file;
        }
    }

    public void Advance(long bytes) => Interlocked.Add(ref reached, bytes);

    /// <summary>Called once the server has agreed, so that a file that is refused shows no bar.</summary>
    public void StartBar()
    {
        if (!settings.Progress || telling == Telling.Stream || !terminal.CanDraw || printer.IsDiverted)
            return;
        lock (turn)
            printer.Bar ??= new(terminal, printer.Raw, State, TimeProvider.System, keep: telling == Telling.OneFile);
    }

    public void StopBar()
    {
        var bar = printer.Bar;
        printer.Bar = null;
        bar?.Dispose();
    }

    public void Finish()
    {
        lock (turn)
        {
            done++;
            while (waiting.TryPeek(out var first))
            {
                first.Flush();
                if (!first.HasEnded)
                    break;
                waiting.Dequeue();
            }
        }
    }

    public void Dispose()
    {
        StopBar();
        while (waiting.TryDequeue(out var file))
            file.Flush();
        printer.EndMarks();
        if (settings.Bell && files > 0)
            printer.Raw("\a");
    }

    private void Count(long? size, int sign)
    {
        total += sign * (size ?? 0);
        unsized += size is null ? sign : 0;
    }

    // Read without the lock: the bar asks while a line is being written under it.
    private ProgressState State()
    {
        var file = Current?.Progress ?? new ProgressState("", 0, null);
        return telling is Telling.EachFile or Telling.Job
            ? new ProgressState(file.Label, reached, unsized > 0 ? null : total, resumed, done, files)
            : file;
    }
}
