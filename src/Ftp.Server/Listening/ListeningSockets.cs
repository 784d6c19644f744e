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
    private const int SystemPort = 21, SharePort = 2121, Backlog = 1024, MostTries = 10;

    public static List<Socket> Open(ServerOptions options)
    {
        var port = options.Port ?? (options.SharedFolder is null ? Daemon.ServicePort("ftp") ?? SystemPort : SharePort);
        var hint = options.Port is null ? " (-P chooses another port)" : "";
        return Open(AddressesFor(options), port, hint, port == 0 ? MostTries : 1);
    }

    public static List<Socket> Inherit(int count) => [.. Enumerable.Range(FirstInherited, count).Select(descriptor =>
    {
        Daemon.KeepFromChildren(descriptor);
        return Addresses.Adopt(descriptor) ?? throw new SetupException($"descriptor {descriptor} is no TCP socket");
    })];

    private static List<Socket> Open(List<IPAddress> addresses, int port, string hint, int tries)
    {
        List<Socket> sockets = [];
        try
        {
            foreach (var address in addresses)
            {
                var end = new IPEndPoint(address, sockets is [var first, ..] ? Addresses.Local(first).Port : port);
                sockets.Add(SetupException.Attempt($"listen on {end}{hint}", () => Addresses.Listen(end, Backlog)));
            }
            return sockets;
        }
        catch (SetupException) when (sockets.Count > 0 && tries > 1)
        {
            // The port that the kernel picked is taken on another address. While we hold it, it picks another.
            var others = Open(addresses, port, hint, tries - 1);
            sockets.ForEach(socket => socket.Dispose());
            return others;
        }
    }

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
