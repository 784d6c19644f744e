using Ftp.Transfers;

namespace Ftp.Sftp.Packets;

/// <summary>The server has broken the protocol. It would do so again, so this is not transient.</summary>
internal sealed class BadPacketException(string what)
    : StoreException(StoreError.ConnectionLost, $"the server sent {what}")
{
    public override bool IsTransient => false;
}
