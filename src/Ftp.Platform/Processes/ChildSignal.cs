using System.Runtime.InteropServices;

namespace Ftp.Platform.Processes;

/// <summary>
/// SIGCHLD, which a parent may have left ignored. The kernel then discards each child's exit status, and the children
/// inherit the same trouble.
/// </summary>
internal static unsafe partial class ChildSignal
{
    private const nint Default = 0, Ignored = 1;

    // Larger than struct sigaction, whose first field is the handler.
    private const int ActionWords = 64;

    /// <summary>Restores the default if the signal is ignored. A handler is left in place.</summary>
    public static void StopIgnoring()
    {
        if (OperatingSystem.IsWindows())
            return;
        var number = OperatingSystem.IsLinux() ? 17 : 20;
        var present = stackalloc nint[ActionWords];
        if (sigaction(number, null, present) == 0 && present[0] == Ignored)
            _ = signal(number, Default);
    }

    [LibraryImport("libc")]
    private static partial int sigaction(int number, nint* wanted, nint* present);

    [LibraryImport("libc")]
    private static partial nint signal(int number, nint handler);
}
