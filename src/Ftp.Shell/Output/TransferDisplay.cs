using System.Diagnostics;
using Ftp.Shell.Settings;
using Ftp.Terminal;
using Ftp.Transfers;

namespace Ftp.Shell.Output;

/// <summary>How much a command says about its files.</summary>
internal enum DisplayMode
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
internal sealed class TransferDisplay(Printer printer, ShellSettings settings, UserTerminal terminal, DisplayMode mode)
    : IJobObserver, IDisposable
{
    private readonly Lock turn = new();
    private readonly Queue<FileDisplay> waiting = new();
    private readonly long started = Stopwatch.GetTimestamp();
    private long reached, total, resumed;
    private int files, done, unsized;

    // The bar names the file that the others are waiting for.
    private FileDisplay? oldest;

    /// <summary>Receives each file that has ended, and the bytes that it moved.</summary>
    public Action<CopyRequest, CopyOutcome, long>? Ended { get; init; }

    /// <summary>Receives each step of a mirror, a deletion or a collection.</summary>
    public Action<StepKind, string, string?>? Step { get; init; }

    /// <summary>Whether the target, and not the source, is the server that the lines call remote.</summary>
    public bool IsUpload { get; init; }

    /// <summary>False where the bytes go from one server to another without passing here.</summary>
    public bool SeesBytes { get; init; } = true;

    public DisplayMode DisplayMode => mode;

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

    public ITransferObserver OnQueued(CopyRequest request)
    {
        var file = new FileDisplay(this, request);
        lock (turn)
        {
            if (waiting.Count == 0)
                oldest = file;
            waiting.Enqueue(file);
            files++;
            Count(request.Listed?.Size, +1);
        }
        return file;
    }

    public void OnFailure(StoreException failure) =>
        printer.Failure(failure.Kind == StoreError.InTheWay
            ? failure.WithMessage($"{failure.Message}; mirror --delete would replace it")
            : failure);

    public void OnWarning(string message) => printer.Aside($"Warning: {message}");

    public void OnStep(StepKind kind, string path, string? detail) => Step?.Invoke(kind, path, detail);

    /// <summary>Runs some output of a file now, or when its turn comes.</summary>
    public void Show(FileDisplay file, Action output)
    {
        lock (turn)
        {
            if (mode == DisplayMode.Job || (waiting.TryPeek(out var first) && first == file))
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
        }
    }

    public void Advance(long bytes) => Interlocked.Add(ref reached, bytes);

    /// <summary>Called once the server has agreed, so that a file that is refused shows no bar.</summary>
    public void StartBar()
    {
        if (!settings.Progress || mode == DisplayMode.Stream || !terminal.CanDraw || printer.IsDiverted)
            return;
        lock (turn)
            printer.Bar ??= new(terminal, printer.Raw, State, TimeProvider.System, keep: mode == DisplayMode.OneFile);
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
                oldest = first;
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
        var file = oldest?.Progress ?? new ProgressState("", 0, null);
        return mode is DisplayMode.EachFile or DisplayMode.Job
            ? new ProgressState(file.Label, reached, unsized > 0 ? null : total, resumed, done, files)
            : file;
    }
}
