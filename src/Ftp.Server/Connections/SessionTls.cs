using System.Security.Authentication;
using Ftp.Platform.Tls;
using Ftp.Server.Logging;
using Ftp.Server.Native;
using Ftp.Server.Options;

namespace Ftp.Server.Connections;

/// <summary>
/// A session's TLS: its control connection's handshake, and the proof that each data connection owes.
/// </summary>
internal sealed class SessionTls(TlsOptions options, ControlChannel control, EventLog log) : IDisposable
{
    private OpenSslServer? server;
    private TlsLog? debugLog;

    public bool IsActive => control.Tls is not null;

    /// <summary>Whether data connections use TLS, as PROT says.</summary>
    public bool ProtectsData { get; set; }

    public ClientCertificate? Certificate { get; private set; }

    /// <summary>Loads the certificates. A session that never asks for TLS never pays for OpenSSL.</summary>
    public OpenSslServer Prepare()
    {
        debugLog ??= TlsLog.Open(options);
        return server ??= new OpenSslServer(options.Settings);
    }

    /// <exception cref="AuthenticationException">The handshake failed.</exception>
    public void SecureControl()
    {
        var engine = Prepare().AcceptFirst();
        ShakeHands("control", engine, control.Secure);
        Certificate = ClientCertificate.Of(engine);
    }

    /// <summary>Returns false if the handshake succeeded but resumed no session, where one is required.</summary>
    public bool SecureData(Link link)
    {
        var engine = Prepare().AcceptLater(control.Tls ?? throw new InvalidOperationException("TLS is off."));
        try
        {
            ShakeHands("data", engine, link.Secure);
        }
        catch (AuthenticationException failure)
        {
            throw new RefusalException(522, $"TLS handshake failed on the data connection: {failure.Message}.");
        }
        var facts = engine.Facts();
        if (Certificate is not null && !Certificate.Der.AsSpan().SequenceEqual(facts.Certificate))
            throw new RefusalException(522, "The data connection must show the control connection's certificate.");
        if (Certificate is not null || facts.Resumed || options.AcceptsFreshDataSessions)
            return true;
        log.Notice($"data connection from {control.Remote} refused: it resumed no TLS session; -z noreuse allows that");
        return false;
    }

    public void Dispose()
    {
        server?.Dispose();
        debugLog?.Dispose();
    }

    private void ShakeHands(string connection, OpenSslEngine engine, Action<OpenSslEngine> secure)
    {
        try
        {
            secure(engine);
            debugLog?.Agreed($"{control.Remote} {connection}", engine);
        }
        catch (AuthenticationException failure)
        {
            debugLog?.Failed($"{control.Remote} {connection}", failure.Message);
            throw;
        }
    }
}
