using System.Net;
using System.Net.Sockets;
using Ftp.Platform.Descriptors;
using Ftp.Server.Connections;
using Ftp.Server.Options;

namespace Ftp.Server.Transfers;

/// <summary>Where the next data connection comes from, as PASV or PORT arranged. An arrangement serves once.</summary>
internal sealed class DataPort(ServerOptions options, IPAddress local, IPAddress remote) : IDisposable
{
    private const int LowestOrdinaryPort = 1024, Backlog = 8;

    private Socket? listener;
    private IPEndPoint? target;

    public bool IsArranged => listener is not null || target is not null;

    public override string ToString() =>
        listener is not null ? $"passive, at {listener.LocalEndPoint}"
        : target is not null ? $"active, to {target}"
        : "none";

    /// <summary>Opens a passive port and returns its number.</summary>
    public int Listen()
    {
        Reset();
        var (first, last) = options.PassivePorts;
        var count = last - first + 1;
        var start = Random.Shared.Next(count);
        for (var i = 0; i < count; i++)
        {
            try
            {
                listener = Addresses.Listen(new IPEndPoint(local, first + ((start + i) % count)), Backlog);
                return Addresses.Local(listener).Port;
            }
            catch (SocketException failure) when (failure.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Another session has it.
            }
        }
        throw new RefusalException(425, "Every passive port is in use.");
    }

    /// <summary>Unless -R, refuses to be the tool for reaching a third host or a service (RFC 2577).</summary>
    public void AimAt(IPEndPoint end)
    {
        Reset();
        var isClient = Addresses.AreSame(end.Address, remote);
        if (!options.TrustsAnyDataAddress && !isClient)
            throw new RefusalException(500, $"A data connection may go only to your own address, {remote}.");
        if (!options.TrustsAnyDataAddress && end.Port < LowestOrdinaryPort)
            throw new RefusalException(500, $"A data connection may not go to a port below {LowestOrdinaryPort}.");
        target = isClient ? new IPEndPoint(remote, end.Port) : end;
    }

    public Socket Connect(Action<DescriptorWatch> wait)
    {
        try
        {
            return listener is not null ? Accept(listener, wait)
                : target is not null ? Dial(target, wait)
                : throw new SocketException((int)SocketError.NotConnected);
        }
        catch (SocketException failure)
        {
            throw new RefusalException(425, $"Cannot open the data connection: {failure.Message}.");
        }
        finally
        {
            Reset();
        }
    }

    public void Reset()
    {
        listener?.Dispose();
        (listener, target) = (null, null);
    }

    public void Dispose() => Reset();

    // Someone else who gets to the port first is dropped, and costs the real client nothing.
    private Socket Accept(Socket passive, Action<DescriptorWatch> wait)
    {
        passive.Blocking = false;
        while (true)
        {
            wait(new DescriptorWatch((int)passive.Handle));
            var socket = passive.Accept();
            if (options.TrustsAnyDataAddress || Addresses.AreSame(Addresses.Remote(socket).Address, remote))
                return socket;
            socket.Dispose();
        }
    }

    // The source port is not 20: that would take root, which is gone by now.
    private Socket Dial(IPEndPoint end, Action<DescriptorWatch> wait)
    {
        var socket = new Socket(end.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { Blocking = false };
        try
        {
            if (end.AddressFamily == local.AddressFamily)
                socket.Bind(new IPEndPoint(local, 0));
            BeginConnecting(socket, end);
            wait(new DescriptorWatch((int)socket.Handle, Descriptor.Writable));
            return socket.GetSocketOption(SocketOptionLevel.Socket, SocketOptionName.Error) is int error and not 0
                ? throw new SocketException(error)
                : socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private static void BeginConnecting(Socket socket, IPEndPoint end)
    {
        try
        {
            socket.Connect(end);
        }
        catch (SocketException failure) when (failure.SocketErrorCode == SocketError.WouldBlock)
        {
            // This is how .NET says that it has begun.
        }
    }
}
