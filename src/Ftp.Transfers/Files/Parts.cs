using System.IO.Abstractions;
using Ftp.Platform;
using Ftp.Platform.Files;
using Ftp.Transfers.Local;

namespace Ftp.Transfers.Files;

/// <summary>The file that a download goes into until it is whole.</summary>
internal static class Parts
{
    /// <summary>
    /// Opens and locks a part. One that will replace a file is private until it has that file's mode.
    /// </summary>
    public static Stream Claim(IFileSystem files, string part, FileMode mode, bool isPrivate)
    {
        try
        {
            var share = OperatingSystem.IsWindows() ? FileShare.Delete : FileShare.None;
            return files.Open(part, mode, FileAccess.ReadWrite, share, isPrivate ? LocalFiles.OwnerOnly : null);
        }
        catch (IOException failure) when (Errno.IsLocked(failure))
        {
            throw Failure.Local(part, "another download is writing it");
        }
    }

    /// <summary>Gives a file the owner and mode of the one that it is about to replace.</summary>
    public static void Inherit(IFileSystem files, string old, string replacement)
    {
        const UnixFileMode Privileges = UnixFileMode.SetUser | UnixFileMode.SetGroup;
        if (files.IsReal)
            NativeFiles.CopyOwner(old, replacement);
        Tolerate(() =>
        {
            if (!OperatingSystem.IsWindows())
                files.File.SetUnixFileMode(replacement, files.File.GetUnixFileMode(old) & ~Privileges);
        });
    }

    /// <summary>Not every file system has modes and times, and only its owner may set a file's.</summary>
    public static void Tolerate(Action nicety)
    {
        try
        {
            nicety();
        }
        catch (Exception failure) when (Failure.IsOfFiles(failure))
        {
            // The contents are what counts.
        }
    }
}
