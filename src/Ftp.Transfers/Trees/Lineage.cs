using Ftp.Transfers.Sessions;

namespace Ftp.Transfers.Trees;

/// <summary>
/// The way down to a remote folder. Some servers list a link to a folder as a folder; MLSD's "unique" fact then shows
/// a loop, and the limit on depth ends those that nothing shows.
/// </summary>
internal sealed record Lineage(string? Id, Lineage? Parent = null, int Depth = 0)
{
    public bool IsTooDeep => Depth >= Limits.FolderDepth;

    public static Failure TooDeep(string path) =>
        Failure.Remote($"{path}: more than {Limits.FolderDepth} folders deep");

    public static async Task<Lineage> OfRootAsync(Session session, string root, CancellationToken cancel)
    {
        if (session.Habits.Features?["MLST"]?.Contains("unique", StringComparison.OrdinalIgnoreCase) != true)
            return new Lineage(Id: null);
        try
        {
            return new Lineage((await session.RunAsync(client => client.GetEntryAsync(root, cancel), cancel)).UniqueId);
        }
        catch (FtpException failure) when (failure is not FtpConnectionException)
        {
            return new Lineage(Id: null);
        }
    }

    public bool Contains(FtpEntry folder) =>
        folder.UniqueId is not null && (Id == folder.UniqueId || Parent?.Contains(folder) == true);

    public Lineage Below(FtpEntry folder) => new(folder.UniqueId, this, Depth + 1);
}
