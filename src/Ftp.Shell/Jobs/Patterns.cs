using Ftp.Cli;
using Ftp.Transfers;

namespace Ftp.Shell.Jobs;

/// <summary>
/// The files that the words of mget, mput and mdelete stand for. A pattern that finds none is no failure.
/// </summary>
internal static class Patterns
{
    /// <summary>Looks in the job's source.</summary>
    public static async Task<List<FoundFile>> FindAsync(this JobScope scope, TransferJob job, IEnumerable<string> words)
    {
        var glob = job.CreateGlob();
        List<FoundFile> matches = [];
        foreach (var word in words)
        {
            await job.TryAsync(async () =>
            {
                var found = scope.Settings.Globbing ? await glob.ExpandAsync(word, scope.Cancel) : [Named(word)];
                // A job that polls an empty folder has always been silent, and its owner is mailed any output.
                if (found.Count == 0 && scope.Settings.Verbose)
                    scope.Printer.Warn($"no files match {word}");
                matches.AddRange(found);
            });
        }
        return [.. matches.DistinctBy(match => match.Path)];
    }

    /// <summary>
    /// Files and folders, for the commands that act on either. A name that is there wins over the pattern that it looks
    /// like, and a pattern that finds nothing is a failure.
    /// </summary>
    public static async Task<List<FoundFile>> FindEntriesAsync(
        this JobScope scope, TransferJob job, IEnumerable<string> words)
    {
        var glob = job.CreateGlob(includesDirectories: true);
        List<FoundFile> matches = [];
        foreach (var word in words)
        {
            await job.TryAsync(async () => matches.AddRange(!await scope.IsPatternAsync(word) ? [Named(word)]
                : await glob.ExpandAsync(word, scope.Cancel) is [_, ..] found ? found
                : throw Failure.Remote($"no files match {word}")));
        }
        return [.. matches.DistinctBy(match => match.Path)];
    }

    /// <summary>The files that a pattern matches, by name. No match, or a doubt about any, is a failure.</summary>
    public static async Task<List<string>> MatchAsync(this JobScope scope, string pattern)
    {
        var matches = await new Glob(scope.Files, flaw => throw flaw).ExpandAsync(pattern, scope.Cancel);
        return matches.Count > 0
            ? [.. matches.Select(match => match.Path).Order(StringComparer.Ordinal)]
            : throw Failure.Remote($"no files match {pattern}");
    }

    /// <summary>Whether a remote word is a pattern, and not the name of something that is there.</summary>
    public static async Task<bool> IsPatternAsync(this JobScope scope, string word)
    {
        if (!scope.Settings.Globbing || !Wildcard.IsPattern(word) || !scope.Remote.Capabilities.HasSlashPaths)
            return false;
        var listing = scope.Files.ListAsync(StorePath.Parent(word), scope.Cancel);
        return await listing.SucceedsAsync()
            ? (await listing).Entries.All(entry => entry.Name != StorePath.Name(word))
            : await scope.Files.StatFileAsync(word, scope.Cancel) is null;
    }

    /// <summary>A folder that a wildcard finds is left out; one that was named stays, and will be refused.</summary>
    public static List<string> FindLocal(this JobScope scope, IEnumerable<string> words)
    {
        var disk = scope.Disk;
        List<string> names = [];
        foreach (var word in words.Select(scope.Glob.WithSlashes))
        {
            var found = scope.Glob.Expand(word);
            if (scope.Settings.Globbing && Wildcard.IsPattern(word) && !disk.Exists(word))
                found.RemoveAll(path => disk.IsFolder(path) || (Wildcard.IsPattern(path) && !disk.Exists(path)));
            if (found.Count == 0)
                scope.Printer.Warn($"no files match {word}");
            names.AddRange(found);
        }
        return [.. names.Distinct()];
    }

    /// <summary>Among many files, a refusal has to say which one it is about.</summary>
    public static async Task<T> At<T>(this Task<T> change, string path)
    {
        try
        {
            return await change;
        }
        catch (StoreException refusal) when (refusal.IsRefusal)
        {
            throw refusal.At(path);
        }
    }

    public static FoundFile Named(string path) => new(path, new FileEntry(StorePath.Name(path)));
}
