using System.Net;
using System.Runtime.InteropServices;
using static Ftp.Platform.Tls.OpenSsl;

namespace Ftp.Platform.Tls;

/// <summary>
/// TLS through libssl. vsftpd and ProFTPD refuse a data connection that does not resume the session of its control
/// connection, and SslStream cannot be told which session to resume.
/// </summary>
internal sealed partial class OpenSslClient : TlsClient
{
    private const int SetCacheMode = 44, ClientCacheKeptByUs = 0x1 | 0x300, SetServerName = 55;
    private const int WrongHost = 62, WrongAddress = 64;

    // Old servers lack secure renegotiation; they are safe to talk to, as the handshake itself is not affected.
    private const ulong LegacyServerConnect = 0x4;

    private readonly OpenSslContext context = new();
    private readonly Lock sessionLock = new();
    private readonly string host;
    private nint session;

    public unsafe OpenSslClient(TlsClientSettings settings, string host)
    {
        this.host = host;
        context.Trust(settings.CaFile, settings.CaPath);
        if (settings.CertificateFile is { } archive && Pkcs12File.IsOne(archive))
            Pkcs12File.Identify(context, archive, settings.Password?.Invoke());
        else if (settings.CertificateFile is { } certificate)
            context.Identify(certificate, settings.KeyFile);
        if (settings.Ciphers is { } ciphers)
            context.LimitCiphers(ciphers);
        SSL_CTX_set_options(context, LegacyServerConnect);
        _ = SSL_CTX_ctrl(context, SetCacheMode, ClientCacheKeptByUs, 0);
        SSL_CTX_sess_set_new_cb(context, &OnNewSession);
        SSL_CTX_set_cert_cb(context, &OnCertificateRequest, 0);
        SSL_CTX_set_verify(context, 0, &OnVerifyStep);
    }

    public override void Dispose()
    {
        context.Dispose();
        Keep(0);
    }

    protected override Task<TlsStream> ShakeHandsAsync(TlsTransport transport, CancellationToken cancel)
    {
        var engine = new OpenSslEngine(context)
        {
            SessionIssued = Keep,
            CertificateRequested = () => WasAskedForCertificate = true,
        };
        SSL_set_connect_state(engine.Handle);
        if (IPAddress.TryParse(host, out var address))
        {
            var bytes = address.GetAddressBytes();
            _ = X509_VERIFY_PARAM_set1_ip(SSL_get0_param(engine.Handle), bytes, bytes.Length);
        }
        else
        {
            SSL_ctrl(engine.Handle, SetServerName, 0, host.TrimEnd('.'));
            OpenSslContext.Require(SSL_set1_host(engine.Handle, host.TrimEnd('.')), $"cannot check the name {host}");
        }
        Offer(engine.Handle);
        return OpenSslStream.HandshakeAsync(engine, transport, cancel);
    }

    // OpenSSL marks a session as spent when it is used or its connection is cut, so it only ever sees copies.
    private void Offer(nint ssl)
    {
        lock (sessionLock)
        {
            if (session == 0)
                return;
            var copy = SSL_SESSION_dup(session);
            _ = SSL_set_session(ssl, copy);
            SSL_SESSION_free(copy);
        }
    }

    // TLS 1.3 tickets arrive after the handshake, and on data connections too. The newest is the one to offer.
    private void Keep(nint issued)
    {
        lock (sessionLock)
        {
            if (session != 0)
                SSL_SESSION_free(session);
            session = issued == 0 || context.IsClosed ? 0 : SSL_SESSION_dup(issued);
        }
    }

    [UnmanagedCallersOnly]
    private static int OnNewSession(nint ssl, nint issued)
    {
        OpenSslEngine.Of(ssl).SessionIssued?.Invoke(issued);
        return 0;
    }

    [UnmanagedCallersOnly]
    private static int OnCertificateRequest(nint ssl, nint argument)
    {
        OpenSslEngine.Of(ssl).CertificateRequested?.Invoke();
        return 1;
    }

    // OpenSSL checks the name before the signatures and the dates, and stops at the first fault. Going on lets any
    // later fault replace that one, so a wrong name in the result means that all else is right.
    [UnmanagedCallersOnly]
    private static int OnVerifyStep(int passed, nint check) =>
        X509_STORE_CTX_get_error(check) is WrongHost or WrongAddress ? 1 : passed;

    [LibraryImport(Ssl)]
    private static unsafe partial void SSL_CTX_set_verify(
        OpenSslContext context, int mode, delegate* unmanaged<int, nint, int> callback);

    [LibraryImport(Crypto)] private static partial int X509_STORE_CTX_get_error(nint check);
}
