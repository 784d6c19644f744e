using System.Collections.Concurrent;
using System.IO.Abstractions;
using Ftp.Sync.Arguments;
using Ftp.Sync.Finding;
using Ftp.Sync.Output;
using Ftp.Transfers;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Files;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trees;

namespace Ftp.Sync.Moving;

/// <summary>Does to each pair what its dates call for and its rules allow.</summary>
internal sealed class Mover(IFileSystem files, Session session, Report report, CancellationToken cancel)
{
    private readonly ConcurrentQueue<Pair> toTouch = new();

    public async Task RunAsync(List<Pair> listed, Parallelism? parallelism)
    {
        var pairs = await WithBestTimesAsync(listed);
        var puts = pairs.FindAll(pair => pair.Way == Ways.Put);
        using var lines = new PairLines(report);
        // Whoever receives uploads may rely on their order.
        parallelism ??= puts.Count > 0 ? Parallelism.None : Parallelism.Automatic;
        var batch = new Batch(session, parallelism.Value, lines);
        foreach (var folder in puts.Where(pair => !pair.HasRemoteFolder).Select(FolderOf).Distinct())
            await TryInAsync(batch, folder, () => session.MakeFoldersAsync(folder, cancel));
        foreach (var pair in pairs)
            Queue(batch, lines, pair);
        await batch.RunAsync(cancel);
        foreach (var folder in toTouch.GroupBy(FolderOf))
            await TryInAsync(batch, folder.Key, () => TouchAsync(folder.Key, [.. folder]));
    }

    private static string FolderOf(Pair pair) => RemotePath.Folder(pair.RemotePath) ?? "";

    // A file that seems to be missing is asked about too, since servers hide some names from their listings.
    private async Task<List<Pair>> WithBestTimesAsync(List<Pair> pairs)
    {
        var entries = await session.WithExactTimesAsync(
            pairs.ConvertAll(pair => (pair.RemotePath, pair.Remote ?? new FtpEntry("", FtpEntryKind.File))), cancel);
        return [.. pairs.Zip(entries, (pair, entry) =>
            pair.Remote is null && entry.Modified is null ? pair : pair with { Remote = entry })];
    }

    private void Queue(Batch batch, PairLines lines, Pair pair)
    {
        var settings = new MoveSettings(files) { Type = pair.Rules.Type };
        if (pair.Way == Ways.Put)
            batch.Add(new Put(settings, pair), pair.Rules.Touch ? NoteForTouching : null);
        else if (pair.Way == Ways.Get)
            batch.Add(new Get(settings, pair));
        else
            lines.Stays(pair);
        if (pair.Rules is { Ways: Ways.None, Touch: true })
            Touch(pair);

        Task NoteForTouching(Session worker, CancellationToken stop)
        {
            toTouch.Enqueue(pair);
            return Task.CompletedTask;
        }
    }

    private async Task TouchAsync(string folder, List<Pair> uploaded)
    {
        var listed = (await session.ListAsync(folder, cancel)).Entries
            .Where(entry => entry.Kind == FtpEntryKind.File).ToLookup(entry => entry.Name);
        var relisted = uploaded.ConvertAll(
            pair => pair with { Remote = listed[RemotePath.Name(pair.RemotePath)].FirstOrDefault() });
        foreach (var pair in await WithBestTimesAsync(relisted))
        {
            if (pair.Remote?.Modified is null)
                report.Fail(Failure.Remote($"cannot touch {pair.LocalPath}: the server shows no date for its copy"));
            Touch(pair);
        }
    }

    // A date that agrees already is kept, as it may be finer than the server's.
    private void Touch(Pair pair)
    {
        if (pair is not { Local: not null, Remote.Modified: { } time, Due: not Ways.None })
            return;
        try
        {
            files.Redate(pair, time);
            report.Say(Level.Details, $"touched {pair.LocalPath}");
        }
        catch (Failure failure)
        {
            report.Fail(failure);
        }
    }

    private Task<bool> TryInAsync(Batch batch, string folder, Func<Task> work) => batch.TryAsync(async () =>
    {
        try
        {
            await work();
        }
        catch (FtpRefusedException refusal)
        {
            throw RemoteFolders.Naming(report.InFull(folder), refusal);
        }
    });
}
