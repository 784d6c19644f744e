using Ftp.Sync.Finding;
using Ftp.Transfers;
using Ftp.Transfers.Files;
using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;

namespace Ftp.Sync.Moving;

/// <summary>Downloads a file with its date.</summary>
internal sealed record Get(MoveSettings Settings, Pair Pair) : PairMove(Settings, Pair)
{
    public override bool IsUpload => false;

    public override async Task<FtpTransferResult> RunAsync(
        Session session, IMoveWatcher watcher, bool moreToCome, CancellationToken cancel)
    {
        var files = Settings.Files;
        files.RequireUnchanged(Pair);
        var folder = files.FolderOf(Local);
        Failure.Naming(folder, () => files.Directory.CreateDirectory(folder));
        var download = new FileDownload(Settings, Local, Remote)
        {
            Listed = Pair.Remote,
            Resume = Resume.Part,
            NamedByServer = !Pair.IsNamed,
        };
        if (Settings.IsExact)
            return await download.RunAsync(session, watcher, moreToCome, cancel);
        try
        {
            var asText = download with
            {
                OpenSink = () => new TextSink(LocalTarget.Open(files, Local, download.NamedByServer, cancel)),
            };
            return await asText.RunAsync(session, watcher, moreToCome, cancel);
        }
        catch (NotTextException)
        {
            var asBinary = download with { Settings = AsBinary(watcher) };
            return await asBinary.RunAsync(session, watcher, moreToCome, cancel);
        }
    }
}
