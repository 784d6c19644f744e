using System.Net.Sockets;
using Ftp.Platform.Accounts;
using Ftp.Platform.Descriptors;
using Ftp.Server.Config;
using Ftp.Server.Connections;
using Ftp.Server.Logging;
using Ftp.Server.Native;
using Ftp.Server.Options;
using Ftp.Server.Sessions;

namespace Ftp.Server.Separation;

/// <summary>
/// The process that talks to a client of the system's server until the login: without privileges, in an empty root.
/// </summary>
internal sealed class LoginProcess(ServerOptions options, ConnectionEnds ends, SignalPipe stop, EventLog log)
{
    public const int ChannelDescriptor = 3;
    private const uint OverflowId = 65534;

    private readonly MessageSocket monitor = new(ChannelDescriptor);

    public static UserAccount Account(ServerOptions options) => UserDatabase.Find(options.LoginUser ?? "nobody") switch
    {
        null when options.LoginUser is null => new UserAccount("nobody", OverflowId, OverflowId, "/", ""),
        null => throw new SetupException($"--login-user: there is no account {options.LoginUser}"),
        { Id: 0 } or { GroupId: 0 } => throw new SetupException("--login-user must be neither root nor in its group"),
        var account => account,
    };

    public void Run(Socket socket)
    {
        using var control = new ControlChannel(socket, ends, options, stop, log);
        control.CloseOnFailure(() => Greet(control));
    }

    private void Greet(ControlChannel control)
    {
        var greeting = Greeting.OfSystem(options, VirtualHost.For(ends.Local, options, log));
        using var tls = new SessionTls(options.Tls, ends.Remote, log);
        if (options.Tls.IsOn)
            tls.TryPrepare();
        GiveUpPrivileges();
        if (greeting.Code != 220)
        {
            log.Session($"connection from {ends.Remote} refused: nologin exists");
            control.Close(greeting);
            return;
        }
        using var session = new Session(options, control, tls, new MonitorClient(monitor), null, log);
        try
        {
            control.Close(session.Run(greeting));
        }
        catch (LoginAcceptedException)
        {
            Daemon.DieAfter(TimeSpan.Zero);
            HandOver(session.Export().Encode(), control.Link);
        }
    }

    private void GiveUpPrivileges()
    {
        if (!Environment.IsPrivilegedProcess)
            return;
        var account = Account(options);
        _ = TimeZoneInfo.Local;
        log.KeepConnection();
        SetupException.Attempt("confine the login process", () =>
        {
            Privileges.EnterEmptyRoot();
            Privileges.LeaveGroups();
            Privileges.Become(account);
            Privileges.HideMemory();
        });
    }

    // OpenSSL cannot move a connection to another process, so with TLS this one stays between the two.
    private void HandOver(byte[] state, Link client)
    {
        if (client.Tls is null)
        {
            Send(state, (int)client.Socket.Handle);
            return;
        }
        var (ours, theirs) = MessageSocket.StreamPair();
        Send(state, theirs);
        Descriptor.Close(theirs);
        using var session = new Socket(new SafeSocketHandle(ours, ownsHandle: true));
        new TlsRelay(client, session, monitor).Run();
    }

    private void Send(byte[] state, int socket)
    {
        if (!monitor.TrySend(state, socket))
            throw new SetupException("cannot hand the connection over to its session");
    }
}
