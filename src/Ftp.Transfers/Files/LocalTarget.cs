using System.IO.Abstractions;
using Ftp.Transfers.Local;

namespace Ftp.Transfers.Files;

/// <summary>Decides how a local name is to be written, and refuses early one that cannot be.</summary>
internal static class LocalTarget
{
    /// <param name="files">The file system.</param>
    /// <param name="path">The name.</param>
    /// <param name="namedByServer">A symlink of this name is replaced, not followed, and a device is refused.</param>
    /// <param name="cancel">Ends the wait for the reader of a FIFO.</param>
    public static Sink Open(IFileSystem files, string path, bool namedByServer, CancellationToken cancel)
    {
        var folder = files.FolderOf(path);
        if (!files.Path.Exists(path))
        {
            if (path.Length == 0 || !files.Directory.Exists(folder))
                throw Failure.Local(path, "No such file or directory");
            return files.MayWrite(folder)
                ? new FileSink(files, path, false)
                : throw Failure.Local(path, "Permission denied");
        }
        var isLink = files.IsLink(path);
        if (namedByServer && isLink)
            return new FileSink(files, path, mustWriteInPlace: false);
        if (files.Directory.Exists(path))
            throw Failure.Local(path, "Is a directory");
        if (files.IsSpecial(path))
        {
            return namedByServer
                ? throw Failure.Local(path, "not a regular file")
                : new StreamSink(() => files.OpenSpecial(path, FileAccess.Write, cancel));
        }
        // A rename would get round the protection that the file's owner chose.
        if (!isLink && !files.MayWrite(path))
            throw Failure.Local(path, "Permission denied");
        return new FileSink(files, path, mustWriteInPlace: isLink || !files.MayWrite(folder));
    }
}
