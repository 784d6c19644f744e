using System.Net;
using System.Net.Sockets;

namespace Ftp.Testing;

/// <summary>
/// A port that the kernel gives to nobody else, and that refuses connections until a server listens on it. Any server
/// that sets SO_REUSEADDR can, so tests in parallel never race for a port.
/// </summary>
public sealed class ReservedPort : IDisposable
{
    private readonly Socket socket;

    /// <summary>Reserves this port, or a free one for 0.</summary>
    public ReservedPort(string host = "127.0.0.1", int port = 0) =>
        socket = Bound(new IPEndPoint(IPAddress.Parse(host), port));

    public int Port => End.Port;

    /// <summary>Found out by binding, since a connection would count against the server's limits.</summary>
    public bool HasListener
    {
        get
        {
            try
            {
                Bound(End).Dispose();
                return false;
            }
            catch (SocketException failure) when (failure.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                return true;
            }
        }
    }

    private IPEndPoint End => (IPEndPoint)socket.LocalEndPoint!;

    public void Dispose() => socket.Dispose();

    // On Linux, Bind sets SO_REUSEADDR by itself.
    private static Socket Bound(IPEndPoint end)
    {
        var socket = new Socket(end.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(end);
            return socket;
        }
        catch (SocketException)
        {
            socket.Dispose();
            throw;
        }
    }
}
