using Ftp.Platform;
using Ftp.Platform.Files;
using Ftp.Server.Files;
using Ftp.Server.Native;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Server.Transfers;

/// <summary>An upload into a temporary file, which takes the real name only when it is whole and on disk.</summary>
internal sealed class AtomicUpload : IUpload
{
    private const int MostLinks = 40;

    private readonly UserFiles files;
    private readonly Upload? old;
    private readonly string target, temporary;
    private bool isPublished;

    /// <param name="files">What the session can reach.</param>
    /// <param name="path">The name that the client gave.</param>
    /// <param name="old">The file to replace. Holding it proves the right to write it, and keeps others off.</param>
    public AtomicUpload(UserFiles files, string path, Upload? old)
    {
        (this.files, Path, this.old) = (files, path, old);
        try
        {
            target = FollowLinks(path);
            temporary = $"{FolderOf(target)}.ftpd-{Guid.NewGuid():N}.part";
            File = files.CreateNew(temporary, OpenFlags.Write) ?? throw Errno.Failure(Errno.Exists);
        }
        catch
        {
            old?.Dispose();
            throw;
        }
    }

    public string Path { get; }

    public SafeFileHandle File { get; }

    public long Offset => 0;

    public static AtomicUpload Replacing(UserFiles files, string path) =>
        new(files, path, files.Find(path) is null ? null : Upload.Existing(files, path));

    public void Begin()
    {
        if (old is not null)
            WrittenFile.CopyAccess(old.File, File);
    }

    public void Complete(bool sync)
    {
        NativeFiles.Flush(File, toDisk: true);
        files.Rename(temporary, target);
        isPublished = true;
        if (sync)
            files.FlushFolder(FolderOf(target));
    }

    public void Dispose()
    {
        File.Dispose();
        if (!isPublished)
            files.TryRemove(temporary);
        old?.Dispose();
    }

    // An upload to a link replaces what the link leads to. The path is not tidied, so the kernel decides what ".." is.
    private string FollowLinks(string path)
    {
        for (var i = 0; old is not null && files.Entry(path, "").Target is { } next; i++)
        {
            if (i == MostLinks)
                throw Errno.Failure(Errno.TooManyLinks);
            path = next.StartsWith('/') ? next : FolderOf(path) + next;
        }
        return path;
    }

    private static string FolderOf(string path) => path[..(path.LastIndexOf('/') + 1)];
}
