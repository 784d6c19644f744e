using System.IO.Abstractions;
using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trees;

namespace Ftp.Transfers.Mirrors;

/// <summary>Gathers the facts that plans need: the local listings, and the best times that the server can give.</summary>
internal sealed class MirrorSurvey(IFileSystem files, MirrorOptions options, string remoteRoot, Action<Exception> flawed)
{
    private readonly Lock turn = new();
    private Task<TimeSpan?>? zone;
    private Task<bool>? keepsTimes;

    /// <summary>A plan for each folder whose local side can be read. IsProven says whether it may delete.</summary>
    public async Task<List<(FolderPair Folder, List<Step> Steps, bool IsProven)>> PlanAsync(
        Session session, IEnumerable<(FolderPair Folder, FtpListing? Remote)> folders, CancellationToken cancel)
    {
        var sides = folders.Select(found => Look(found.Folder, found.Remote)).OfType<Sides>().ToList();
        var timed = sides.SelectMany(side => side.Timed(options).Select(pair => (Side: side, pair.Index, pair.Local))).ToList();
        var exact = await session.WithExactTimesAsync(
            timed.ConvertAll(file => (file.Side.Folder.RemoteOf(file.Side.Remote[file.Index].Name), file.Side.Remote[file.Index])), cancel);
        var planned = options;
        foreach (var ((side, index, local), found) in timed.Zip(exact))
        {
            var entry = found;
            if (options is { IsUpload: true, DryRun: false } && entry is { IsServerLocalTime: true, Precision: not FtpTimePrecision.Day })
                entry = FileTimes.InZone(entry, await Once(ref zone, () => FileTimes.MeasureZoneAsync(session, remoteRoot, cancel)));
            side.Remote[index] = entry;
            if (options.IsUpload && !planned.TargetSetsOwnTimes && FileTimes.Compare(local, entry) < 0
                && !await Once(ref keepsTimes, () => KeepsTimesAsync(session, side.Folder.RemoteOf(entry.Name), entry, cancel)))
            {
                planned = options with { TargetSetsOwnTimes = true };
            }
        }
        return sides.ConvertAll(side => options.IsUpload
            ? (side.Folder, MirrorPlan.Between(side.Folder.Path, side.Local.Entries, side.Remote, planned), side.Local.IsProven)
            : (side.Folder, MirrorPlan.Between(side.Folder.Path, side.Remote, side.Local.Entries, planned), side.RemoteIsProven));
    }

    // Giving a file the time that it has changes nothing, and shows whether uploads keep theirs.
    private static async Task<bool> KeepsTimesAsync(Session session, string path, FtpEntry entry, CancellationToken cancel) =>
        FileTimes.IsExact(entry) && await session.RunAsync(client => client.TrySetModifiedAsync(path, entry.Modified!.Value, cancel), cancel);

    private Task<T> Once<T>(ref Task<T>? answer, Func<Task<T>> ask)
    {
        lock (turn)
            return answer is null or { IsFaulted: true } ? answer = Task.Run(ask) : answer;
    }

    private Sides? Look(FolderPair folder, FtpListing? remote)
    {
        var local = new FtpListing([], []) { IsProven = true };
        try
        {
            if (folder.HasLocal)
                local = LocalFolders.List(files, folder.Local);
        }
        catch (Failure failure)
        {
            flawed(failure);
            return null;
        }
        foreach (var name in options.IsUpload || options.Delete ? local.UnreadableLines : [])
            flawed(LocalNames.Garbled(folder.LocalOf(name)));
        foreach (var flaw in remote is null ? [] : RemoteFolders.Flaws(folder.Remote, remote))
            flawed(flaw);
        FtpEntry[] entries = [.. remote?.Entries.Select(entry => Unloop(entry, folder)) ?? []];
        return new Sides(folder, local, entries, remote?.IsProven ?? true);
    }

    private static FtpEntry Unloop(FtpEntry entry, FolderPair folder) =>
        entry.Kind == FtpEntryKind.Directory && folder.Lineage.Contains(entry) ? entry with { Kind = FtpEntryKind.Link } : entry;

    private sealed record Sides(FolderPair Folder, FtpListing Local, FtpEntry[] Remote, bool RemoteIsProven)
    {
        public IEnumerable<(int Index, FtpEntry Local)> Timed(MirrorOptions options)
        {
            var local = MirrorPlan.ByName(Local.Entries);
            foreach (var (index, entry) in Remote.Index())
            {
                if (local.GetValueOrDefault(LocalNames.For(entry.Name)) is { } twin && MirrorPlan.NeedsTimes(entry, twin, options))
                    yield return (index, twin);
            }
        }
    }
}
