using Ftp.Platform.Files;
using Ftp.Server.Connections;
using Ftp.Server.Files;
using Ftp.Server.Native;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Server.Transfers;

/// <summary>
/// An upload straight into its file, which is locked so that no other upload mixes with it. A file that was made for
/// an upload that never begins is removed again.
/// </summary>
internal sealed class Upload(UserFiles files, string path, SafeFileHandle file, bool isNew) : IUpload
{
    private bool hasBegun;
    private bool replaces;

    public string Path => path;

    public SafeFileHandle File => file;

    public long Offset { get; private set; }

    /// <summary>Holds a file that must be there already.</summary>
    public static Upload Existing(UserFiles files, string path) =>
        Locked(files, path, files.OpenFile(path, OpenFlags.Write, out _), isNew: false);

    public static Upload Replacing(UserFiles files, string path)
    {
        var upload = Open(files, path, OpenFlags.Write);
        upload.replaces = true;
        return upload;
    }

    public static Upload Appending(UserFiles files, string path)
    {
        var upload = Open(files, path, OpenFlags.Write | OpenFlags.Append);
        upload.Offset = RandomAccess.GetLength(upload.File);
        return upload;
    }

    /// <summary>Writes over the file from a restart point. What lies beyond the new bytes stays.</summary>
    public static Upload Resuming(UserFiles files, string path, long restart, bool ascii)
    {
        var upload = Existing(files, path);
        try
        {
            using var existing = files.OpenFile(path, ascii ? OpenFlags.Read : OpenFlags.Write, out var size);
            upload.Offset = RestartOffset(existing, size, restart, ascii);
            return upload;
        }
        catch
        {
            upload.Dispose();
            throw;
        }
    }

    /// <summary>Makes a new file, or refuses if the name is taken.</summary>
    public static Upload OnlyIfNew(UserFiles files, string path) =>
        TryNew(files, path, OpenFlags.Write)
        ?? throw new RefusalException(550, "Anonymous users may not change existing files.");

    /// <summary>
    /// Makes a new file under the name, or else under the first free one of name.1, name.2 and so on.
    /// </summary>
    public static Upload Unique(UserFiles files, string path)
    {
        for (var i = 0; i < ServerLimits.UniqueNameTries; i++)
        {
            if (TryNew(files, i == 0 ? path : $"{path}.{i}", OpenFlags.Write) is { } upload)
                return upload;
        }
        throw new RefusalException(553, "No unique name is left; choose another.");
    }

    /// <summary>The place in a file that a REST means. Beyond the end there is none: that would leave a hole.</summary>
    public static long RestartOffset(SafeFileHandle file, long size, long restart, bool ascii) =>
        (ascii ? NetworkText.FileOffset(file, restart) : restart) is { } offset && offset <= size
            ? offset
            : throw new RefusalException(554, $"Cannot restart at {restart}: the file is shorter.");

    public void Begin()
    {
        hasBegun = true;
        if (!isNew)
            WrittenFile.ClearSetIdBits(file);
        if (replaces)
            Truncate();
    }

    public void Complete(bool sync)
    {
        NativeFiles.Flush(file, toDisk: sync);
        if (sync && isNew)
            files.FlushFolder(VirtualPath.Parent(path));
    }

    public void Dispose()
    {
        if (isNew && !hasBegun)
            files.RemoveIfUnused(path, file);
        file.Dispose();
    }

    // ext4 flushes a file that was truncated when it is closed, which an empty one is spared.
    private void Truncate()
    {
        if (RandomAccess.GetLength(file) > 0)
            RandomAccess.SetLength(file, 0);
    }

    private static Upload Open(UserFiles files, string path, OpenFlags flags) => TryNew(files, path, flags)
        ?? Locked(files, path, files.OpenFile(path, flags | OpenFlags.Create, out _), isNew: false);

    private static Upload? TryNew(UserFiles files, string path, OpenFlags flags) =>
        files.CreateNew(path, flags) is { } file ? Locked(files, path, file, isNew: true) : null;

    private static Upload Locked(UserFiles files, string path, SafeFileHandle file, bool isNew)
    {
        // The upload that had the lock until now may have removed or replaced the file.
        if (WrittenFile.TryLock(file) && (isNew || FileStatus.Of(file).Links > 0))
            return new(files, path, file, isNew);
        file.Dispose();
        throw new RefusalException(450, "Someone else is writing this file; try again later.");
    }
}
