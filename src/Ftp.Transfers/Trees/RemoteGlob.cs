using Ftp.Control;
using Ftp.Queries;
using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;

namespace Ftp.Transfers.Trees;

/// <summary>A remote file that a pattern stands for.</summary>
/// <param name="Path">Its path, as the user would have typed it.</param>
/// <param name="Entry">Its line of the listing, if there was one.</param>
internal sealed record RemoteMatch(string Path, FtpEntry? Entry = null);

/// <summary>
/// Finds the files that a pattern stands for. Servers differ in how, and whether, they match; so we do it.
/// </summary>
internal sealed class RemoteGlob(Session session, Action<Exception> failed, CancellationToken cancel)
{
    private readonly Dictionary<string, IReadOnlyList<FtpEntry>> listed = [];

    /// <summary>
    /// Files only, in the order of the listing. A plain name stands for itself, or for the files of a folder.
    /// </summary>
    public async Task<List<RemoteMatch>> ExpandAsync(string pattern, bool opensFolders = true)
    {
        List<RemoteMatch> matches = [];
        foreach (var word in Wildcard.ExpandBraces(pattern))
        {
            if (Wildcard.IsPattern(word) || (!session.Habits.HasSlashPaths && word.Contains('%')))
                matches.AddRange(await MatchAsync(word));
            else if (opensFolders && await IsFolderAsync(word))
                matches.AddRange(await FilesInAsync(word, "*"));
            else
                matches.Add(new RemoteMatch(word));
        }
        return matches;
    }

    /// <summary>Only files that a listing shows, so a plain name that is not there stands for nothing.</summary>
    public async Task<List<RemoteMatch>> ListMatchesAsync(params string[] patterns)
    {
        List<RemoteMatch> matches = [];
        foreach (var word in patterns.SelectMany(Wildcard.ExpandBraces))
            matches.AddRange(await MatchAsync(word));
        return [.. matches.DistinctBy(match => match.Path)];
    }

    private async Task<List<RemoteMatch>> MatchAsync(string pattern)
    {
        // Only the server knows the rules for its data sets, versions and letter case.
        if (!session.Habits.HasSlashPaths && await NamesAsync(pattern) is { Count: > 0 } names)
            return names.ConvertAll(name => new RemoteMatch(name));
        List<RemoteMatch> matches = [];
        foreach (var folder in await FoldersAsync(RemotePath.Folder(pattern)))
            matches.AddRange(await FilesInAsync(folder, RemotePath.Name(pattern)));
        return matches;
    }

    private async Task<List<string?>> FoldersAsync(string? pattern)
    {
        if (pattern is null || !Wildcard.IsPattern(pattern))
            return [pattern];
        List<string?> folders = [];
        foreach (var parent in await FoldersAsync(RemotePath.Folder(pattern)))
        {
            var listing = await session.ListAsync(parent, cancel);
            Report(parent, listing.UnreadableLines, listing.Excuse);
            folders.AddRange(listing.Entries
                .Where(entry => entry.Kind == FtpEntryKind.Directory && LocalNames.IsSafe(entry.Name))
                .Where(entry => Matches(RemotePath.Name(pattern), entry.Name))
                .Select(entry => RemotePath.Join(parent, entry.Name)));
        }
        return folders;
    }

    private async Task<List<RemoteMatch>> FilesInAsync(string? folder, string pattern)
    {
        if (!listed.TryGetValue(folder ?? "", out var entries))
            listed[folder ?? ""] = entries = await EntriesAsync(folder);
        List<RemoteMatch> matches = [];
        var candidates = entries.Where(entry => entry.Kind is FtpEntryKind.File or FtpEntryKind.Link);
        foreach (var entry in candidates.Where(entry => Matches(pattern, entry.Name)))
        {
            var path = RemotePath.Join(folder, entry.Name);
            if (!LocalNames.IsSafe(entry.Name))
                failed(Failure.Remote($"left out {entry.Name}: a name must not be a path"));
            else if (entry.Kind == FtpEntryKind.File || !await IsFolderAsync(path))
                matches.Add(new RemoteMatch(path, entry.Kind == FtpEntryKind.File ? entry : null));
        }
        // A name may hold the characters of a pattern.
        if (matches.Count == 0
            && candidates.FirstOrDefault(entry => entry.Name == pattern) is { Kind: FtpEntryKind.File } literal)
        {
            matches.Add(new RemoteMatch(RemotePath.Join(folder, pattern), literal));
        }
        return matches;
    }

    // NLST stands in for a listing that we cannot read. Its names are taken as links, which may be files or folders.
    private async Task<IReadOnlyList<FtpEntry>> EntriesAsync(string? folder)
    {
        FtpListing? listing = null;
        try
        {
            listing = await session.ListAsync(folder, cancel);
        }
        catch (FtpRefusedException refusal) when (refusal.Reply.IsUnsupported)
        {
            // NLST is all that it has.
        }
        if (listing is null or { UnreadableLines.Count: > 0 } && await NamesAsync(folder) is { } names)
        {
            Report(folder, [], listing?.Excuse);
            var known = listing?.Entries.DistinctBy(entry => entry.Name).ToDictionary(entry => entry.Name) ?? [];
            return [.. names.Select(RemotePath.Name).Where(name => name is not ("" or "." or ".."))
                .Select(name => known.GetValueOrDefault(name) ?? new FtpEntry(name, FtpEntryKind.Link))];
        }
        if (listing is null)
            throw Failure.Remote("the server lists folders neither by LIST nor by NLST");
        Report(folder, listing.UnreadableLines, listing.Excuse);
        return listing.Entries;
    }

    private void Report(string? folder, IReadOnlyList<string> unreadable, FtpReply? excuse)
    {
        foreach (var flaw in RemoteFolders.Flaws(folder ?? ".", new FtpListing([], unreadable) { Excuse = excuse }))
            failed(flaw);
    }

    // Only a file has a size, which is the cheaper question.
    private async Task<bool> IsFolderAsync(string path) =>
        !(await session.StampAsync(path, cancel)).IsSized && await session.IsFolderAsync(path, cancel);

    private async Task<List<string>?> NamesAsync(string? argument)
    {
        try
        {
            return await session.TalkAsync(async connection =>
            {
                List<string> names = [];
                await new Lister(connection, cancel)
                    .ReadLinesAsync(Request.Of("NLST", argument), Lister.Collector(names));
                return names.FindAll(name => name.Length > 0);
            }, cancel);
        }
        catch (FtpRefusedException refusal) when (refusal.Reply.Code != 530)
        {
            return null;
        }
    }

    // Other systems ignore case, as their own matching would.
    private bool Matches(string pattern, string name) => session.Habits.IsUnixLike
        ? Wildcard.MatchesName(pattern, name)
        : Wildcard.Matches(pattern == "*.*" ? "*" : pattern.ToUpperInvariant(), name.ToUpperInvariant());
}
