using System.Runtime.InteropServices;
using Ftp.Platform.Descriptors;

namespace Ftp.Platform.Files;

/// <summary>Named pipes. FileStream would wait for the other end in a call that nothing can cancel.</summary>
internal static partial class Fifo
{
    private const int NoWaitCloseOnExec = 0x800 | 0x80000, PauseMilliseconds = 20;

    /// <summary>Returns once the other end is there.</summary>
    public static Stream Open(string path, OpenFlags flags, CancellationToken cancel)
    {
        int descriptor;
        while ((descriptor = open(path, (int)flags | NoWaitCloseOnExec)) < 0)
        {
            if (Errno.Last != Errno.NoReader)
                throw Errno.Failure(Errno.Last);
            cancel.WaitHandle.WaitOne(PauseMilliseconds);
            cancel.ThrowIfCancellationRequested();
        }
        // Until a writer has come, a read would return the end.
        while (flags == OpenFlags.Read && !Descriptor.Wait(descriptor, Descriptor.Readable, PauseMilliseconds))
        {
            if (!cancel.IsCancellationRequested)
                continue;
            Descriptor.Close(descriptor);
            throw new OperationCanceledException(cancel);
        }
        return new DescriptorStream(descriptor, owned: true);
    }

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int open(string path, int flags);
}
