using Ftp.Platform.Tls;

namespace Ftp;

/// <summary>When a connection is encrypted.</summary>
public enum FtpTlsMode
{
    /// <summary>
    /// If the server accepts AUTH and the handshake works. Someone on the path can make it look as if it did not.
    /// </summary>
    Preferred,

    /// <summary>With AUTH (RFC 4217), or not at all.</summary>
    Required,

    /// <summary>From the first byte, usually on port 990.</summary>
    Implicit,

    /// <summary>Never.</summary>
    Off,
}

/// <summary>TLS settings. Files are in PEM.</summary>
public sealed record FtpTlsOptions
{
    /// <summary>When to encrypt.</summary>
    public FtpTlsMode Mode { get; init; }

    /// <summary>Whether data connections are encrypted when the control connection is.</summary>
    public bool ProtectData { get; init; } = true;

    /// <summary>Authorities to trust in place of the system's.</summary>
    public string? CaFile { get; init; }

    /// <summary>A hashed folder of authorities to trust in place of the system's.</summary>
    public string? CaPath { get; init; }

    /// <summary>The client's certificate, with its chain. A .p12 or .pfx file is read as PKCS #12.</summary>
    public string? CertificateFile { get; init; }

    /// <summary>Gives the password of a PKCS #12 file, or null if it has none.</summary>
    public Func<string?>? CertificatePassword { get; init; }

    /// <summary>The client's private key, if it is not in <see cref="CertificateFile"/>.</summary>
    public string? KeyFile { get; init; }

    /// <summary>An OpenSSL cipher list. Names that start with <c>TLS_</c> choose the suites of TLS 1.3.</summary>
    public string? Ciphers { get; init; }

    /// <summary>Decides on the server's certificate. Without it, only one that verifies is accepted.</summary>
    public Func<FtpCertificate, bool>? AcceptCertificate { get; init; }

    /// <summary>The server has had TLS before, so going without it now would be a downgrade.</summary>
    public bool IsExpected { get; init; }

    internal TlsClientSettings Settings => new(CaFile, CaPath, CertificateFile, KeyFile, Ciphers, CertificatePassword);
}
