using Ftp.Sync.Finding;
using Ftp.Transfers;
using Ftp.Transfers.Files;
using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;

namespace Ftp.Sync.Moving;

/// <summary>Uploads a file with its date.</summary>
internal sealed record Put(MoveSettings Settings, Pair Pair) : PairMove(Settings, Pair)
{
    public override bool IsUpload => true;

    public override async Task<FtpTransferResult> RunAsync(
        Session session, IMoveWatcher watcher, bool moreToCome, CancellationToken cancel)
    {
        var settings = !Settings.IsExact && Failure.Naming(Local, HoldsNul) ? AsBinary(watcher) : Settings;
        var upload = new FileUpload(settings, Local, Remote)
        {
            Modified = Pair.Local!.Modified,
            KeepMode = Pair.Remote?.Mode,
            // Half a file under the real name would be the newer one, and the next run would fetch it.
            IsAtomic = Pair.Remote?.LinkTarget is null,
        };
        try
        {
            return await upload.RunAsync(session, watcher, moreToCome, cancel);
        }
        catch (FtpRefusedException refusal) when (upload.IsAtomic && IsProhibition(refusal.Reply))
        {
            await DiscardPartAsync(session, cancel);
            var result = await (upload with { IsAtomic = false }).RunAsync(session, watcher, moreToCome, cancel);
            watcher.Warn($"{Remote} was written in place: the server refuses a temporary name or its renaming");
            return result;
        }
    }

    // Not a full disk or a passing fault, after which writing in place would spoil the old file.
    private static bool IsProhibition(FtpReply reply) => reply.IsUnsupported || reply.Code is 550 or 553;

    private async Task DiscardPartAsync(Session session, CancellationToken cancel)
    {
        try
        {
            await session.DeleteAsync(LocalNames.WithSuffix(Remote), cancel);
        }
        catch (FtpRefusedException)
        {
            // There is none, or it must stay; no later run takes a part for a file.
        }
    }

    private bool HoldsNul()
    {
        using var file = Settings.Files.OpenToRead(Local);
        Span<byte> block = stackalloc byte[32 * 1024];
        while (file.Read(block) is > 0 and var count)
        {
            if (block[..count].Contains((byte)0))
                return true;
        }
        return false;
    }
}
