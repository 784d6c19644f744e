using Ftp.Cli;
using Ftp.Sync.Arguments;
using Ftp.Sync.Finding;
using Ftp.Transfers;

namespace Ftp.Sync.Output;

/// <summary>Tells what became of each pair, in the order of the list even if transfers run in parallel.</summary>
internal sealed class PairLines(Report report) : IJobObserver, IDisposable
{
    private readonly Lock turn = new();
    private readonly Queue<Entry> waiting = new();

    public ITransferObserver? OnQueued(CopyRequest request) => request.State as Entry;

    public void OnFailure(StoreException failure) => report.Fail(failure);

    public void OnWarning(string message) => report.Warn(message);

    /// <summary>After an early end, tells of what was done behind a transfer that never began.</summary>
    public void Dispose()
    {
        lock (turn)
        {
            while (waiting.TryDequeue(out var entry))
                Tell(entry);
        }
    }

    public static string Describe(FileEntry? file)
    {
        if (file is null)
            return "missing";
        var date = file.Modified?.UtcDateTime.ToString(file.Precision switch
        {
            TimePrecision.Day => "yyyy-MM-dd HH:mm 'UTC, or up to a day later'",
            TimePrecision.Minute => "yyyy-MM-dd HH:mm 'UTC'",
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

    /// <summary>Gives a pair its place in the output.</summary>
    public Entry Enqueue(Pair pair)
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
        entry.Warnings.ForEach(report.Warn);
        if (entry.Outcome is null or { Failure: OperationCanceledException })
            return;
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
        {
            var doubt = pair.Doubt ?? (pair.Order == TimeOrder.DependsOnZone
                ? "which copy is newer depends on the server's time zone (state it with -T, such as -T0 for UTC)"
                : "the server gives no date for it");
            report.Fail(Failure.Remote($"{remote}: {doubt}, so neither copy is overwritten"));
        }
        // The size of a text depends on its line ends, and so proves nothing.
        if (pair is { Due: Ways.None, Rules.Type: FtpType.Binary, Remote.Size: { } size } && size != pair.Local!.Size)
            report.Warn($"{pair.LocalPath} and {remote} differ in size but not in date; touch the one to keep");
    }

    /// <summary>What has happened to one pair.</summary>
    internal sealed class Entry(Pair pair, Action ended) : ITransferObserver
    {
        public Pair Pair => pair;

        public List<string> Warnings { get; } = [];

        public CopyOutcome? Outcome { get; private set; }

        /// <summary>Sees the outcome first. False says that the file will be tried again in another way.</summary>
        public Func<CopyOutcome, bool>? IsFinal { get; set; }

        public void OnWarning(string message) => Warnings.Add($"{pair.RemotePath}: {message}");

        public void OnEnded(CopyOutcome outcome)
        {
            if (IsFinal?.Invoke(outcome) == false)
                return;
            Outcome = outcome;
            ended();
        }
    }
}
