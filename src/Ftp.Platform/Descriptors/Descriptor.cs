using System.Runtime.InteropServices;

namespace Ftp.Platform.Descriptors;

/// <summary>System calls on a bare file descriptor. Each goes on after a signal.</summary>
internal static unsafe partial class Descriptor
{
    public const short Readable = 1, Writable = 4;
    private const int CloseOnExec = 0x80000;

    public static int Read(int descriptor, Span<byte> buffer)
    {
        while (true)
        {
            var count = (int)read(descriptor, buffer, buffer.Length);
            if (count >= 0)
                return count;
            WaitOrThrow(descriptor, Readable);
        }
    }

    public static void Write(int descriptor, ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var count = (int)write(descriptor, bytes, bytes.Length);
            if (count >= 0)
                bytes = bytes[count..];
            else
                WaitOrThrow(descriptor, Writable);
        }
    }

    /// <summary>Whether the descriptor became ready in time; -1 waits for ever. A signal ends the wait early.</summary>
    public static bool Wait(int descriptor, short events, int milliseconds)
    {
        Span<DescriptorWatch> watch = [new(descriptor, events)];
        DescriptorWatch.WaitForAny(watch, milliseconds);
        return watch[0].IsReady;
    }

    /// <summary>Blocks until the descriptor is ready; cancelling wakes the wait through a pipe.</summary>
    public static void Wait(int descriptor, short events, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        if (!cancel.CanBeCanceled || Wait(descriptor, events, 0))
            return;
        var (woken, wake) = Pipe();
        try
        {
            using var waker = cancel.Register(() => Write(wake, [0]));
            Span<DescriptorWatch> watches = [new(descriptor, events), new(woken)];
            while (!watches[0].IsReady && !watches[1].IsReady)
                DescriptorWatch.WaitForAny(watches, -1);
        }
        finally
        {
            Close(woken);
            Close(wake);
        }
        cancel.ThrowIfCancellationRequested();
    }

    public static (int Read, int Write) Pipe()
    {
        var ends = stackalloc int[2];
        return pipe2(ends, CloseOnExec) == 0 ? (ends[0], ends[1]) : throw Errno.Failure(Errno.Last);
    }

    public static void Close(int descriptor) => _ = close(descriptor);

    // A parent may hand over a descriptor in non-blocking mode.
    private static void WaitOrThrow(int descriptor, short events)
    {
        var error = Errno.Last;
        if (error == Errno.TryAgain)
            Wait(descriptor, events, -1);
        else if (error != Errno.Interrupted)
            throw Errno.Failure(error);
    }

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint read(int descriptor, Span<byte> buffer, nint count);

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint write(int descriptor, ReadOnlySpan<byte> bytes, nint count);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int pipe2(int* ends, int flags);

    [LibraryImport("libc")]
    private static partial int close(int descriptor);
}
