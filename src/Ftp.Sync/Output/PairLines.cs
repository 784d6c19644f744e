using Ftp.Sync.Arguments;
using Ftp.Sync.Finding;
using Ftp.Sync.Moving;
using Ftp.Transfers;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Files;

namespace Ftp.Sync.Output;

/// <summary>Tells what became of each pair, in the order of the list even if transfers run in parallel.</summary>
internal sealed class PairLines(Report report) : IBatchWatcher, IDisposable
{
    private readonly Lock turn = new();
    private readonly Queue<Entry> waiting = new();

    public IMoveWatcher Queued(FileMove move) => Enqueue(((PairMove)move).Pair);

    public void Failed(Exception failure) => report.Fail(failure);

    /// <summary>The pair does not move.</summary>
    public void Stays(Pair pair) => Enqueue(pair).Ended(new MoveOutcome(null, null, TimeSpan.Zero));

    /// <summary>After an early end, tells of what was done behind a transfer that never began.</summary>
    public void Dispose()
    {
        lock (turn)
        {
            while (waiting.TryDequeue(out var entry))
                Tell(entry);
        }
    }

    public static string Describe(FtpEntry? file)
    {
        if (file is null)
            return "missing";
        var date = file.Modified?.UtcDateTime.ToString(file.Precision switch
        {
            FtpTimePrecision.Day => "yyyy-MM-dd HH:mm 'UTC, or up to a day later'",
            FtpTimePrecision.Minute => "yyyy-MM-dd HH:mm 'UTC'",
            _ => "yyyy-MM-dd HH:mm:ss 'UTC'",
        });
        return (date ?? "no date") + (file.Size is { } size ? $", {size} bytes" : "");
    }

    private static string MarkOf(Pair pair) => (pair.Due, pair.Way) switch
    {
        (_, Ways.Put) => ">>",
        (_, Ways.Get) => "<<",
        (Ways.Put, _) => ">!",
        (Ways.Get, _) => "!<",
        (Ways.None, _) => "==",
        _ => "??",
    };

    private static string Describe(FileRules rules) => string.Join(", ",
        rules.Ways switch { Ways.Both => "both ways", Ways.Put => "put only", Ways.Get => "get only", _ => "no way" },
        rules.Touch ? "touch" : "no touch",
        rules.Type == FtpType.Binary ? "binary" : "ascii",
        rules.Case switch { LetterCase.Ignore => "ignore case", LetterCase.Rename => "rename", _ => "case sensitive" });

    private Entry Enqueue(Pair pair)
    {
        var entry = new Entry(pair, TellWhatIsDue);
        lock (turn)
            waiting.Enqueue(entry);
        return entry;
    }

    private void TellWhatIsDue()
    {
        lock (turn)
        {
            while (waiting.TryPeek(out var entry) && entry.Outcome is not null)
                Tell(waiting.Dequeue());
        }
    }

    private void Tell(Entry entry)
    {
        var (pair, remote) = (entry.Pair, report.InFull(entry.Pair.RemotePath));
        if (entry.Outcome is null or { Failure: OperationCanceledException })
            return;
        entry.Warnings.ForEach(report.Warn);
        if (entry.Outcome.Failure is { } failure)
        {
            var what = pair.Way == Ways.Put ? $"put {pair.LocalPath}" : $"get {remote}";
            report.Fail(failure, $"cannot {what}: {failure.Message}");
            return;
        }
        if (pair.Way != Ways.None)
            report.Count(pair.Way);
        report.Say(pair.Way == Ways.None ? Level.Matches : Level.Actions, $"{pair.LocalPath} {MarkOf(pair)} {remote}");
        report.Say(Level.Details, $"    local:  {Describe(pair.Local)}");
        report.Say(Level.Details, $"    remote: {Describe(pair.Remote)}");
        report.Say(Level.Everything, $"    {Describe(pair.Rules)}");
        if (pair.Rules.Ways != Ways.None)
            TellOfDoubt(pair, remote);
    }

    private void TellOfDoubt(Pair pair, string remote)
    {
        if (pair.Due is null)
            report.Fail(Failure.Remote($"{remote}: the server gives no date for it, so neither copy is overwritten"));
        // The size of a text depends on its line ends, and so proves nothing.
        if (pair is { Due: Ways.None, Rules.Type: FtpType.Binary, Remote.Size: { } size } && size != pair.Local!.Size)
            report.Warn($"{pair.LocalPath} and {remote} differ in size but not in date; touch the one to keep");
    }

    private sealed class Entry(Pair pair, Action ended) : IMoveWatcher
    {
        public Pair Pair => pair;

        public List<string> Warnings { get; } = [];

        public MoveOutcome? Outcome { get; private set; }

        public void Warn(string message) => Warnings.Add(message);

        public void Ended(MoveOutcome outcome)
        {
            Outcome = outcome;
            ended();
        }
    }
}
