using System.Net;
using System.Security.Authentication;
using Ftp.Platform.Tls;
using Ftp.Server.Logging;
using Ftp.Server.Native;
using Ftp.Server.Options;

namespace Ftp.Server.Connections;

/// <summary>What a process needs to serve data connections for a control connection that another encrypts.</summary>
internal sealed record TlsState(
    string Description, ClientCertificate? Certificate, bool HasBufferSize, bool ProtectsData, Resumption Resumption);

/// <summary>
/// A session's TLS: its control connection's handshake, and the proof that each data connection owes.
/// </summary>
internal sealed class SessionTls(TlsOptions options, IPAddress remote, EventLog log) : IDisposable
{
    private OpenSslServer? server;
    private TlsLog? debugLog;
    private OpenSslEngine? controlEngine;
    private Action? issueTicket;
    private bool hasFailed;

    public bool IsActive => Description is not null;

    /// <summary>The control connection's version and cipher, or null while it is in the clear.</summary>
    public string? Description { get; private set; }

    /// <summary>Whether PBSZ has come.</summary>
    public bool HasBufferSize { get; set; }

    /// <summary>Whether data connections use TLS, as PROT says.</summary>
    public bool ProtectsData { get; set; }

    public ClientCertificate? Certificate { get; private set; }

    private OpenSslServer Server => server ?? throw new InvalidOperationException("TLS is not prepared.");

    /// <summary>Loads the certificates, once. If that fails, the log has the reason.</summary>
    public bool TryPrepare()
    {
        if (server is not null || hasFailed)
            return !hasFailed;
        try
        {
            debugLog = TlsLog.Open(options);
            server = new OpenSslServer(options.Settings);
        }
        catch (Exception failure) when (failure is AuthenticationException or SetupException)
        {
            log.Error(failure.Message);
            hasFailed = true;
        }
        return !hasFailed;
    }

    /// <exception cref="AuthenticationException">The handshake failed.</exception>
    public void SecureControl(ControlChannel control)
    {
        var engine = Server.AcceptFirst();
        ShakeHands("control", engine, control.Secure);
        var facts = engine.Facts();
        Description = $"{facts.Protocol}, {facts.Cipher}";
        Certificate = ClientCertificate.Of(engine);
        controlEngine = engine;
        issueTicket = () => OpenSslServer.IssueTicket(engine);
    }

    public TlsState? Export() => controlEngine is null || Description is null
        ? null
        : new(Description, Certificate, HasBufferSize, ProtectsData, Server.Export(controlEngine));

    public void Import(TlsState state, Action askForTicket)
    {
        Server.Import(state.Resumption);
        Description = state.Description;
        Certificate = state.Certificate;
        HasBufferSize = state.HasBufferSize;
        ProtectsData = state.ProtectsData;
        issueTicket = askForTicket;
    }

    /// <summary>Returns false if the handshake succeeded but resumed no session, where one is required.</summary>
    public bool SecureData(Link link)
    {
        var engine = Server.AcceptLater();
        try
        {
            ShakeHands("data", engine, link.Secure);
        }
        catch (AuthenticationException failure)
        {
            throw new RefusalException(522, $"TLS handshake failed on the data connection: {failure.Message}.");
        }
        finally
        {
            // Some clients use a ticket only once, so a new one goes with the closing reply. Asked for any sooner, it
            // could go with the 150, and be spent on this connection.
            issueTicket?.Invoke();
        }
        var facts = engine.Facts();
        if (Certificate is not null && !Certificate.Der.AsSpan().SequenceEqual(facts.Certificate))
            throw new RefusalException(522, "The data connection must show the control connection's certificate.");
        if (Certificate is not null || facts.Resumed || options.AcceptsFreshDataSessions)
            return true;
        log.Notice($"data connection from {remote} refused: it resumed no TLS session; -z noreuse allows that");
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
            debugLog?.Agreed($"{remote} {connection}", engine);
        }
        catch (AuthenticationException failure)
        {
            debugLog?.Failed($"{remote} {connection}", failure.Message);
            throw;
        }
    }
}
