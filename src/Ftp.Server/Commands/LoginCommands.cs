using Ftp.Server.Connections;
using Ftp.Server.Login;

namespace Ftp.Server.Commands;

/// <summary>HOST, USER and PASS.</summary>
internal sealed class LoginCommands(IAuthenticator authenticator, ControlChannel control, SessionTls tls)
{
    public Visitor? Visitor => authenticator.Visitor;

    /// <summary>RFC 7151. Virtual hosts go by address, so every name means the host that was called.</summary>
    public Reply Host(string name)
    {
        if (Visitor is not null)
            return new Reply(503, "HOST comes before the login.");
        return Uri.CheckHostName(name) == UriHostNameType.Unknown
            ? new Reply(501, "That is not a host name.")
            : new Reply(220, "Host accepted.");
    }

    public Reply User(string name) => Visitor is null
        ? Take(LoginStep.Name, name)
        : new Reply(530, "Already logged in; connect again to be someone else.");

    public Reply Password(string password) =>
        Visitor is null ? Take(LoginStep.Password, password) : new Reply(230, "Already logged in.");

    private Reply Take(LoginStep step, string text)
    {
        var reply = authenticator.Answer(new LoginRequest(step, text, tls.IsActive, tls.Certificate));
        if (Visitor is not null)
            control.LoginDeadline = null;
        return reply;
    }
}
