using System.Net;
using System.Net.Sockets;

namespace Ftp.Testing;

/// <summary>What the scripted server and the relay both do with sockets.</summary>
internal static class Connection
{
    /// <summary>Whether an exception only says that one side has gone.</summary>
    public static bool IsOver(Exception failure) =>
        failure is IOException { InnerException: SocketException or ObjectDisposedException }
            or EndOfStreamException or SocketException or OperationCanceledException or ObjectDisposedException;

    public static Socket Listen(IPAddress address)
    {
        var listener = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        listener.Bind(new IPEndPoint(address, 0));
        listener.Listen();
        return listener;
    }

    public static int Port(this Socket listener) => ((IPEndPoint)listener.LocalEndPoint!).Port;

    public static async Task<Socket> OpenAsync(IPEndPoint end, CancellationToken cancel)
    {
        var socket = new Socket(end.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(end, cancel);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>Makes each write a packet, and keeps the urgent byte of an ABOR in the stream.</summary>
    public static NetworkStream AsStream(this Socket socket)
    {
        socket.NoDelay = true;
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.OutOfBandInline, true);
        return new NetworkStream(socket, ownsSocket: true);
    }

    /// <summary>Closes with a TCP reset in place of an orderly end.</summary>
    public static void Reset(this NetworkStream stream) => stream.Socket.Close(timeout: 0);
}
