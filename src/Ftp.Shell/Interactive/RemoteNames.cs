using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trees;

namespace Ftp.Shell.Interactive;

/// <summary>What Tab and the prompt know of the server. It is kept until a command may have changed it.</summary>
internal sealed class RemoteNames(Connections connections)
{
    private readonly Dictionary<(bool OnProxy, string Folder), IReadOnlyList<FtpEntry>> listings = [];
    private (Session Session, string Way, string? Folder)? place;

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
        if (connections.First is not { } session)
            return null;
        var way = string.Join('\n', session.State.Replay.Select(step => $"{step.Verb} {step.Argument}")
            .Prepend(session.State.Login?.User));
        if (place is { } known && known.Session == session && known.Way == way)
            return known.Folder;
        if (session.Current is not { IsConnected: true, IsLoggedIn: true } client)
            return null;
        // A server that is slow to answer must not hold up the next prompt too.
        place = (session, way, null);
        place = (session, way, Try(client.GetCurrentDirectoryAsync(cancel)));
        return place.Value.Folder;
    }

    public IReadOnlyList<FtpEntry> In(string folder, bool onProxy, CancellationToken cancel)
    {
        if (listings.TryGetValue((onProxy, folder), out var known))
            return known;
        return connections.Find(onProxy) is { State.Login: not null } session
            && Try(session.ListAsync(folder, cancel)) is { } listing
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
