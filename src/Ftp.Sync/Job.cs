using System.IO.Abstractions;
using Ftp.Sync.Arguments;
using Ftp.Sync.Finding;
using Ftp.Sync.Moving;
using Ftp.Sync.Output;
using Ftp.Transfers;
using Ftp.Transfers.Sessions;

namespace Ftp.Sync;

/// <summary>One run: finds every file first, then renames, and then moves.</summary>
internal sealed class Job(IFileSystem files, Options options, Report report, CancellationToken cancel)
{
    public async Task RunAsync()
    {
        if (options.Host is null)
        {
            foreach (var pair in await FindAsync(null))
            {
                if (pair.RenamedFrom is null)
                    report.Say(Level.Actions, pair.LocalPath);
                report.Say(Level.Details, $"    {PairLines.Describe(pair.Local)}");
            }
            return;
        }
        var opening = new Opening(files, options, report);
        await using (var session = opening.NewSession(options.Host))
        {
            await opening.OpenAsync(session, cancel);
            await new Mover(files, session, report, cancel).RunAsync(await FindAsync(session), options.Parallelism);
        }
        report.Say(Level.Details, $"closed the connection to {options.Host.Name}");
    }

    // The files, under their final local names.
    private async Task<List<Pair>> FindAsync(Session? session)
    {
        var selection = new Selection(report);
        var search = new Search(files, session, selection, report, cancel);
        foreach (var argument in options.Files)
            await search.AddAsync(argument, options.LocalFolders);
        if (selection.Sorted(hasRemote: session is not null) is { } pairs)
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
            Failure.Naming(old, () => files.File.Move(old, pair.LocalPath));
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
