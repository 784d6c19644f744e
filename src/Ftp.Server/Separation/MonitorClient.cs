using Ftp.Server.Connections;
using Ftp.Server.Login;
using Ftp.Server.Native;

namespace Ftp.Server.Separation;

/// <summary>The monitor has accepted the login, and the session goes on in its process.</summary>
internal sealed class LoginAcceptedException : Exception;

/// <summary>Has the monitor decide each step of a login.</summary>
internal sealed class MonitorClient(MessageSocket monitor) : IAuthenticator
{
    public Visitor? Visitor => null;

    /// <exception cref="LoginAcceptedException">It is time to hand over.</exception>
    public Reply Answer(LoginRequest request)
    {
        if (!monitor.TrySend(LoginProtocol.Encode(request)) || monitor.Receive() is not { } answer)
            throw new SessionEndedException("the login could not be checked", Reply.Unavailable);
        var reply = LoginProtocol.DecodeReply(answer);
        return reply.Code switch
        {
            230 or 232 => throw new LoginAcceptedException(),
            421 => throw new SessionEndedException("too many failed logins", reply),
            _ => reply,
        };
    }

    public void Dispose()
    {
        // Nobody is ever logged in here.
    }
}
