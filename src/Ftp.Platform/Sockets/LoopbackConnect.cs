using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using Ftp.Platform.Descriptors;

namespace Ftp.Platform.Sockets;

/// <summary>
/// A connection within this machine is made by the time that connect returns, but Socket.ConnectAsync does not look,
/// and waits to be told by another thread. After this head start, it has its answer at once.
/// </summary>
internal static partial class LoopbackConnect
{
    public static bool Suits(IPEndPoint end) => OperatingSystem.IsLinux() && IPAddress.IsLoopback(end.Address);

    /// <summary>Returns when the connection has been made or refused. ConnectAsync must follow.</summary>
    public static async Task BeginAsync(Socket socket, IPEndPoint end, CancellationToken cancel)
    {
        var (descriptor, address) = ((int)socket.Handle, end.Serialize());
        socket.Blocking = false;
        var isUnderWay = connect(descriptor, address.Buffer.Span, address.Size) != 0 && Errno.Last == Errno.InProgress;
        socket.Blocking = true;
        // A firewall or a full queue has dropped it.
        if (isUnderWay && !Descriptor.Wait(descriptor, Descriptor.Writable, 0))
        {
            await Task.Factory.StartNew(() => Descriptor.Wait(descriptor, Descriptor.Writable, cancel), cancel,
                TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    [LibraryImport("libc", SetLastError = true)]
    private static partial int connect(int descriptor, ReadOnlySpan<byte> address, int length);
}
