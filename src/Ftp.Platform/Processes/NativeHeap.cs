using System.Runtime.InteropServices;

namespace Ftp.Platform.Processes;

internal static partial class NativeHeap
{
    private const int MostArenas = -8;

    /// <summary>
    /// glibc would set up a heap for each new thread, which costs more than the little that each takes.
    /// </summary>
    public static void ShareAmongThreads()
    {
        if (RuntimeInformation.RuntimeIdentifier is "linux-x64" or "linux-arm64")
            _ = mallopt(MostArenas, 1);
    }

    [LibraryImport("libc")]
    private static partial int mallopt(int parameter, int value);
}
