using System.Net.Sockets;
using Ftp.Server.Config;
using Ftp.Server.Connections;
using Ftp.Server.Logging;
using Ftp.Server.Login;
using Ftp.Server.Native;
using Ftp.Server.Options;
using Ftp.Server.Sessions;

namespace Ftp.Server.Separation;

/// <summary>
/// A connection to the system's server: this process leaves the client to a login process, checks the credentials
/// that come from there, becomes the user, and only then takes the conversation over.
/// </summary>
internal sealed class MonitorProcess(ServerOptions options, ConnectionEnds ends, SignalPipe stop, EventLog log)
{
    public void Run(IEnumerable<string> arguments)
    {
        using var child = new LoginChild(arguments);
        var host = VirtualHost.For(ends.Local, options, log);
        var gate = new SystemGate(options, host, ends.Remote.ToString(), log);
        using var authenticator = new Authenticator(options, gate, ends.Remote, log);
        using var tls = new SessionTls(options.Tls, ends.Remote, log);
        using var resources = new SessionResources(options, host, ends.Remote, log);

        // The login process has the shorter deadline, so that it can tell the client.
        var deadline = Deadline.After(TimeSpan.FromSeconds(options.LoginSeconds) + ServerLimits.LastReplyTime);
        var monitor = new LoginMonitor(child.Channel, stop.Watch, deadline);
        var welcome = monitor.AwaitLogin(request =>
        {
            // Data connections will need the key, which only root can read.
            if (request.IsSecure && !(options.Tls.IsOn && tls.TryPrepare()))
                throw new SetupException("cannot set up TLS for data connections");
            return authenticator.Answer(request);
        });
        if (welcome is null || monitor.AwaitHandover() is not var (state, descriptor))
        {
            if (stop.WasRaised)
                child.AskToEnd();
            return;
        }
        if (state.Tls is null)
            child.Dispose();
        else
            tls.Import(state.Tls, askForTicket: () => child.Channel.TrySend([0]));

        var socket = new Socket(new SafeSocketHandle(descriptor, ownsHandle: true));
        using var control = new ControlChannel(socket, ends, options, stop, log) { LoginDeadline = null };
        control.CloseOnFailure(() =>
        {
            using var session = new Session(options, control, tls, authenticator, resources, log);
            session.Import(state);
            control.Close(session.Run(welcome));
        });
    }
}
