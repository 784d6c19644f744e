using System.Runtime.InteropServices;
using Ftp.Platform.Windows;

namespace Ftp.Platform.Processes;

/// <summary>Tells whether the process behind an id is still there.</summary>
internal static partial class ProcessIds
{
    private const int NoSuchProcess = 3;

    /// <summary>Is the same for all processes that see each other's ids. Containers on one machine do not.</summary>
    public static string Realm => OperatingSystem.IsLinux()
        ? $"{Environment.MachineName} {new FileInfo("/proc/self/ns/pid").LinkTarget}"
        : Environment.MachineName;

    /// <summary>False only if it is known to have ended.</summary>
    public static bool IsAlive(int id)
    {
        if (!OperatingSystem.IsWindows())
            return id <= 0 || kill(id, 0) == 0 || Errno.Last != NoSuchProcess;
        const int MayQuery = 0x1000, NoSuchId = 87;
        var process = Kernel32.OpenProcess(MayQuery, 0, id);
        if (process == 0)
            return Errno.Last != NoSuchId;
        _ = Kernel32.CloseHandle(process);
        return true;
    }

    [LibraryImport("libc", SetLastError = true)]
    private static partial int kill(int id, int signal);
}
