using System.Globalization;
using System.Security.Authentication;
using Ftp.Server.Connections;
using Ftp.Server.Logging;
using Ftp.Server.Options;

namespace Ftp.Server.Commands;

/// <summary>AUTH, PBSZ and PROT (RFC 4217), and the AUTH SSL that came before them.</summary>
internal sealed class SecurityCommands(
    TlsOptions options, ControlChannel control, SessionTls tls, LoginCommands login, EventLog log)
{
    public Reply? Authenticate(string mechanism)
    {
        mechanism = mechanism.Trim().ToUpperInvariant();
        var isOldStyle = mechanism is "SSL" or "TLS-P";
        if (!options.IsOn)
            return new Reply(502, "TLS is not set up on this server.");
        if (tls.IsActive || login.Visitor is not null)
            return new Reply(503, "AUTH comes once, before the login.");
        if (!(isOldStyle ? options.AcceptsAuthSsl : options.AcceptsAuthTls && mechanism is "TLS" or "TLS-C"))
            return new Reply(504, $"Use AUTH {(options.AcceptsAuthTls ? "TLS" : "SSL")}.");
        if (!tls.TryPrepare())
            return new Reply(431, "TLS is not available; the server's log has the reason.");

        control.Send(new Reply(isOldStyle ? options.AuthSslCode : 234, "Begin the TLS handshake."));
        try
        {
            tls.SecureControl(control);
        }
        catch (AuthenticationException failure)
        {
            log.Notice($"TLS handshake with {control.Remote} failed: {failure.Message}");
            return options.IsRequired
                ? throw new SessionEndedException("the TLS handshake failed")
                : new Reply(504, "The TLS handshake failed; this connection is still in the clear.");
        }
        // The older way has no PBSZ or PROT: it protects data from the start.
        tls.ProtectsData = tls.HasBufferSize = isOldStyle;
        return null;
    }

    public Reply SetBufferSize(string size)
    {
        if (!tls.IsActive)
            return new Reply(503, "Send AUTH first.");
        if (!uint.TryParse(size, NumberStyles.None, null, out _))
            return new Reply(501, "PBSZ takes a number.");
        tls.HasBufferSize = true;
        return new Reply(200, "PBSZ=0");
    }

    public Reply Protect(string level)
    {
        if (!tls.HasBufferSize)
            return new Reply(503, "Send AUTH and PBSZ first.");
        switch (level.ToUpperInvariant())
        {
            case "C" when options.IsRequiredOf(guest: login.Visitor?.IsGuest ?? true):
                return new Reply(534, "Data connections must be encrypted here.");
            case var known and ("C" or "P"):
                tls.ProtectsData = known == "P";
                return new Reply(200, $"Data connections will be {(tls.ProtectsData ? "encrypted" : "in the clear")}.");
            case "S" or "E":
                return new Reply(536, "TLS has only the levels C and P.");
            default:
                return new Reply(504, "Unknown protection level.");
        }
    }
}
