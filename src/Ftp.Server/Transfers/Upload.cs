using Ftp.Platform.Files;
using Ftp.Server.Connections;
using Ftp.Server.Files;
using Ftp.Server.Native;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Server.Transfers;

/// <summary>
/// The file that an upload goes into. Until Begin, nothing is lost: a file that was there keeps its contents, and one
/// that was made for the upload is removed again.
/// </summary>
internal sealed class Upload(UserFiles files, string path, SafeFileHandle file, bool isNew) : IDisposable
{
    private bool hasBegun;
    private bool replaces;

    public string Path => path;

    public SafeFileHandle File => file;

    /// <summary>Where in the file the first byte goes.</summary>
    public long Offset { get; private set; }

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
        long offset;
        using (var existing = files.OpenFile(path, ascii ? OpenFlags.Read : OpenFlags.Write, out var size))
            offset = RestartOffset(existing, size, restart, ascii);
        return new(files, path, files.OpenFile(path, OpenFlags.Write, out _), isNew: false) { Offset = offset };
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
        (ascii ? FileCopy.TextOffset(file, restart) : restart) is { } offset && offset <= size
            ? offset
            : throw new RefusalException(554, $"Cannot restart at {restart}: the file is shorter.");

    /// <summary>To be called once the data connection stands.</summary>
    public void Begin()
    {
        hasBegun = true;
        if (replaces && !isNew)
            RandomAccess.SetLength(file, 0);
    }

    /// <summary>Closes the file, and throws if the file system then says that it was not all stored.</summary>
    public void Complete(bool sync)
    {
        if (sync)
            RandomAccess.FlushToDisk(file);
        FileTree.Close(file);
        if (sync && isNew)
            files.FlushFolder(VirtualPath.Parent(path));
    }

    public void Dispose()
    {
        if (isNew && !hasBegun)
            files.RemoveIfUnused(path, file);
        file.Dispose();
    }

    private static Upload Open(UserFiles files, string path, OpenFlags flags) =>
        TryNew(files, path, flags) ?? new(files, path, files.OpenFile(path, flags | OpenFlags.Create, out _), false);

    private static Upload? TryNew(UserFiles files, string path, OpenFlags flags) =>
        files.CreateNew(path, flags) is { } file ? new(files, path, file, isNew: true) : null;
}
