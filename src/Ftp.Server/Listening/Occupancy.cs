using System.Net;
using System.Net.Sockets;

namespace Ftp.Server.Listening;

/// <summary>Counts the running sessions, in all and by where they come from.</summary>
internal sealed class Occupancy(int mostInAll, int? mostPerAddress)
{
    private const int UsualPerAddress = 50;

    private readonly Dictionary<int, IPAddress> origins = [];

    /// <summary>The ids of the sessions' processes.</summary>
    public IEnumerable<int> Sessions => origins.Keys;

    /// <summary>Why one more connection from this address cannot be served, or null if it can.</summary>
    public string? Objection(IPAddress address)
    {
        if (origins.Count >= mostInAll)
            return "Too many connections";
        // Behind a tunnel or a proxy, everyone comes from loopback.
        var limit = mostPerAddress ?? (IPAddress.IsLoopback(address) ? mostInAll : UsualPerAddress);
        return origins.Values.Count(Origin(address).Equals) >= limit ? "Too many connections from your address" : null;
    }

    public void Enter(int session, IPAddress address) => origins[session] = Origin(address);

    public void Leave(int session) => origins.Remove(session);

    // One IPv6 host can use any address of its /64.
    private static IPAddress Origin(IPAddress address) => address.AddressFamily == AddressFamily.InterNetworkV6
        ? new IPAddress([.. address.GetAddressBytes()[..8], .. new byte[8]])
        : address;
}
