using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace Ftp.Platform.Sockets;

/// <summary>TCP options that the base library has no names for. Each is a nicety, and does nothing off Linux.</summary>
internal static class SocketTuning
{
    private const int Tcp = 6, Info = 11, QuickAck = 12, UnsentLimit = 25;
    private const int MostUnsentBytes = 128 * 1024;
    private const int BytesAckedOffset = 120, BytesReceivedOffset = 128;

    /// <summary>Keeps routers from forgetting a connection that is silent during a long transfer.</summary>
    public static void KeepAlive(Socket socket)
    {
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 30);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 30);
    }

    /// <summary>A server with Nagle's algorithm holds a second reply back until the first is acknowledged.</summary>
    public static void AcknowledgeAtOnce(Socket socket)
    {
        if (OperatingSystem.IsLinux())
            socket.SetRawSocketOption(Tcp, QuickAck, BitConverter.GetBytes(1));
    }

    /// <summary>
    /// Left alone, the kernel takes megabytes that it cannot send yet, and on a slow link an upload's progress runs
    /// that far ahead of the truth. Bytes in flight do not count, so a long link stays full.
    /// </summary>
    public static void LimitUnsent(Socket socket)
    {
        try
        {
            if (OperatingSystem.IsLinux())
                socket.SetRawSocketOption(Tcp, UnsentLimit, BitConverter.GetBytes(MostUnsentBytes));
        }
        catch (SocketException)
        {
            // Not every kernel that calls itself Linux has it.
        }
    }

    /// <summary>A count that grows while bytes cross the wire, also when they only leave the kernel's buffer.</summary>
    public static long Traffic(Socket socket)
    {
        Span<byte> info = stackalloc byte[BytesReceivedOffset + sizeof(long)];
        try
        {
            return OperatingSystem.IsLinux() && socket.GetRawSocketOption(Tcp, Info, info) == info.Length
                ? MemoryMarshal.Read<long>(info[BytesAckedOffset..])
                    + MemoryMarshal.Read<long>(info[BytesReceivedOffset..])
                : 0;
        }
        catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
        {
            return 0;
        }
    }
}
