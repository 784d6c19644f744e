using Ftp.Sync.Arguments;
using Ftp.Sync.Finding;
using Ftp.Transfers;

namespace Ftp.Sync.Moving;

/// <summary>Finds out which side of each pair is the newer one.</summary>
internal sealed class Dates(IFileStore server, CancellationToken cancel)
{
    public async Task<List<Pair>> CompareAsync(List<Pair> listed)
    {
        var pairs = await WithBestTimesAsync(listed);
        // A date that is copied before the zone is known would later pass for that of a newer or an older file.
        var needsZone =
            pairs.Find(pair => pair is { Remote.IsWallClock: true, Rules: not { Ways: Ways.None, Touch: false } }
            && (pair.Due is null || pair.Way == Ways.Get || (pair.Rules.Touch && pair.Due != Ways.None)));
        if (needsZone is null || server.Capabilities.UtcOffset is not null)
            return pairs;
        await server.MeasureClockAsync(StorePath.Parent(needsZone.RemotePath), cancel);
        return (await WithBestTimesAsync(listed)).ConvertAll(pair =>
            pair.Order == TimeOrder.DependsOnZone && pair.Rules.Ways == Ways.Get
                && FileTimes.CompareWithDownload(pair.Remote!, pair.Local!) == TimeOrder.Newer
                ? pair with { Order = TimeOrder.Older }
                : pair);
    }

    // A file that seems to be missing is asked about too, since servers hide some names from their listings.
    public async Task<List<Pair>> WithBestTimesAsync(List<Pair> pairs)
    {
        var entries = await server.RefineTimesAsync(
            pairs.ConvertAll(pair => new FoundFile(pair.RemotePath, pair.Remote ?? new FileEntry(""))), cancel);
        var offset = server.Capabilities.UtcOffset;
        return [.. pairs.Zip(entries, (pair, entry) => pair.Remote is null && entry.Modified is null ? pair : pair with
        {
            Remote = entry,
            Order = pair.Local is null
                ? TimeOrder.Unknown
                : FileTimes.Compare(pair.Local, TimeSpan.Zero, entry, offset),
        })];
    }
}
