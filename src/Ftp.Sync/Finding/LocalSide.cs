using System.IO.Abstractions;
using Ftp.Transfers;
using Ftp.Transfers.Local;

namespace Ftp.Sync.Finding;

/// <summary>The dates of local files. A link stands for what it points to.</summary>
internal static class LocalSide
{
    extension(IFileSystem files)
    {
        /// <summary>What a link leads to, under the link's name.</summary>
        public FtpEntry Follow(string link)
        {
            var name = files.Path.GetFileName(link);
            if (files.Directory.Exists(link))
                return new FtpEntry(name, FtpEntryKind.Directory);
            var target = files.FileInfo.New(files.Resolve(link));
            return target.Exists && !files.IsSpecial(target.FullName)
                ? new FtpEntry(name, FtpEntryKind.File) { Size = target.Length, Modified = target.LastWriteTimeUtc }
                : new FtpEntry(name, FtpEntryKind.Other);
        }

        /// <summary>Throws if the local file has changed since it was listed, which voids the decision on it.</summary>
        public void RequireUnchanged(Pair pair)
        {
            var file = files.FileInfo.New(files.Resolve(pair.LocalPath));
            if ((file.Exists ? file.LastWriteTimeUtc : null) != pair.Local?.Modified?.UtcDateTime)
                throw Failure.Local(pair.LocalPath, "it has changed since it was listed, so it is left alone");
        }

        public void Redate(Pair pair, DateTimeOffset time)
        {
            files.RequireUnchanged(pair);
            var path = files.Resolve(pair.LocalPath);
            Failure.Naming(pair.LocalPath, () => files.File.SetLastWriteTimeUtc(path, time.UtcDateTime));
        }

        private string Resolve(string path) => Failure.Naming(path, () =>
            files.IsLink(path) ? files.File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName : path);
    }
}
