using System.IO.Abstractions;
using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trees;

namespace Ftp.Transfers.Mirrors;

/// <summary>
/// Gathers the facts that plans need: the local listings, and the best times that the server can give.
/// </summary>
internal sealed class MirrorSurvey(
    IFileSystem files, MirrorOptions options, string remoteRoot, Action<Exception> flawed)
{
    private readonly Lock turn = new();
    private Task<TimeSpan?>? zone;
    private Task<bool>? keepsTimes;

    /// <summary>A plan for each folder whose local side can be read. IsProven says whether it may delete.</summary>
    public async Task<List<(FolderPair Folder, List<Step> Steps, bool IsProven)>> PlanAsync(
        Session session, IEnumerable<(FolderPair Folder, FtpListing? Remote)> folders, CancellationToken cancel)
    {
        var sides = folders.Select(found => Look(found.Folder, found.Remote)).OfType<Sides>().ToList();
        var timed = sides.SelectMany(side => side.Timed(options), (side, pair) => (side, pair.Index, pair.Local))
            .ToList();
        var exact = await session.WithExactTimesAsync(timed.ConvertAll(file => file.side.At(file.Index)), cancel);
        var planned = options;
        foreach (var ((side, index, local), found) in timed.Zip(exact))
        {
            var entry = side.Remote[index] = options.IsUpload ? await InZoneAsync(session, found, cancel) : found;
            if (options.IsUpload && !planned.TargetSetsOwnTimes && FileTimes.Compare(local, entry) < 0)
            {
                var path = side.Folder.RemoteOf(entry.Name);
                var keeps = await Once(ref keepsTimes, () => KeepsTimesAsync(session, path, entry, cancel));
                planned = options with { TargetSetsOwnTimes = !keeps };
            }
        }
        return sides.ConvertAll(side => side.Plan(planned));
    }

    private async Task<FtpEntry> InZoneAsync(Session session, FtpEntry entry, CancellationToken cancel)
    {
        if (options.DryRun || !entry.IsServerLocalTime || entry.Precision == FtpTimePrecision.Day)
            return entry;
        var ahead = await Once(ref zone, () => FileTimes.MeasureZoneAsync(session, remoteRoot, cancel));
        return FileTimes.InZone(entry, ahead);
    }

    // Giving a file the time that it has changes nothing, and shows whether uploads keep theirs.
    private async Task<bool> KeepsTimesAsync(Session session, string path, FtpEntry entry, CancellationToken cancel)
    {
        if (!FileTimes.IsExact(entry))
            return false;
        return options.DryRun
            ? session.Habits.Offers("MFMT") || session.Habits.Works("MDTM time") == true
            : await session.RunAsync(client => client.TrySetModifiedAsync(path, entry.Modified!.Value, cancel), cancel);
    }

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
        entry.Kind == FtpEntryKind.Directory && folder.Lineage.Contains(entry)
            ? entry with { Kind = FtpEntryKind.Link }
            : entry;

    private sealed record Sides(FolderPair Folder, FtpListing Local, FtpEntry[] Remote, bool RemoteIsProven)
    {
        public (string Path, FtpEntry Entry) At(int index) => (Folder.RemoteOf(Remote[index].Name), Remote[index]);

        public (FolderPair, List<Step>, bool IsProven) Plan(MirrorOptions options) => options.IsUpload
            ? (Folder, MirrorPlan.Between(Folder.Path, Local.Entries, Remote, options), Local.IsProven)
            : (Folder, MirrorPlan.Between(Folder.Path, Remote, Local.Entries, options), RemoteIsProven);

        public IEnumerable<(int Index, FtpEntry Local)> Timed(MirrorOptions options)
        {
            var local = MirrorPlan.ByName(Local.Entries);
            foreach (var (index, entry) in Remote.Index())
            {
                var twin = local.GetValueOrDefault(LocalNames.For(entry.Name));
                if (twin is not null && MirrorPlan.NeedsTimes(entry, twin, options))
                    yield return (index, twin);
            }
        }
    }
}
