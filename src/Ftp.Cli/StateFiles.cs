using Ftp.Platform.Files;

namespace Ftp.Cli;

/// <summary>The small files of a user's that several runs may change at once.</summary>
internal static class StateFiles
{
    private const int LockAttempts = 500, PauseMilliseconds = 10;

    /// <summary>Makes the file's folder, and keeps other writers out until it is disposed of.</summary>
    public static Stream Lock(Disk disk, string file)
    {
        disk.CreatePrivateFolder(disk.FolderOf(file));
        for (var attempt = 1; attempt < LockAttempts; attempt++)
        {
            if (disk.OpenLocked(file + ".lock", FileMode.OpenOrCreate, Disk.OwnerOnly) is { } held)
                return held;
            Thread.Sleep(PauseMilliseconds);
        }
        throw Failure.Local(file, "another run keeps it locked");
    }
}
