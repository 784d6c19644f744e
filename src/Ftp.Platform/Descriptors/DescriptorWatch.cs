using System.Runtime.InteropServices;

namespace Ftp.Platform.Descriptors;

/// <summary>
/// A struct pollfd, for waiting on several descriptors at once. A negative descriptor is passed over.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly partial struct DescriptorWatch(int descriptor, short events = Descriptor.Readable)
{
    private readonly int descriptor = descriptor;
    private readonly short events = events;
    private readonly short happened;

    /// <summary>Whether the last wait found it ready, closed or broken.</summary>
    public bool IsReady => happened != 0;

    /// <summary>Waits until one is ready, a signal comes or the time is up; -1 waits for ever.</summary>
    public static void WaitForAny(Span<DescriptorWatch> watches, int milliseconds)
    {
        if (poll(watches, watches.Length, milliseconds) < 0 && Errno.Last != Errno.Interrupted)
            throw Errno.Failure(Errno.Last);
    }

    [LibraryImport("libc", SetLastError = true)]
    private static partial int poll(Span<DescriptorWatch> watches, nint count, int milliseconds);
}
