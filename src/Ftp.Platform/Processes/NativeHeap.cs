using System.Runtime.InteropServices;

namespace Ftp.Platform.Processes;

internal static unsafe class NativeHeap
{
    private const int MostArenas = -8;

    /// <summary>
    /// glibc would set up a heap for each new thread, which costs more than the little that each takes.
    /// </summary>
    public static void ShareAmongThreads()
    {
        // musl has no mallopt, so the linker must not be asked for it.
        if (OperatingSystem.IsLinux()
            && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "mallopt", out var mallopt))
        {
            _ = ((delegate* unmanaged<int, int, int>)mallopt)(MostArenas, 1);
        }
    }
}
