using Ftp.Transfers.Files;
using Ftp.Transfers.Sessions;

namespace Ftp.Transfers.DropFolders;

/// <summary>All that a server tells about one version of a file. Another delivery differs in some of it.</summary>
internal sealed record Delivery(FileStamp Stamp, FtpChecksum? Checksum)
{
    /// <summary>Null if the file is not there.</summary>
    public static async Task<Delivery?> AtAsync(Session session, string path, CancellationToken cancel)
    {
        if (await StampAsync(session, path, cancel) is not { } stamp)
            return null;
        var checksum = await ChecksumAsync(session, path, stamp.Size, cancel);
        return stamp.IsKnown || checksum is not null
            ? new Delivery(stamp, checksum)
            : throw Failure.Remote($"{path} stays: the server tells neither its size nor its time");
    }

    public static async Task<bool> IsAtAsync(Session session, string path, CancellationToken cancel) =>
        await StampAsync(session, path, cancel) is not null;

    private static async Task<FileStamp?> StampAsync(Session session, string path, CancellationToken cancel)
    {
        var stamp = await session.StampAsync(path, cancel);
        if (stamp is { Size: not null, Modified: not null })
            return stamp;
        if (!stamp.IsKnown && session.Habits.Works("SIZE") == true)
            return null;
        return await session.FindAsync(path, cancel) is { } entry
            ? new FileStamp(stamp.Size ?? entry.Size, stamp.Modified ?? entry.Modified)
            : null;
    }

    private static async Task<FtpChecksum?> ChecksumAsync(
        Session session, string path, long? size, CancellationToken cancel)
    {
        try
        {
            return await Digests.AskAsync(session, path, size, cancel);
        }
        catch (FtpRefusedException)
        {
            // Servers decline to read big files for a checksum.
            return null;
        }
    }
}
