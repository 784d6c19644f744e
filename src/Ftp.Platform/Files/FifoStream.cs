using System.Runtime.InteropServices;
using Ftp.Platform.Descriptors;

namespace Ftp.Platform.Files;

/// <summary>One end of a named pipe. FileStream would wait for the other end in a call that nothing can cancel.</summary>
internal sealed partial class FifoStream(string path) : SequentialStream
{
    private const int NoWaitCloseOnExec = 0x800 | 0x80000, PauseMilliseconds = 20;

    private int descriptor = -1;

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        Open(OpenFlags.Read, cancel);
        // Until a writer has come, a read would return the end.
        Descriptor.Wait(descriptor, Descriptor.Readable, cancel);
        while (!Descriptor.Wait(descriptor, Descriptor.Readable, -1))
            continue;
        return new(Descriptor.Read(descriptor, buffer.Span));
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
    {
        Open(OpenFlags.Write, cancel);
        return new DescriptorStream(descriptor).WriteAsync(buffer, cancel);
    }

    /// <summary>The reader of an empty file is waiting too.</summary>
    public override void Flush() => Open(OpenFlags.Write, CancellationToken.None);

    protected override void Dispose(bool disposing)
    {
        if (descriptor >= 0)
            Descriptor.Close(descriptor);
        descriptor = -1;
        base.Dispose(disposing);
    }

    private void Open(OpenFlags flags, CancellationToken cancel)
    {
        while (descriptor < 0 && (descriptor = open(path, (int)flags | NoWaitCloseOnExec)) < 0)
        {
            if (Errno.Last != Errno.NoReader)
                throw Errno.Failure(Errno.Last);
            cancel.WaitHandle.WaitOne(PauseMilliseconds);
            cancel.ThrowIfCancellationRequested();
        }
    }

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int open(string path, int flags);
}
