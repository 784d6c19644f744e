using System.Net;
using Ftp.Server.Config;
using Ftp.Server.Connections;
using Ftp.Server.Logging;
using Ftp.Server.Options;

namespace Ftp.Server.Sessions;

/// <summary>What a session needs after its login but must get before, while the whole system is in reach.</summary>
internal sealed class SessionResources(ServerOptions options, VirtualHost host, IPAddress remote, EventLog log)
    : IDisposable
{
    public TransferLog TransferLog { get; } = new(options, host.TransferLog, remote.ToString(), log);

    public IPAddress? AdvertisedAddress { get; } = Addresses.Advertised(options);

    public void Dispose() => TransferLog.Dispose();
}
