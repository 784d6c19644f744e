using System.Net.Sockets;
using System.Runtime.InteropServices;
using Ftp.Platform.Files;
using Ftp.Server.Config;
using Ftp.Server.Connections;
using Ftp.Server.Logging;
using Ftp.Server.Login;
using Ftp.Server.Native;
using Ftp.Server.Options;
using Ftp.Server.Separation;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Server.Sessions;

/// <summary>The start of each process that is given a connection on descriptor 0. All run on one thread.</summary>
internal static class SessionProcess
{
    public static int Run(ServerOptions options, string[] arguments)
    {
        var socket = Addresses.Adopt(0)
            ?? throw new UsageException("standard input is no connection; use --root DIR to share a folder, or -D");
        Prepare(options, socket);
        using var log = new EventLog(options);
        using var stop = new SignalPipe(PosixSignal.SIGTERM, PosixSignal.SIGINT);
        if (ConnectionEnds.SetUp(socket) is not { } ends)
            return 0;
        if (options.MonitorId is null)
            log.Session($"connection from {ends.Remote} to {ends.Local}");
        try
        {
            if (options.SharedFolder is { } folder)
            {
                using var control = new ControlChannel(socket, ends, options, stop, log);
                control.CloseOnFailure(() => Share(folder, options, control, log));
            }
            else if (options.MonitorId is null)
            {
                new MonitorProcess(options, ends, stop, log).Run(arguments);
            }
            else
            {
                new LoginProcess(options, ends, stop, log).Run(socket);
            }
            return 0;
        }
        catch (Exception failure)
        {
            log.Error(failure switch
            {
                SetupException => failure.Message,
                InvalidDataException => $"the login process for {ends.Remote} broke the protocol: {failure.Message}",
                _ => $"internal error: {failure}",
            });
            return 1;
        }
    }

    private static void Prepare(ServerOptions options, Socket socket)
    {
        Privileges.HideMemory();
        Privileges.SetUmask(options.Umask);
        Daemon.SurviveFileSizeLimit();
        // Rotating the logs with "pkill -HUP ftpd" must not cut a transfer.
        Daemon.IgnoreHangUp();
        // The session keeps this deadline itself. The alarm is for a PAM module or a name server that never returns.
        Daemon.DieAfter(TimeSpan.FromSeconds(options.LoginSeconds + 10));
        // inetd puts the connection here too, and a PAM module's chatter must not reach the client.
        Daemon.Silence(1);
        if (FileStatus.Of(new SafeFileHandle(2, ownsHandle: false)).Inode == FileStatus.Of(socket.SafeHandle).Inode)
            Daemon.Silence(2);
    }

    // Whoever shares a folder has no other identity to take on, so one process does it all.
    private static void Share(string folder, ServerOptions options, ControlChannel control, EventLog log)
    {
        var host = VirtualHost.Default(options);
        var gate = new SharedFolderGate(folder, options);
        using var authenticator = new Authenticator(options, gate, control.Remote, log);
        using var tls = new SessionTls(options.Tls, control.Remote, log);
        using var resources = new SessionResources(options, host, control.Remote, log);
        using var session = new Session(options, control, tls, authenticator, resources, log);
        control.Close(session.Run(Greeting.Plain(options, host)));
    }
}
