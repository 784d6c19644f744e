using Ftp.Cli;
using Ftp.Platform.Files;
using Ftp.Sync.Arguments;
using Ftp.Sync.Finding;
using Ftp.Sync.Moving;
using Ftp.Sync.Output;
using Ftp.Transfers;

namespace Ftp.Sync;

/// <summary>One run: finds every file first, then renames, and then moves.</summary>
internal sealed class Job(Disk disk, Options options, Report report, CancellationToken cancel)
{
    private readonly Selection selection = new(report);

    public async Task RunAsync()
    {
        await using var here = new LocalStore(".", disk.Files);
        if (options.Host is null)
        {
            foreach (var pair in await FindAsync(
                new Search(disk, here, null, selection, report, cancel), hasRemote: false))
            {
                if (pair.RenamedFrom is null)
                    report.Say(Level.Actions, pair.LocalPath);
                report.Say(Level.Details, $"    {PairLines.Describe(pair.Local)}");
            }
            return;
        }
        var opening = new Opening(disk, options, report);
        await using (var server = await opening.OpenAsync(options.Host, cancel))
        {
            var search = new Search(disk, here, server.WithRetries(opening.Retry), selection, report, cancel);
            var pairs = await FindAsync(search, hasRemote: true);
            var settings = new TransferOptions { Retry = opening.Retry, Connections = options.Connections };
            await new Mover(disk, here, server, settings, report, cancel)
                .RunAsync(pairs, search.Listings.RemoteFoldersWithParts);
        }
        report.Say(Level.Details, $"closed the connection to {options.Host.Site.Host}");
    }

    // The files, under their final local names.
    private async Task<List<Pair>> FindAsync(Search search, bool hasRemote)
    {
        foreach (var argument in options.Files)
            await search.AddAsync(argument, options.LocalFolders);
        if (selection.Sorted(hasRemote) is { } pairs)
            return pairs.FindAll(TryRename);
        report.Aside("Nothing was changed. Rename one file of each conflict; or if they differ in case, use -s.");
        return [];
    }

    private bool TryRename(Pair pair)
    {
        if (pair.RenamedFrom is not { } old)
            return true;
        try
        {
            Failure.Naming(old, () => disk.Files.File.Move(old, pair.LocalPath));
            report.Say(Level.Actions, $"{old} -> {pair.LocalPath}");
            return true;
        }
        catch (Failure failure)
        {
            report.Fail(failure, $"cannot rename {failure.Message}");
            return false;
        }
    }
}
