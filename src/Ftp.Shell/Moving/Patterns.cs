using System.IO.Abstractions;
using Ftp.Shell.Names;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trees;

namespace Ftp.Shell.Moving;

/// <summary>
/// The files that the words of mget, mput and mdelete stand for. A pattern that finds none is no failure.
/// </summary>
internal sealed class Patterns(IFileSystem files, ShellSettings settings, LocalGlob localGlob, Printer printer)
{
    public async Task<List<RemoteMatch>> RemoteAsync(
        Session session, IEnumerable<string> words, Batch batch, CancellationToken cancel)
    {
        var glob = new RemoteGlob(session, batch.Fail, cancel);
        List<RemoteMatch> matches = [];
        foreach (var word in words)
        {
            await batch.TryAsync(async () =>
            {
                var found = settings.Globbing ? await glob.ExpandAsync(word) : [new RemoteMatch(word)];
                // A job that polls an empty folder has always been silent, and its owner is mailed any output.
                if (found.Count == 0 && settings.Verbose)
                    printer.Warn($"no files match {word}");
                matches.AddRange(found);
            });
        }
        return [.. matches.DistinctBy(match => match.Path)];
    }

    /// <summary>A folder that a wildcard finds is left out; one that was named stays, and will be refused.</summary>
    public List<string> Local(IEnumerable<string> words)
    {
        List<string> names = [];
        foreach (var word in words)
        {
            var found = localGlob.Expand(word);
            if (settings.Globbing && Wildcard.IsPattern(word) && !files.Path.Exists(word))
                found.RemoveAll(path => files.Directory.Exists(path) || IsUnmatched(path));
            if (found.Count == 0)
                printer.Warn($"no files match {word}");
            names.AddRange(found);
        }
        return [.. names.Distinct()];
    }

    private bool IsUnmatched(string path) => Wildcard.IsPattern(path) && !files.Path.Exists(path);
}
