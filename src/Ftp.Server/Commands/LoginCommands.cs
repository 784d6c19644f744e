using Ftp.Server.Connections;
using Ftp.Server.Logging;
using Ftp.Server.Login;
using Ftp.Server.Native;
using Ftp.Server.Options;

namespace Ftp.Server.Commands;

/// <summary>USER and PASS: the TLS policy, certificates and the count of failures. The gate decides the rest.</summary>
internal sealed class LoginCommands(
    ServerOptions options, IGate gate, ControlChannel control, SessionTls tls, EventLog log)
{
    private string? pendingName;
    private int failures;

    public Visitor? Visitor { get; private set; }

    /// <summary>RFC 7151. Virtual hosts go by address, so every name means the host that was called.</summary>
    public Reply Host(string name)
    {
        if (Visitor is not null)
            return new Reply(503, "HOST comes before the login.");
        ForgetName();
        return Uri.CheckHostName(name) == UriHostNameType.Unknown
            ? new Reply(501, "That is not a host name.")
            : new Reply(220, "Host accepted.");
    }

    public Reply User(string name)
    {
        if (Visitor is not null)
            return new Reply(530, "Already logged in; connect again to be someone else.");
        pendingName = null;
        var isGuest = gate.IsGuest(name);
        if (!tls.IsActive && options.Tls.IsRequiredOf(isGuest))
            return new Reply(530, "TLS is required; send AUTH TLS first.");
        if (tls.IsActive && isGuest && options.Tls.IsRefusedToGuests)
            return new Reply(530, "Anonymous users may not use TLS here.");
        return Attempt(name, "Access denied.", () =>
        {
            gate.Screen(name);
            if (!isGuest && CertificateSuffices(name))
                return Enter(name, null);
            pendingName = name;
            return new Reply(331, isGuest ? "Guest login; any password will do." : "Password required.");
        });
    }

    public Reply Password(string password)
    {
        if (Visitor is not null)
            return new Reply(230, "Already logged in.");
        if (pendingName is not { } name)
            return new Reply(503, "Send USER first.");
        pendingName = null;
        return Attempt(name, "Login incorrect.", () => Enter(name, password));
    }

    /// <summary>A name that was given in the clear does not carry over into TLS.</summary>
    public void ForgetName() => pendingName = null;

    private bool CertificateSuffices(string name)
    {
        var mode = options.Tls.CertificateLogin;
        if (mode == CertificateLogin.Never || !tls.IsActive)
            return false;
        var isAllowed = tls.Certificate is { } certificate
            && new CertificateCheck(options.ConfigPath("x509.auth"), log.Error).Allows(name, certificate);
        if (!isAllowed && mode != CertificateLogin.Sufficient)
            throw new LoginRefusedException($"x509.auth does not allow {tls.Certificate?.Subject ?? "no certificate"}");
        return isAllowed && mode != CertificateLogin.WithPassword;
    }

    private Reply Enter(string name, string? password)
    {
        log.KeepConnection();
        Visitor = gate.Enter(name, password);
        control.LoginDeadline = null;
        Daemon.DieAfter(TimeSpan.Zero);
        log.Session(Visitor.IsGuest
            ? $"ANONYMOUS FTP LOGIN FROM {control.Remote}, {Visitor.Identity}"
            : $"FTP LOGIN FROM {control.Remote} as {Visitor.Identity}{(password is null ? " by certificate" : "")}");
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
            log.Session($"FTP LOGIN FAILED FROM {control.Remote}");
            log.Private($"FTP LOGIN FAILED FROM {control.Remote}, {name}: {refusal.Message}");
            Thread.Sleep(ServerLimits.FailedLoginPause);
            if (++failures < options.MostLoginAttempts)
                return new Reply(530, refusal.Hint ?? refusalText);
            log.Notice($"repeated login failures from {control.Remote}");
            throw new SessionEndedException("too many failed logins", new(421, "Too many failed logins; closing."));
        }
    }
}
