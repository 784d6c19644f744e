using System.Net.Sockets;
using System.Runtime.InteropServices;
using Ftp.Platform.Descriptors;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Platform.Sockets;

/// <summary>
/// Moves bytes between a socket and a file inside the kernel, with splice and sendfile. Each step waits a tenth of a
/// second at most, so that its caller can report, time out and cancel. A failure of the socket is a SocketException,
/// and one of the file an IOException.
/// </summary>
internal sealed partial class KernelCopy : IDisposable
{
    /// <summary>The result of a step that found the socket not ready.</summary>
    public const int NotReady = -1;

    /// <summary>The result of a first step on a file that cannot be sent this way.</summary>
    public const int Unsupported = -2;

    private const int StepBytes = 1 << 20, StepMilliseconds = 100;
    private const int SetPipeSize = 1031, MoveWithoutBlocking = 1 | 2;

    private readonly Socket socket;
    private readonly SafeFileHandle file;
    private (int Read, int Write)? pipe;

    public KernelCopy(Socket socket, SafeFileHandle file)
    {
        (this.socket, this.file) = (socket, file);
        socket.Blocking = false;
    }

    public static bool IsSupported => OperatingSystem.IsLinux() && Environment.Is64BitProcess;

    private int SocketDescriptor => (int)socket.Handle;

    private int FileDescriptor => (int)file.DangerousGetHandle();

    /// <summary>Writes what has arrived at the offset. Returns its length, 0 at the end, or NotReady.</summary>
    public int Receive(long offset)
    {
        var (read, write) = pipe ??= WidePipe();
        Descriptor.Wait(SocketDescriptor, Descriptor.Readable, StepMilliseconds);
        var count = (int)SpliceFromSocket(SocketDescriptor, 0, write, 0, StepBytes, MoveWithoutBlocking);
        if (count < 0)
            return Errno.Last is Errno.TryAgain or Errno.Interrupted ? NotReady : throw SocketFailure(Errno.Last);
        for (var end = offset + count; offset < end;)
        {
            if (SpliceToFile(read, 0, FileDescriptor, ref offset, (nint)(end - offset), 0) >= 0)
                continue;
            if (Errno.Last == Errno.Invalid)
                offset += CopyByHand(read, offset);
            else if (Errno.Last != Errno.Interrupted)
                throw Errno.Failure(Errno.Last);
        }
        return count;
    }

    /// <summary>Sends from the offset. Returns the length sent, 0 at the end, NotReady or Unsupported.</summary>
    public int Send(long offset)
    {
        if (!Descriptor.Wait(SocketDescriptor, Descriptor.Writable, StepMilliseconds))
            return NotReady;
        var count = (int)sendfile(SocketDescriptor, FileDescriptor, ref offset, 4 * StepBytes);
        return count >= 0 ? count : Errno.Last switch
        {
            Errno.TryAgain or Errno.Interrupted => NotReady,
            Errno.Invalid or Errno.NotImplemented => Unsupported,
            Errno.BrokenPipe or >= 100 and <= 113 => throw SocketFailure(Errno.Last),
            var error => throw Errno.Failure(error),
        };
    }

    public void Dispose()
    {
        if (pipe is var (read, write))
        {
            Descriptor.Close(read);
            Descriptor.Close(write);
        }
        pipe = null;
        socket.Blocking = true;
    }

    private static (int Read, int Write) WidePipe()
    {
        var ends = Descriptor.Pipe();
        _ = fcntl(ends.Write, SetPipeSize, StepBytes);
        return ends;
    }

    // Some file systems, and any file opened for appending, refuse splice.
    private int CopyByHand(int from, long offset)
    {
        Span<byte> buffer = stackalloc byte[64 * 1024];
        var count = Descriptor.Read(from, buffer);
        RandomAccess.Write(file, buffer[..count], offset);
        return count;
    }

    private static SocketException SocketFailure(int error) =>
        new((int)SocketError.ConnectionReset, Marshal.GetPInvokeErrorMessage(error));

    [LibraryImport("libc", EntryPoint = "splice", SetLastError = true)]
    private static partial nint SpliceFromSocket(int from, nint noOffset, int to, nint none, nint count, uint flags);

    [LibraryImport("libc", EntryPoint = "splice", SetLastError = true)]
    private static partial nint SpliceToFile(int from, nint noOffset, int to, ref long offset, nint count, uint flags);

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint sendfile(int to, int from, ref long offset, nint count);

    [LibraryImport("libc")]
    private static partial int fcntl(int descriptor, int command, int argument);
}
