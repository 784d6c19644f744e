using Ftp.Cli;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers;

namespace Ftp.Shell.Interactive;

/// <summary>What Tab and the prompt know of the server. It is kept until a command may have changed it.</summary>
internal sealed class RemoteNames(Connections connections)
{
    private readonly Dictionary<(bool OnProxy, string Folder), IReadOnlyList<FileEntry>> listings = [];
    private (Connection Connection, string Way, string? Folder)? place;

    /// <summary>Whoever has seen a new name in a listing expects Tab to know it too.</summary>
    public void Notice(Command command)
    {
        if (command.Has(Traits.ChangesRemote) || command.Name is "proxy" or "ls" or "nlist" or "mlsd" or "pdir")
            listings.Clear();
    }

    /// <summary>
    /// Asks only after a move or a login, since a PWD between "quote RNFR" and "quote RNTO" would undo the first. A
    /// prompt is not worth a new connection.
    /// </summary>
    public string? WorkingFolder(CancellationToken cancel)
    {
        if (connections.First is not { } connection)
            return null;
        var way = connection.Place;
        if (place is { } known && known.Connection == connection && known.Way == way)
            return known.Folder;
        if (connection is not { Remote.IsConnected: true, IsLoggedIn: true })
            return null;
        // A server that is slow to answer must not hold up the next prompt too.
        place = (connection, way, null);
        place = (connection, way, Try(connection.Remote.GetCurrentDirectoryAsync(cancel)));
        return place.Value.Folder;
    }

    public IReadOnlyList<FileEntry> In(string folder, bool onProxy, CancellationToken cancel)
    {
        if (listings.TryGetValue((onProxy, folder), out var known))
            return known;
        return connections.Find(onProxy) is { User: not null } connection
            && Try(connection.Files.ListAsync(folder == "" ? "." : folder, cancel)) is { } listing
            ? listings[(onProxy, folder)] = listing.Entries
            : [];
    }

    // A failure here is nobody's command; the next real one will meet it and tell.
    private static T? Try<T>(Task<T> question)
        where T : class
    {
        try
        {
            return question.GetAwaiter().GetResult();
        }
        catch (Exception failure) when (Failure.IsExpected(failure))
        {
            return null;
        }
    }
}
