using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;

namespace Ftp.Transfers.Files;

/// <summary>Downloads one file over several connections. Where that cannot be done, it is a plain download.</summary>
internal sealed record SegmentedDownload(MoveSettings Settings, string Local, string Remote, int Connections)
    : FileMove(Settings, Local, Remote)
{
    private const int SmallestSegment = 256 * 1024;

    public override bool IsUpload => false;

    public override async Task<FtpTransferResult> RunAsync(
        Session session, IMoveWatcher watcher, bool moreToCome, CancellationToken cancel)
    {
        var files = Settings.Files;
        var source = Settings.IsExact ? await session.StampAsync(Remote, cancel) : default;
        var count = (int)Math.Min(Connections, (source.Size ?? 0) / SmallestSegment);
        try
        {
            using var target = LocalTarget.Open(files, Local, namedByServer: false, cancel);
            var takesPart = target is FileSink && !files.IsLink(Local) && files.MayWrite(files.FolderOf(Local));
            if (count > 1 && session.CanBeCopied && takesPart)
            {
                using var part = new SegmentedPart(this, source, count, watcher);
                if (await part.RunAsync(session, cancel) is { } result)
                    return result;
            }
        }
        catch (Exception failure) when (Failure.IsOfFiles(failure))
        {
            throw Failure.Local(Local, failure);
        }
        var plain = new FileDownload(Settings, Local, Remote) { Resume = Resume.Part };
        return await plain.RunAsync(session, watcher, moreToCome, cancel);
    }
}
