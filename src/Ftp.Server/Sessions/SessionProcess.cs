using System.Net.Sockets;
using System.Runtime.InteropServices;
using Ftp.Platform.Files;
using Ftp.Server.Config;
using Ftp.Server.Connections;
using Ftp.Server.Logging;
using Ftp.Server.Native;
using Ftp.Server.Options;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Server.Sessions;

/// <summary>The life of the process that serves the connection on descriptor 0, all on one thread.</summary>
internal static class SessionProcess
{
    public static int Run(ServerOptions options)
    {
        var socket = Addresses.Adopt(0)
            ?? throw new UsageException("standard input is no connection; use --root DIR to share a folder, or -D");
        Prepare(options, socket);
        using var log = new EventLog(options);
        using var stop = new SignalPipe(PosixSignal.SIGTERM, PosixSignal.SIGINT);
        using var control = Connect(socket, stop, options, log);
        if (control is null)
            return 0;
        log.Session($"connection from {control.Remote} to {control.Local}");
        try
        {
            Serve(options, control, log);
            return 0;
        }
        catch (Exception failure)
        {
            log.Error(failure is SetupException ? failure.Message : $"internal error: {failure}");
            control.Close(new Reply(421, "Service not available; the server's log has the reason."));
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

    private static ControlChannel? Connect(Socket socket, SignalPipe stop, ServerOptions options, EventLog log)
    {
        try
        {
            return new ControlChannel(socket, stop, log)
            {
                IdleTime = TimeSpan.FromSeconds(options.IdleSeconds),
                LoginDeadline = Deadline.After(TimeSpan.FromSeconds(options.LoginSeconds)),
            };
        }
        catch (SocketException)
        {
            // The client has left already.
            return null;
        }
    }

    private static void Serve(ServerOptions options, ControlChannel control, EventLog log)
    {
        var isSystem = options.SharedFolder is null;
        var host = isSystem ? VirtualHost.For(control.Local, options, log) : VirtualHost.Default(options);
        if (isSystem && NoLoginNotice(options) is { } notice)
        {
            log.Session($"connection from {control.Remote} refused: nologin exists");
            control.Close(new Reply(421, "Service not available.") { Notice = notice });
            return;
        }
        var title = options.HidesHost ? "FTP server" : $"{host.Name} FTP server ({CommandLine.Version})";
        var welcome = isSystem ? ConfigText.Read(host.Welcome) : null;
        var greeting = new Reply(220, $"{title} ready.") { Notice = welcome ?? [] };
        SessionEndedException end;
        // The logout is complete before the client hears the last reply.
        using (var session = new Session(options, host, control, log))
            end = session.Run(greeting);
        log.Session($"connection from {control.Remote} closed: {end.Message}");
        control.Close(end.Farewell);
    }

    private static string[]? NoLoginNotice(ServerOptions options) =>
        ConfigText.Read(options.ConfigPath("nologin"))
        ?? (options.ConfigFolder is null ? ConfigText.Read("/var/run/nologin") : null);
}
