using Ftp.Data;
using Ftp.Transfers.Sessions;

namespace Ftp.Transfers.Files;

/// <summary>Moves one file between two servers. The first server takes the place of the local side.</summary>
internal sealed record ServerCopy(MoveSettings Settings, string Local, string Remote, Session First, bool FromFirst)
    : FileMove(Settings, Local, Remote)
{
    public override bool IsUpload => FromFirst;

    public FtpWriteMode WriteMode { get; init; }

    public long Offset { get; init; }

    /// <summary>The session is the second server's, which is the one that listens.</summary>
    public override async Task<FtpTransferResult> RunAsync(
        Session session, IMoveWatcher watcher, bool moreToCome, CancellationToken cancel)
    {
        var (first, second) = (await First.ConnectedAsync(cancel), await session.ConnectedAsync(cancel));
        var options = new FtpTransferOptions
        {
            Type = Settings.Type,
            WriteMode = WriteMode,
            Offset = Offset,
            Heard = watcher.Heard,
        };
        FtpTransferResult result;
        try
        {
            result = await first.RunAsync(one => second.RunAsync(two => FromFirst
                ? new ServerToServer(one, two, options, cancel).CopyAsync(Local, Remote, sourceListens: false)
                : new ServerToServer(two, one, options, cancel).CopyAsync(Remote, Local, sourceListens: true)));
        }
        catch (FtpTlsException refusal)
        {
            throw session.Judge.Explain(refusal);
        }
        if (!result.WasEncrypted && (first.Tls ?? second.Tls) is not null)
            watcher.Warn("the data between the servers was not protected: that needs TLS on both, and SSCN on one");
        return result;
    }
}
