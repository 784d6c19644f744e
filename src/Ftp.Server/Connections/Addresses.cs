using System.Net;
using System.Net.Sockets;
using Ftp.Server.Options;

namespace Ftp.Server.Connections;

/// <summary>Sockets and their addresses. An IPv4 address always comes back as one, even from an IPv6 socket.</summary>
internal static class Addresses
{
    public static IPEndPoint Local(Socket socket) => Plain(socket.LocalEndPoint);

    public static IPEndPoint Remote(Socket socket) => Plain(socket.RemoteEndPoint);

    /// <summary>Compares without the scope, which a client cannot know.</summary>
    public static bool AreSame(IPAddress one, IPAddress other) =>
        one.GetAddressBytes().AsSpan().SequenceEqual(other.GetAddressBytes());

    /// <summary>The TCP socket that a parent left in a descriptor, or null if something else is there.</summary>
    public static Socket? Adopt(int descriptor)
    {
        try
        {
            var socket = new Socket(new SafeSocketHandle(descriptor, ownsHandle: false));
            return socket is { SocketType: SocketType.Stream, LocalEndPoint: IPEndPoint } ? socket : null;
        }
        catch (SocketException)
        {
            return null;
        }
    }

    public static Socket Listen(IPEndPoint end, int backlog)
    {
        var socket = new Socket(end.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(end);
            socket.Listen(backlog);
            return socket;
        }
        catch (SocketException)
        {
            socket.Dispose();
            throw;
        }
    }

    public static IPAddress[] Resolve(string host)
    {
        if (IPAddress.TryParse(host, out var address))
            return [address];
        return Uri.CheckHostName(host) == UriHostNameType.Dns
            ? SetupException.Attempt($"find the address of {host}", () => Dns.GetHostAddresses(host))
            : throw new SetupException($"'{host}' is neither an address nor a host name");
    }

    /// <summary>The address that -a pasvip wants in passive replies, if any.</summary>
    public static IPAddress? Advertised(ServerOptions options) => options.PassiveHost is not { } host
        ? null
        : Resolve(host).FirstOrDefault(address => address.AddressFamily == AddressFamily.InterNetwork)
            ?? throw new SetupException($"-a pasvip needs an IPv4 address, and {host} has none");

    private static IPEndPoint Plain(EndPoint? end) => end switch
    {
        IPEndPoint { Address.IsIPv4MappedToIPv6: true } mapped => new(mapped.Address.MapToIPv4(), mapped.Port),
        IPEndPoint plain => plain,
        _ => throw new SocketException((int)SocketError.NotConnected),
    };
}
