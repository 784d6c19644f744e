using Ftp.Cli;
using Ftp.Terminal;
using Ftp.Transfers;

namespace Ftp.Shell.Output;

/// <summary>The lines and marks of one file.</summary>
internal sealed class FileDisplay(TransferDisplay display, CopyRequest request) : ITransferObserver
{
    private const int TickMilliseconds = 200, MostMarksAtOnce = 64 * 1024;

    private long start, marks, lastTick;

    public List<Action>? Deferred { get; set; }

    public long? Size { get; private set; } = request.Listed?.Size;

    public long Position { get; private set; }

    public bool HasEnded { get; private set; }

    public ProgressState Progress => new(Name, Position, Size, start);

    private string Name => StorePath.Name(request.Source);

    private string Local => display.IsUpload ? request.Source : request.Target;

    private string Remote => display.IsUpload ? request.Target : request.Source;

    private Printer Printer => display.Printer;

    private bool IsTalkative => display.Settings.Verbose && display.DisplayMode != DisplayMode.Job;

    private bool ShowsMarks => display.DisplayMode is not (DisplayMode.Job or DisplayMode.Stream);

    private string Advice => (request, display.IsUpload) switch
    {
        ({ Segments: > 1 }, _) => "; pget can go on from there",
        ({ OpenTarget: null, IsText: not true }, false) => "; reget can go on from there",
        ({ Staging: Staging.None, Mode: WriteMode.Replace, OpenSource: null, IsText: not true }, true) =>
            "; the remote file is not whole, and reput can go on from there",
        ({ Staging: Staging.None }, true) => "; the remote file is not whole",
        _ => "",
    };

    public void OnStarted()
    {
        Tell($"local: {Local} remote: {Remote}");
    }

    public void OnReply(string reply)
    {
        if (IsTalkative)
            display.Show(this, () => Printer.Prelude(reply));
        // A server may stall before the first byte.
        if (reply is ['1', ..] && display.SeesBytes)
            display.StartBar();
    }

    public void OnSizeKnown(long? total, long start)
    {
        display.Resize(this, total ?? Size, start);
        (Size, this.start, marks) = (total ?? Size, start, 0);
        MoveTo(start);
    }

    public void OnProgress(long position)
    {
        MoveTo(position);
        display.StartBar();
        if (!ShowsMarks)
            return;
        if (display.Settings.Hash)
            MarkUpTo((position - start) / display.Settings.HashBytes);
        else if (display.Settings.Tick && Environment.TickCount64 - lastTick >= TickMilliseconds)
            Tick();
    }

    public void OnWarning(string message) =>
        display.Show(this, () => Printer.Aside($"Warning: {Remote}: {message}"));

    public void OnEnded(CopyOutcome outcome)
    {
        if (outcome.Failure is IHandOver)
        {
            HasEnded = true;
            display.Finish();
            return;
        }
        if (outcome.Result is not null && ShowsMarks && Position > start)
        {
            if (display.Settings.Hash)
                MarkUpTo(1);
            else if (display.Settings.Tick)
                Tick();
        }
        if (display.DisplayMode is DisplayMode.OneFile or DisplayMode.Asking)
            display.StopBar();
        display.Show(this, () => Conclude(outcome));
        display.Ended?.Invoke(request, outcome, outcome.Result?.Bytes ?? Position - start);
        HasEnded = true;
        display.Finish();
    }

    public void Flush()
    {
        Deferred?.ForEach(output => output());
        Deferred = null;
    }

    private void Tell(string line)
    {
        if (IsTalkative)
            display.Show(this, () => Printer.Line(line));
    }

    private void MoveTo(long position)
    {
        display.Advance(position - Position);
        Position = position;
    }

    private void MarkUpTo(long due)
    {
        while (marks < due)
        {
            var count = (int)Math.Min(due - marks, MostMarksAtOnce);
            marks += count;
            display.Show(this, () => Printer.Marks(new string('#', count)));
        }
    }

    private void Tick()
    {
        lastTick = Environment.TickCount64;
        var text = $"\rBytes transferred: {Position}";
        display.Show(this, () => Printer.Marks(text));
    }

    private void Conclude(CopyOutcome outcome)
    {
        Printer.EndMarks();
        if (outcome is { Result: { } result } && IsTalkative)
        {
            var seconds = Math.Max(outcome.Elapsed.TotalSeconds, 1e-6);
            var isWhole = result.Bytes == 0 && request.Resume == ResumeMode.PartOrFile && Size is not 0;
            Printer.Reply(
                result.Reply ?? (isWhole ? $"226 {request.Target} is whole already." : "226 Transfer complete."));
            var (verb, rate) = (display.IsUpload ? "sent" : "received", Quantities.Bytes(result.Bytes / seconds));
            if (display.SeesBytes)
                Printer.Line($"{result.Bytes} bytes {verb} in {seconds:0.00} secs ({rate}/s)");
        }
        var isWatched = IsTalkative || display.Settings.Progress;
        if (outcome.Failure is OperationCanceledException && isWatched && ShowsMarks && Position > 0)
            Printer.Line($"{Name}: interrupted after {Quantities.Bytes(Position)}{Advice}");
        // Among many files, or on standard error, a refusal that does not name its file would be of no use.
        var needsName = display.DisplayMode is not (DisplayMode.OneFile or DisplayMode.Stream)
            || Printer.KeepsFailuresAside();
        if (outcome.Failure is StoreException { IsLocal: false } failure and not Failure && needsName && !IsTalkative
            && !failure.Message.Contains(Name, StringComparison.Ordinal))
        {
            Printer.Failure(failure.At(Remote));
        }
        else if (outcome.Failure is { } other and not OperationCanceledException)
        {
            Printer.Failure(other);
        }
    }
}

/// <summary>Marks an exception that ends a copy only because another is to take its place.</summary>
internal interface IHandOver;
