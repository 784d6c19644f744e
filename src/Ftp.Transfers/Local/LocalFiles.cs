using System.IO.Abstractions;
using System.Text;
using Ftp.Platform.Files;

namespace Ftp.Transfers.Local;

/// <summary>File operations that need more than the abstraction has: a real handle, or a native call.</summary>
internal static class LocalFiles
{
    public const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    extension(IFileSystem files)
    {
        /// <summary>False for a mock, which native calls must not reach past.</summary>
        public bool IsReal => files is FileSystem;

        /// <summary>Unbuffered. On the real file system it is a plain FileStream, which the kernel can fill.</summary>
        public Stream Open(
            string path, FileMode mode, FileAccess access, FileShare share, UnixFileMode? permissions = null)
        {
            var options = new FileStreamOptions { Mode = mode, Access = access, Share = share, BufferSize = 0 };
            if (permissions is not null && !OperatingSystem.IsWindows())
                options.UnixCreateMode = permissions;
            return files.IsReal ? new FileStream(path, options) : files.FileStream.New(path, options);
        }

        /// <summary>A device or a FIFO. The wait for the other end of a FIFO can be cancelled.</summary>
        public Stream OpenSpecial(string path, FileAccess access, CancellationToken cancel) => NativeFiles.IsFifo(path)
            ? Fifo.Open(path, access == FileAccess.Read ? OpenFlags.Read : OpenFlags.Write, cancel)
            : files.Open(path, FileMode.Open, access, FileShare.ReadWrite);

        public Stream OpenToRead(string path) => files.Directory.Exists(path)
            ? throw Failure.Local(path, "Is a directory")
            : files.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

        public bool IsLink(string path) => files.Path.Exists(path) && files.FileInfo.New(path).LinkTarget is not null;

        public bool IsSpecial(string path) => files.IsReal && NativeFiles.IsSpecial(path);

        public bool MayWrite(string path) => !files.IsReal || NativeFiles.MayWrite(path);

        public string FolderOf(string path) =>
            files.Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : ".";

        public void FlushFolderOf(string path)
        {
            if (files.IsReal)
                NativeFiles.FlushFolder(files.FolderOf(path));
        }

        /// <summary>Replaces a small file so that a reader, or a crash, finds either the old text or the new.</summary>
        public void WriteAtomically(string path, string temporary, IEnumerable<string> lines)
        {
            files.File.Delete(temporary);
            using (var stream = files.Open(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, OwnerOnly))
            {
                stream.Write(Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => line + "\n"))));
                FlushToDisk(stream);
            }
            files.File.Move(temporary, path, overwrite: true);
        }
    }

    public static void FlushToDisk(Stream stream)
    {
        if (stream is FileStream file)
            file.Flush(flushToDisk: true);
        else
            stream.Flush();
    }
}
