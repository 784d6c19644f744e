using Ftp.Sync.Finding;
using Ftp.Transfers.Files;

namespace Ftp.Sync.Moving;

/// <summary>The transfer of a pair, in either direction.</summary>
internal abstract record PairMove(MoveSettings Settings, Pair Pair)
    : FileMove(Settings, Pair.LocalPath, Pair.RemotePath)
{
    /// <summary>The settings for a file that is not text after all, which converting line ends would spoil.</summary>
    protected MoveSettings AsBinary(IMoveWatcher watcher)
    {
        watcher.Warn($"{Local} holds NUL bytes, so it goes as binary; -b says so beforehand");
        return Settings with { Type = FtpType.Binary };
    }
}
