using System.Net;
using Ftp.Server.Connections;
using Ftp.Server.Logging;
using Ftp.Server.Native;
using Ftp.Server.Options;

namespace Ftp.Server.Login;

/// <summary>
/// The order of a login's steps, the TLS policy, certificates and the count of failures. The gate decides the rest.
/// </summary>
internal sealed class Authenticator(ServerOptions options, IGate gate, IPAddress remote, EventLog log) : IAuthenticator
{
    private LoginRequest? pending;
    private int failures;

    public Visitor? Visitor { get; private set; }

    public Reply Answer(LoginRequest request)
    {
        var earlier = pending;
        pending = null;
        if (request.Step == LoginStep.Name)
            return AnswerName(request);
        // A name that was given in the clear does not carry over into TLS.
        return earlier is null || earlier.IsSecure != request.IsSecure
            ? new Reply(503, "Send USER first.")
            : Attempt(earlier.Text, "Login incorrect.", () => Enter(earlier.Text, request.Text));
    }

    public void Dispose()
    {
        Visitor?.Dispose();
        Visitor = null;
    }

    private Reply AnswerName(LoginRequest request)
    {
        var name = request.Text;
        var isGuest = gate.IsGuest(name);
        if (!request.IsSecure && options.Tls.IsRequiredOf(isGuest))
            return new Reply(530, "TLS is required; send AUTH TLS first.");
        if (request.IsSecure && isGuest && options.Tls.IsRefusedToGuests)
            return new Reply(530, "Anonymous users may not use TLS here.");
        return Attempt(name, "Access denied.", () =>
        {
            if (name.Length > ServerLimits.NameLength)
                throw new LoginRefusedException("the name is too long");
            gate.Screen(name);
            if (!isGuest && request.IsSecure && CertificateSuffices(name, request.Certificate))
                return Enter(name, null);
            pending = request;
            return new Reply(331, isGuest ? "Guest login; any password will do." : "Password required.");
        });
    }

    private bool CertificateSuffices(string name, ClientCertificate? certificate)
    {
        var mode = options.Tls.CertificateLogin;
        if (mode == CertificateLogin.Never)
            return false;
        var isAllowed = certificate is not null
            && new CertificateCheck(options.ConfigPath("x509.auth"), log.Error).Allows(name, certificate);
        if (!isAllowed && mode != CertificateLogin.Sufficient)
            throw new LoginRefusedException($"x509.auth does not allow {certificate?.Subject ?? "no certificate"}");
        return isAllowed && mode != CertificateLogin.WithPassword;
    }

    private Reply Enter(string name, string? password)
    {
        log.KeepConnection();
        Visitor = gate.Enter(name, password);
        Daemon.DieAfter(TimeSpan.Zero);
        log.Session(Visitor.IsGuest
            ? $"ANONYMOUS FTP LOGIN FROM {remote}, {Visitor.Identity}"
            : $"FTP LOGIN FROM {remote} as {Visitor.Identity}{(password is null ? " by certificate" : "")}");
        var reply = password is null ? new Reply(232, "Logged in by certificate.") : new Reply(230, "Logged in.");
        return reply with { Notice = Visitor.Motd };
    }

    private Reply Attempt(string name, string refusalText, Func<Reply> step)
    {
        try
        {
            return step();
        }
        catch (LoginRefusedException refusal)
        {
            log.Session($"FTP LOGIN FAILED FROM {remote}");
            log.Private($"FTP LOGIN FAILED FROM {remote}, {name}: {refusal.Message}");
            Thread.Sleep(ServerLimits.FailedLoginPause);
            if (++failures < options.MostLoginAttempts)
                return new Reply(530, refusal.Hint ?? refusalText);
            log.Notice($"repeated login failures from {remote}");
            throw new SessionEndedException("too many failed logins", new(421, "Too many failed logins; closing."));
        }
    }
}
