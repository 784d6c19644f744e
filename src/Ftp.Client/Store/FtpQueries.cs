using Ftp.Control;
using Ftp.Listings;
using Ftp.Queries;
using Ftp.Quirks;
using Ftp.Transfers;

namespace Ftp.Store;

/// <summary>Answers a store's questions about files with what the server has: SIZE, MDTM, CWD and listings.</summary>
internal sealed class FtpQueries(FtpSession session)
{
    private const string ClockProbe = "clock" + StorePath.PartSuffix;

    private ServerCapabilities Capabilities => session.Capabilities;

    public FileEntry Describe(string path, FileStamp stamp) => new(StorePath.Name(path))
    {
        Size = stamp.Size,
        Modified = stamp.Modified,
        IsWallClock = stamp.Modified is not null && !Capabilities.MdtmIsUtc,
    };

    public Task<IReadOnlyList<FileEntry?>> StatFilesAsync(IReadOnlyList<string> paths, CancellationToken cancel) =>
        paths.Count == 0
            ? Task.FromResult<IReadOnlyList<FileEntry?>>([])
            : session.TalkAsync<IReadOnlyList<FileEntry?>>(
            async connection => [.. (await StampQuery.AskAllAsync(connection, paths, cancel))
                .Select((stamp, i) => stamp.IsKnown ? Describe(paths[i], stamp) : null)],
            cancel);

    public async Task<FileEntry?> StatAsync(string path, CancellationToken cancel)
    {
        var stamped = (await StatFilesAsync([path], cancel))[0];
        if (stamped is { Size: not null, Modified: not null })
            return stamped;
        // Servers give sizes only for files, where some give times for folders too.
        if (stamped?.Size is null && await IsDirectoryAsync(path, cancel))
            return new FileEntry(StorePath.Name(path.TrimEnd('/')), EntryKind.Directory);
        DirectoryListing listing;
        try
        {
            listing = await ListAsync(StorePath.Parent(path), cancel);
        }
        catch (FtpException refusal) when (refusal.IsRefusal)
        {
            // A drop folder cannot be listed.
            if (stamped is not null || Capabilities.Works("SIZE") == true
                || !await IsDirectoryAsync(StorePath.Parent(path), cancel))
            {
                return stamped;
            }

            throw;
        }
        if (listing.Entries.FirstOrDefault(entry => entry.Name == StorePath.Name(path)) is { } listed)
        {
            return stamped?.Modified is null
                ? listed with { Size = stamped?.Size ?? listed.Size }
                : stamped with { Size = listed.Size };
        }
        return stamped is not null || listing.IsComplete || Capabilities.Works("SIZE") == true
            ? stamped
            : throw new FtpException($"cannot tell whether {path} exists: its folder's listing is not whole");
    }

    public async Task<bool> IsDirectoryAsync(string path, CancellationToken cancel) =>
        await VisitAsync(path, _ => Task.FromResult(true), cancel).SucceedsAsync();

    public async Task<string?> TagOfAsync(string directory, CancellationToken cancel)
    {
        try
        {
            // Most servers tell the true name of a folder that was entered through a link.
            return Capabilities.HasUniqueIds
                ? (await session.RunAsync(client => client.GetEntryAsync(directory, cancel), cancel)).UniqueId
                : await VisitAsync(directory, connection => connection.CurrentFolderAsync(cancel), cancel);
        }
        catch (FtpException failure) when (failure.IsRefusal)
        {
            return null;
        }
    }

    public async Task<DirectoryListing> ListAsync(string path, CancellationToken cancel)
    {
        var listing =
            await session.RunAsync(client => client.ListAsync(path is "" or "." ? null : path, cancel), cancel);
        return await ConvertAsync(path, listing, cancel);
    }

    public async Task<IReadOnlyList<DirectoryListing?>> ListManyAsync(
        IReadOnlyList<string> paths, CancellationToken cancel)
    {
        List<DirectoryListing?> listings = [];
        var found =
            await session.TalkAsync(connection => new Lister(connection, cancel).ListQuicklyAsync(paths), cancel);
        foreach (var (path, listing) in paths.Zip(found))
            listings.Add(listing is null ? null : await ConvertAsync(path, listing, cancel));
        return listings;
    }

    public async Task<IReadOnlyList<string>?> MatchAsync(string pattern, CancellationToken cancel)
    {
        try
        {
            return await session.TalkAsync(
                connection => new Lister(connection, cancel).NamesAsync(pattern == "." ? null : pattern), cancel);
        }
        catch (FtpRefusedException refusal) when (refusal.IsRefusal)
        {
            return ReplyValues.MeansNoFiles(refusal.Reply) ? [] : null;
        }
    }

    /// <summary>LIST shows links where MLSD follows them.</summary>
    public async Task<bool> IsLinkAsync(string path, CancellationToken cancel)
    {
        List<string> lines = [];
        await VisitAsync(StorePath.Parent(path), connection =>
            new Lister(connection, cancel).ReadLinesAsync(Request.Of("LIST"), Lister.Collector(lines)), cancel);
        return ListingParser.ParseList(lines, DateTimeOffset.UtcNow).Entries
            .Any(entry => entry.Kind == FtpEntryKind.Link && entry.Name == StorePath.Name(path));
    }

    /// <summary>LIST gives minutes or days in an unknown zone, so MDTM is asked.</summary>
    public async Task<IReadOnlyList<FileEntry>> RefineTimesAsync(
        IReadOnlyList<FoundFile> files, CancellationToken cancel)
    {
        var entries = files.Select(file => file.Entry).ToArray();
        var vague = Enumerable.Range(0, files.Count)
            .Where(i => entries[i] is not { Modified: not null, Precision: TimePrecision.Second, IsWallClock: false })
            .ToList();
        if (vague.Count == 0)
            return entries;
        var paths = vague.ConvertAll(i => files[i].Path);
        var times = await session.TalkAsync(connection => StampQuery.AskTimesAsync(connection, paths, cancel), cancel);
        LearnZone(vague.Select(i => entries[i]).Zip(times));
        foreach (var (i, time) in vague.Zip(times).Where(answer => answer.Second is not null))
        {
            entries[i] = entries[i] with
            {
                Modified = time,
                Precision = TimePrecision.Second,
                IsWallClock = !Capabilities.MdtmIsUtc,
            };
        }
        return entries;
    }

    /// <summary>Reads the zone off a folder made for the purpose, which no server takes for a delivery.</summary>
    public async Task MeasureClockAsync(string directory, CancellationToken cancel)
    {
        if ((session.Options.ServerZone ?? Capabilities.Zone) is not null)
            return;
        var probe = StorePath.Join(directory, ClockProbe);
        // A run that was killed may have left one, whose time says nothing.
        if (!await CommandAsync("MKD", cancel)
            && !(await CommandAsync("RMD", cancel) && await CommandAsync("MKD", cancel)))
        {
            return;
        }

        try
        {
            var now = DateTimeOffset.UtcNow;
            var entries = (await ListAsync(directory, cancel))
                .Entries.Where(entry => entry.Precision != TimePrecision.Day);
            if (entries.FirstOrDefault(entry => entry.Name == ClockProbe)
                is not { IsWallClock: true, Modified: { } shown })
            {
                return;
            }

            Capabilities.Zone = FileTimes.ZoneOf(shown, now);
            // Only Unix servers are known to shift MDTM as well, and a file shows whether this one does.
            Capabilities.MdtmIsUtc |= Capabilities.Zone == TimeSpan.Zero
                || (Capabilities.Zone is not null && !Capabilities.IsUnixLike);
            await RefineTimesAsync([.. entries.Where(entry => entry.Kind == EntryKind.File).Take(2)
                .Select(entry => new FoundFile(StorePath.Join(directory, entry.Name), entry))], cancel);
        }
        finally
        {
            await CommandAsync("RMD", CancellationToken.None);
        }

        Task<bool> CommandAsync(string verb, CancellationToken stop) =>
            session.RunAsync(client => client.CommandAsync(verb, probe, stop), stop).SucceedsAsync();
    }

    private static FileEntry Convert(FtpEntry entry) => new(entry.Name, (EntryKind)entry.Kind)
    {
        Size = entry.Size,
        Modified = entry.Modified,
        Precision = (TimePrecision)entry.Precision,
        IsWallClock = entry.IsServerLocalTime,
        Mode = entry.Mode,
        Owner = entry.Owner,
        Group = entry.Group,
        LinkTarget = entry.LinkTarget,
        Tag = entry.UniqueId,
    };

    private Task<T> VisitAsync<T>(string path, Func<Connection, Task<T>> work, CancellationToken cancel) =>
        session.TalkAsync(
            connection => new Lister(connection, cancel).VisitAsync(path, () => work(connection)), cancel);

    // Where LIST and MDTM disagree by a zone, MDTM is the one in UTC.
    private void LearnZone(IEnumerable<(FileEntry Listed, DateTimeOffset? Asked)> files)
    {
        var zones = files.Where(file => file is ({ IsWallClock: true, Precision: TimePrecision.Minute }, not null))
            .Select(file =>
                (Listed: file.Listed.Modified!.Value, Asked: file.Asked!.Value.AddSeconds(-file.Asked.Value.Second)))
            .Select(file => FileTimes.ZoneOf(file.Listed, file.Asked) is { } zone && file.Listed - zone == file.Asked
                ? zone
                : (TimeSpan?)null)
            .OfType<TimeSpan>().ToList();
        if (zones.Count > 0 && !zones.Contains(TimeSpan.Zero))
            (Capabilities.MdtmIsUtc, Capabilities.Zone) = (true, Capabilities.Zone ?? zones[0]);
    }

    private async Task<DirectoryListing> ConvertAsync(string path, FtpListing listing, CancellationToken cancel)
    {
        var entries = listing.Entries.Select(Convert).ToList();
        var patterns = entries.FindAll(entry => Wildcard.IsPattern(entry.Name) && StorePath.IsSafeName(entry.Name));
        if (patterns.Count > 0 && await ExpandsPatternsAsync(path, patterns[0], cancel))
            entries.RemoveAll(entry => Wildcard.IsPattern(entry.Name));
        else
            patterns.Clear();
        List<string> problems = [.. listing.UnreadableLines
            .Select(line => $"cannot read this line in the listing of {path}: {line}")];
        if (listing.TruncationReply is { } truncation)
            problems.Insert(0, $"the listing of {path} is not whole: {string.Join(' ', truncation.Lines)}");
        return new DirectoryListing(entries)
        {
            Problems = problems,
            HasUnreadableLines = listing is { UnreadableLines.Count: > 0, TruncationReply: null },
            UnusableNames = patterns.ConvertAll(entry => (entry.Name, "the server would take the name for a pattern")),
            MayBeCut = !listing.IsVerifiedComplete,
        };
    }

    // The old BSD servers expand patterns in every path. Then a pattern that matches only this entry finds it.
    private async Task<bool> ExpandsPatternsAsync(string directory, FileEntry entry, CancellationToken cancel)
    {
        if (Capabilities.Works("patterns") is { } known)
            return known;
        var pattern = string.Concat(entry.Name.Select(c => c is '*' or '?' or '[' ? $"[{c}]" : $"{c}"));
        var path = StorePath.Join(directory, pattern);
        var expands = entry.Kind == EntryKind.Directory
            ? await IsDirectoryAsync(path, cancel)
            : (await StatFilesAsync([path], cancel))[0] is not null;
        if (expands || entry.Kind == EntryKind.File)
            Capabilities.Learn("patterns", expands);
        return expands;
    }
}
