using System.Net;
using System.Net.Sockets;
using Ftp.Server.Connections;
using Ftp.Server.Native;
using Ftp.Server.Options;

namespace Ftp.Server.Listening;

/// <summary>The sockets on which control connections arrive: one for each address, all on one port.</summary>
internal static class ListeningSockets
{
    public const int FirstInherited = 3;
    private const int SystemPort = 21, SharePort = 2121, Backlog = 1024;

    public static List<Socket> Open(ServerOptions options)
    {
        var port = options.Port ?? (options.SharedFolder is null ? Daemon.ServicePort("ftp") ?? SystemPort : SharePort);
        List<Socket> sockets = [];
        foreach (var address in AddressesFor(options))
        {
            var end = new IPEndPoint(address, port);
            var what = options.Port is null ? $"listen on {end} (-P chooses another port)" : $"listen on {end}";
            sockets.Add(SetupException.Attempt(what, () => Addresses.Listen(end, Backlog)));
            port = Addresses.Local(sockets[^1]).Port;
        }
        return sockets;
    }

    public static List<Socket> Inherit(int count) => [.. Enumerable.Range(FirstInherited, count).Select(descriptor =>
    {
        Daemon.KeepFromChildren(descriptor);
        return Addresses.Adopt(descriptor) ?? throw new SetupException($"descriptor {descriptor} is no TCP socket");
    })];

    private static List<IPAddress> AddressesFor(ServerOptions options)
    {
        var wanted = options.Families;
        IEnumerable<IPAddress> candidates = options switch
        {
            { ListenHosts.Count: > 0 } => options.ListenHosts.SelectMany(Addresses.Resolve),
            { SharedFolder: null } => [IPAddress.Any, IPAddress.IPv6Any],
            _ => wanted.Count == 0 ? [IPAddress.Loopback] : [IPAddress.Loopback, IPAddress.IPv6Loopback],
        };
        var addresses = candidates.Distinct().Where(address => wanted.Count > 0
            ? wanted.Contains(address.AddressFamily)
            : address.AddressFamily == AddressFamily.InterNetwork || Socket.OSSupportsIPv6).ToList();
        return addresses.Count > 0
            ? addresses
            : throw new SetupException($"{string.Join(", ", options.ListenHosts)} has no address of a family in use");
    }
}
