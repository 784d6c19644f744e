using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Security.Authentication;
using Ftp.Platform.Descriptors;
using Ftp.Platform.Processes;
using Ftp.Server.Connections;
using Ftp.Server.Logging;
using Ftp.Server.Native;
using Ftp.Server.Options;

namespace Ftp.Server.Listening;

/// <summary>Starts a process for each connection, as inetd would. It never reads a byte from a client.</summary>
internal sealed class Listener(List<Socket> sockets, string[] sessionCommand, ServerOptions options, EventLog log)
    : IDisposable
{
    private readonly SignalPipe stop = new(PosixSignal.SIGTERM, PosixSignal.SIGINT);
    private readonly SignalPipe hangUp = new(PosixSignal.SIGHUP);
    private readonly bool hadTerminal = StandardStreams.OutputIsTerminal && !options.Detaches;
    private readonly SignalPipe childEnded = new(PosixSignal.SIGCHLD);
    private readonly Occupancy occupancy = new(options.MostConnections, options.MostPerAddress);

    /// <summary>Serves until SIGTERM or SIGINT, which it passes on to the sessions.</summary>
    public void Run()
    {
        sockets.ForEach(socket => socket.Blocking = false);
        while (!stop.WasRaised)
        {
            DescriptorWatch[] watches =
            [
                .. sockets.Select(socket => new DescriptorWatch((int)socket.Handle)),
                stop.Watch, hangUp.Watch, childEnded.Watch,
            ];
            DescriptorWatch.WaitForAny(watches, -1);
            if (watches[^2].IsReady)
            {
                hangUp.Drain();
                // A share must not outlive the terminal that it was started in.
                if (hadTerminal && !StandardStreams.OutputIsTerminal)
                    break;
                Reload();
            }
            if (watches[^1].IsReady)
                childEnded.Drain();
            while (Daemon.Reap() is { } child)
                occupancy.Leave(child);
            foreach (var (socket, _) in sockets.Zip(watches).Where(pair => pair.Second.IsReady))
                Accept(socket);
        }
        foreach (var child in occupancy.Sessions)
            Daemon.AskToEnd(child);
    }

    public void Dispose()
    {
        sockets.ForEach(socket => socket.Dispose());
        stop.Dispose();
        hangUp.Dispose();
        childEnded.Dispose();
    }

    private void Reload()
    {
        log.Reopen();
        try
        {
            Startup.CheckSetup(options);
            log.Notice("configuration reloaded");
        }
        catch (Exception failure) when (failure is SetupException or AuthenticationException)
        {
            log.Error($"cannot reload: {failure.Message}");
        }
    }

    private void Accept(Socket socket)
    {
        try
        {
            using var client = socket.Accept();
            Admit(client);
        }
        catch (SocketException failure) when (failure.SocketErrorCode is SocketError.WouldBlock
            or SocketError.ConnectionAborted or SocketError.ConnectionReset or SocketError.NotConnected)
        {
            // The client left before its turn came.
        }
        catch (SocketException failure)
        {
            log.Error($"cannot accept a connection: {failure.Message}");
            // The connection still waits, so without a pause this would spin for as long as the shortage lasts.
            Thread.Sleep(100);
        }
    }

    private void Admit(Socket client)
    {
        var address = Addresses.Remote(client).Address;
        if (occupancy.Objection(address) is { } objection)
        {
            log.Session($"connection from {address} refused: {objection}");
            TurnAway(client, objection);
            return;
        }
        try
        {
            occupancy.Enter(SpawnedProcess.Spawn(sessionCommand, [((int)client.Handle, 0)]), address);
        }
        catch (IOException failure)
        {
            log.Error($"cannot start a session for {address}: {failure.Message}");
            TurnAway(client, "The server cannot start a session");
        }
    }

    private static void TurnAway(Socket client, string reason) =>
        client.Send(new Reply(421, $"{reason}; try again later.").Encode(), SocketFlags.None, out _);
}
