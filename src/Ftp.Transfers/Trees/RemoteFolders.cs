using System.Runtime.CompilerServices;
using Ftp.Queries;
using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;

namespace Ftp.Transfers.Trees;

/// <summary>Listings and times of many remote files, in as few round trips as the server allows.</summary>
internal static class RemoteFolders
{
    /// <summary>
    /// How many folders to ask for at once: enough to hide the round trip, few enough to hold in memory.
    /// </summary>
    public const int FoldersAtOnce = 32;

    extension(Session session)
    {
        public Task<FtpListing> ListAsync(string? folder, CancellationToken cancel) =>
            session.RunAsync(client => client.ListAsync(folder is "" or "." ? null : folder, cancel), cancel);

        /// <summary>Those that cannot be had over the control connection are null.</summary>
        public Task<FtpListing?[]> ListQuicklyAsync(IReadOnlyList<string> folders, CancellationToken cancel) =>
            session.TalkAsync(connection => new Lister(connection, cancel).ListQuicklyAsync(folders), cancel);

        /// <summary>
        /// The entries with the best times to be had. LIST gives minutes or days in an unknown zone, so MDTM is asked;
        /// where that fails too, the zone that the user has set is taken off.
        /// </summary>
        public async Task<FtpEntry[]> WithExactTimesAsync(
            IReadOnlyList<(string Path, FtpEntry Entry)> files, CancellationToken cancel)
        {
            var entries = files.Select(file => file.Entry).ToArray();
            var vague = Enumerable.Range(0, files.Count).Where(i => !FileTimes.IsExact(entries[i])).ToList();
            if (vague.Count == 0)
                return entries;
            var paths = vague.ConvertAll(i => files[i].Path);
            var times = await session.TalkAsync(
                connection => StampQuery.AskTimesAsync(connection, paths, cancel), cancel);
            foreach (var (i, time) in vague.Zip(times))
            {
                entries[i] = time is null
                    ? FileTimes.InZone(entries[i], session.Settings.ListingZone)
                    : entries[i] with
                    {
                        Modified = time,
                        Precision = FtpTimePrecision.Second,
                        IsServerLocalTime = false,
                    };
            }
            return entries;
        }

        /// <summary>Everything below a folder, each folder before its contents. Links are not followed.</summary>
        /// <param name="root">The folder.</param>
        /// <param name="failed">Is told of each folder or name that had to be left out.</param>
        /// <param name="cancel">Stops the walk.</param>
        public async IAsyncEnumerable<(string Path, FtpEntry Entry)> WalkAsync(
            string root, Action<Exception> failed, [EnumeratorCancellation] CancellationToken cancel)
        {
            var waiting = new Queue<(string Path, Lineage Lineage)>();
            waiting.Enqueue((root, await Lineage.OfRootAsync(session, root, cancel)));
            while (waiting.Count > 0)
            {
                var level = Enumerable.Range(0, Math.Min(waiting.Count, FoldersAtOnce)).Select(_ => waiting.Dequeue())
                    .ToList();
                var quick = await session.ListQuicklyAsync(level.ConvertAll(folder => folder.Path), cancel);
                foreach (var ((folder, lineage), known) in level.Zip(quick))
                {
                    foreach (var entry in await EntriesAsync(session, folder, known, failed, cancel))
                    {
                        var path = RemotePath.Join(folder, entry.Name);
                        var isLoop = entry.Kind == FtpEntryKind.Directory && lineage.Contains(entry);
                        yield return (path, isLoop ? entry with { Kind = FtpEntryKind.Link } : entry);
                        if (entry.Kind != FtpEntryKind.Directory || isLoop)
                            continue;
                        if (lineage.IsTooDeep)
                            failed(Lineage.TooDeep(path));
                        else
                            waiting.Enqueue((path, lineage.Below(entry)));
                    }
                }
            }
        }
    }

    /// <summary>A listing with the names that only an earlier one of the same folder has.</summary>
    public static FtpListing Including(this FtpListing listing, FtpListing earlier)
    {
        var names = listing.Entries.Select(entry => entry.Name).ToHashSet();
        var missed = earlier.Entries.Where(entry => !names.Contains(entry.Name));
        return new FtpListing([.. listing.Entries, .. missed], listing.UnreadableLines)
        {
            Excuse = listing.Excuse,
            IsProven = listing.IsProven,
        };
    }

    /// <summary>Why a listing cannot be taken for the whole folder, and which of its names cannot be used.</summary>
    public static IEnumerable<Failure> Flaws(string folder, FtpListing listing)
    {
        if (listing.Excuse is { } excuse)
            yield return Failure.Remote($"the listing of {folder} is not whole: {string.Join(' ', excuse.Lines)}");
        foreach (var line in listing.UnreadableLines)
            yield return Failure.Remote($"cannot read this line in the listing of {folder}: {line}");
        foreach (var entry in listing.Entries.Where(entry => !LocalNames.IsSafe(entry.Name)))
            yield return Failure.Remote($"left out {entry.Name} in {folder}: a name must not be a path");
    }

    /// <summary>A refusal, with the path that it is about, unless the server has begun with that.</summary>
    public static Failure Naming(string path, FtpException failure)
    {
        var reason = Failure.ReplyOf(failure)?.Text ?? failure.Message;
        var isNamed = reason.StartsWith($"{path}: ", StringComparison.Ordinal);
        return new(Failure.CodeOf(failure), isNamed ? reason : $"{path}: {reason}");
    }

    private static async Task<IEnumerable<FtpEntry>> EntriesAsync(
        Session session, string folder, FtpListing? listing, Action<Exception> failed, CancellationToken cancel)
    {
        try
        {
            listing ??= await session.ListAsync(folder, cancel);
        }
        catch (FtpException failure) when (failure is not FtpConnectionException)
        {
            failed(Naming(folder, failure));
            return [];
        }
        foreach (var flaw in Flaws(folder, listing))
            failed(flaw);
        return listing.Entries.Where(entry => LocalNames.IsSafe(entry.Name))
            .OrderBy(entry => entry.Name, StringComparer.Ordinal);
    }
}
