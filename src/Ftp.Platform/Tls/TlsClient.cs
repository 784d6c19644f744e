using System.Security.Authentication;

namespace Ftp.Platform.Tls;

/// <summary>
/// Files are in PEM, but for a .p12 or .pfx certificate, which may have a password. With neither CaFile nor CaPath,
/// the system's store is used.
/// </summary>
internal sealed record TlsClientSettings(
    string? CaFile = null,
    string? CaPath = null,
    string? CertificateFile = null,
    string? KeyFile = null,
    string? Ciphers = null,
    Func<string?>? Password = null);

/// <summary>
/// The TLS side of one control connection and its data connections, each of which resumes the newest session. A
/// handshake succeeds whatever the certificate: the caller judges <see cref="TlsStream.Facts"/> before it writes.
/// A refused handshake or a bad setting is an AuthenticationException.
/// </summary>
internal abstract class TlsClient : IDisposable
{
    public static TlsClient Create(TlsClientSettings settings, string host) =>
        OpenSsl.IsAvailable ? new OpenSslClient(settings, host)
        : SystemCrypto.IsAvailable ? new PortableTlsClient(settings, host)
        : throw new AuthenticationException($"there is no TLS here: {SystemCrypto.Missing}");

    /// <summary>True where it is for the system to decide whether a connection resumes a session, and which.</summary>
    public static bool IsOfTheSystem => !OpenSsl.IsAvailable;

    /// <summary>
    /// Whether the server has asked for a client certificate. Some ask, and do not insist. The system's TLS tells only
    /// if it had one to show.
    /// </summary>
    public bool WasAskedForCertificate { get; protected set; }

    /// <summary>The result owns the transport, and outlives this object. A failure closes the transport.</summary>
    public Task<TlsStream> HandshakeAsync(Stream transport, CancellationToken cancel) =>
        ShakeHandsAsync(new TlsTransport(transport), cancel);

    public abstract void Dispose();

    protected abstract Task<TlsStream> ShakeHandsAsync(TlsTransport transport, CancellationToken cancel);
}
