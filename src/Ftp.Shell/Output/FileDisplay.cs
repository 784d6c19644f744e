using Ftp.Terminal;
using Ftp.Transfers;
using Ftp.Transfers.Files;

namespace Ftp.Shell.Output;

/// <summary>The lines and marks of one file.</summary>
internal sealed class FileDisplay(TransferDisplay display, FileMove move) : IMoveWatcher
{
    private const int TickMilliseconds = 200, MostMarksAtOnce = 64 * 1024;

    private long start, marks, lastTick;

    public List<Action>? Deferred { get; set; }

    public long? Size { get; private set; } = move.ExpectedSize;

    public long Position { get; private set; }

    public bool HasEnded { get; private set; }

    public ProgressState Progress => new(Name, Position, Size, start);

    private string Name => RemotePath.Name(move.IsUpload ? move.Local : move.Remote);

    private Printer Printer => display.Printer;

    private bool IsTalkative => display.Settings.Verbose && display.Telling != Telling.Job;

    private bool ShowsMarks => display.Telling is not (Telling.Job or Telling.Stream);

    private string Advice => move switch
    {
        SegmentedDownload => "; pget can go on from there",
        FileDownload { OpenSink: null, Settings.IsExact: true } => "; reget can go on from there",
        FileUpload { IsAtomic: false } => "; the remote file is not whole",
        _ => "",
    };

    public void Started()
    {
        display.Current = this;
        Tell($"local: {move.Local} remote: {move.Remote}");
    }

    public void Heard(FtpReply reply)
    {
        if (IsTalkative)
            display.Show(this, () => Printer.Prelude(reply));
        // A server may stall before the first byte.
        if (reply.Code is 125 or 150 && move is not ServerCopy)
            display.StartBar();
    }

    public void Sized(long? total, long start)
    {
        display.Resize(this, total ?? Size, start);
        (Size, this.start, marks) = (total ?? Size, start, 0);
        MoveTo(start);
    }

    public void Reached(long position)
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

    public void Warn(string message) => display.Show(this, () => Printer.Aside($"Warning: {move.Remote}: {message}"));

    public void Ended(MoveOutcome outcome)
    {
        if (outcome.Result is not null && ShowsMarks && Position > start)
        {
            if (display.Settings.Hash)
                MarkUpTo(1);
            else if (display.Settings.Tick)
                Tick();
        }
        if (display.Telling is Telling.OneFile or Telling.Asking)
            display.StopBar();
        display.Show(this, () => Conclude(outcome));
        display.Ended?.Invoke(move, outcome, outcome.Result?.Bytes ?? Position - start);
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

    private void Conclude(MoveOutcome outcome)
    {
        Printer.EndMarks();
        if (outcome is { Result: { } result } && IsTalkative)
        {
            var seconds = Math.Max(outcome.Elapsed.TotalSeconds, 1e-6);
            Printer.Answer(result.Reply);
            var (verb, rate) = (move.IsUpload ? "sent" : "received", Quantities.Bytes(result.Bytes / seconds));
            if (move is not ServerCopy)
                Printer.Line($"{result.Bytes} bytes {verb} in {seconds:0.00} secs ({rate}/s)");
        }
        if (outcome.Failure is OperationCanceledException && IsTalkative && ShowsMarks && Position > 0)
            Printer.Line($"{Name}: interrupted after {Quantities.Bytes(Position)}{Advice}");
        // Among many files, a refusal that does not name its file would be of no use.
        if (outcome.Failure is FtpException failure && display.Telling is not (Telling.OneFile or Telling.Stream)
            && !IsTalkative && !failure.Message.Contains(Name, StringComparison.Ordinal))
        {
            Printer.Failure(Transfers.Trees.RemoteFolders.Naming(move.Remote, failure));
        }
        else if (outcome.Failure is { } other and not OperationCanceledException)
        {
            Printer.Failure(other);
        }
    }
}
