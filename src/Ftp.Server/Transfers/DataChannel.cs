using Ftp.Server.Connections;
using Ftp.Server.Options;

namespace Ftp.Server.Transfers;

/// <summary>A session's way of moving data: its settings, its port and its protection.</summary>
internal sealed class DataChannel(ServerOptions options, ControlChannel control, SessionTls tls) : IDisposable
{
    public DataPort Port { get; } = new(options, control.Local, control.Remote);

    public bool IsAscii { get; set; } = true;

    /// <summary>From REST: how many bytes of the network form the client already has, or has sent.</summary>
    public long Restart { get; set; }

    public bool IsProtected => tls.ProtectsData;

    public string TypeName => IsAscii ? "ASCII" : "BINARY";

    /// <summary>Refuses a transfer that could not start, before it has touched a file.</summary>
    public void RequireReady(bool isGuest)
    {
        if (options.Tls.IsRequiredOf(isGuest) && !IsProtected)
            throw new RefusalException(521, "Data connections must be encrypted; send PROT P.");
        if (!Port.IsArranged)
            throw new RefusalException(425, "Send PASV, EPSV, PORT or EPRT first.");
    }

    /// <summary>Sends the 150 with this text, and makes the connection.</summary>
    public DataConnection Open(string announcement)
    {
        control.Send(new Reply(150, announcement));
        var connection = new DataConnection(control);
        try
        {
            connection.Open(Port, tls);
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>A transfer command uses up its port and its REST even if it is refused.</summary>
    public void Reset()
    {
        Port.Reset();
        Restart = 0;
    }

    public void Dispose() => Port.Dispose();
}
