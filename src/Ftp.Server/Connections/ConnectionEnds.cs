using System.Net;
using System.Net.Sockets;

namespace Ftp.Server.Connections;

/// <summary>The two addresses of a control connection.</summary>
internal sealed record ConnectionEnds(IPAddress Local, IPAddress Remote)
{
    /// <summary>Sets a control connection's options and reads its addresses. Null if the client has left.</summary>
    public static ConnectionEnds? SetUp(Socket socket)
    {
        try
        {
            socket.NoDelay = true;
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            // Clients send part of an ABOR as urgent data, which would otherwise be missing from the line.
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.OutOfBandInline, true);
            return new(Addresses.Local(socket).Address, Addresses.Remote(socket).Address);
        }
        catch (SocketException)
        {
            return null;
        }
    }
}
