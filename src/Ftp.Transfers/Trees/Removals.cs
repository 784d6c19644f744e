using Ftp.Control;
using Ftp.Listings;
using Ftp.Queries;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Sessions;

namespace Ftp.Transfers.Trees;

/// <summary>Something that is to go, once all of its tree has been seen.</summary>
internal sealed class Removal(string path, bool isFolder, Removal? parent)
{
    public string Path => path;

    public bool IsFolder => isFolder;

    public bool IsCalledOff { get; private set; }

    /// <summary>It was listed as a folder and has turned out to be a link, so what it seemed to hold stays.</summary>
    public bool IsLink { get; set; }

    public bool IsBehindLink => parent is not null && (parent.IsLink || parent.IsBehindLink);

    /// <summary>Something in this folder stays, so it and those above it stay too.</summary>
    public void CallOff()
    {
        IsCalledOff = true;
        parent?.CallOff();
    }
}

/// <summary>Deletes trees. In each list, a folder comes before its contents.</summary>
internal static class Removals
{
    public static async Task RunAsync(
        Batch batch, Session session, IReadOnlyList<Removal> removals,
        Func<Session, Removal, CancellationToken, Task> remove, CancellationToken cancel)
    {
        var due = removals.Where(removal => removal is { IsCalledOff: false, IsLink: false, IsBehindLink: false });
        foreach (var file in due.Where(removal => !removal.IsFolder))
            batch.Add((worker, stop) => RemoveAsync(worker, file, stop));
        await batch.RunAsync(cancel);
        foreach (var folder in due.Where(removal => removal.IsFolder).Reverse())
        {
            if (!folder.IsCalledOff && !batch.HasStopped)
                await batch.TryAsync(() => RemoveAsync(session, folder, cancel));
        }

        async Task RemoveAsync(Session worker, Removal removal, CancellationToken stop)
        {
            try
            {
                await remove(worker, removal, stop);
            }
            catch (Exception failure) when (failure is Failure or FtpRefusedException)
            {
                removal.CallOff();
                if (failure is FtpRefusedException refusal)
                    throw RemoteFolders.Naming(removal.Path, refusal);
                throw;
            }
        }
    }

    /// <summary>Deletes on the server, and never through a link.</summary>
    public static async Task RunRemoteAsync(
        Batch batch, Session session, IReadOnlyList<Removal> removals, Action<Removal> removed,
        CancellationToken cancel)
    {
        // Some servers list a link to a folder as a folder, and still delete it as a file.
        foreach (var folder in removals.Where(removal => removal is { IsFolder: true, IsBehindLink: false }))
        {
            folder.IsLink = folder.IsCalledOff
                ? await IsListedAsLinkAsync(session, folder.Path, cancel)
                : await Changes.SucceedsAsync(session.DeleteAsync(folder.Path, cancel));
            if (folder is { IsLink: true, IsCalledOff: false })
                removed(folder);
        }
        await RunAsync(batch, session, removals, async (worker, removal, stop) =>
        {
            var path = removal.Path;
            await (removal.IsFolder ? worker.RemoveFolderAsync(path, stop) : worker.DeleteAsync(path, stop));
            removed(removal);
        }, cancel);
    }

    // LIST shows links where MLSD follows them.
    private static async Task<bool> IsListedAsLinkAsync(Session session, string path, CancellationToken cancel)
    {
        var lines = await session.TalkAsync(connection =>
        {
            var lister = new Lister(connection, cancel);
            return lister.VisitAsync(RemotePath.Folder(path) ?? ".", async () =>
            {
                List<string> found = [];
                await lister.ReadLinesAsync(Request.Of("LIST", null), Lister.Collector(found));
                return found;
            });
        }, cancel);
        return ListingParser.ParseList(lines, session.Settings.Clock.GetUtcNow()).Entries
            .Any(entry => entry.Kind == FtpEntryKind.Link && entry.Name == RemotePath.Name(path));
    }
}
