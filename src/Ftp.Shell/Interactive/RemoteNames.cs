using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers;
using Ftp.Transfers.Trees;

namespace Ftp.Shell.Interactive;

/// <summary>What Tab and the prompt know of the server. It is kept until a command may have changed it.</summary>
internal sealed class RemoteNames(Connections connections)
{
    private readonly Dictionary<(bool OnProxy, string Folder), IReadOnlyList<FtpEntry>> listings = [];
    private string? workingFolder;

    public void Notice(Command command)
    {
        if (!command.Has(Traits.ChangesRemote))
            return;
        listings.Clear();
        workingFolder = null;
    }

    /// <summary>A prompt is not worth a new connection.</summary>
    public string? WorkingFolder(CancellationToken cancel) =>
        connections.First?.Current is { IsConnected: true, IsLoggedIn: true } client
            ? workingFolder ??= Try(client.GetCurrentDirectoryAsync(cancel))
            : connections.First is null ? null : workingFolder;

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
