using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Ftp.Platform.Tls;

namespace Ftp;

/// <summary>A server's certificate, and whether it verified for the host name.</summary>
public sealed class FtpCertificate
{
    private readonly byte[] der;

    internal FtpCertificate(byte[] der, CertificateFault fault, string faultText)
    {
        (this.der, Fault) = (der, fault);
        Problem = fault switch
        {
            CertificateFault.None => null,
            CertificateFault.UnknownIssuer => "has an unknown issuer",
            CertificateFault.Expired => "has expired",
            CertificateFault.NotYetValid => "is not valid yet",
            CertificateFault.WrongName => "has the wrong name",
            _ => $"does not verify ({faultText})",
        };
    }

    /// <summary>Whether a trusted authority issued it for this host, and it is in date.</summary>
    public bool IsVerified => Fault == CertificateFault.None;

    /// <summary>Why it did not verify, as in "has expired"; null if it did.</summary>
    public string? Problem { get; }

    /// <summary>The SHA-256 of the certificate, in small hexadecimal digits.</summary>
    public string Fingerprint => Convert.ToHexStringLower(SHA256.HashData(der));

    internal CertificateFault Fault { get; }

    /// <summary>Parses the certificate. The caller disposes of the result.</summary>
    public X509Certificate2 Load() => X509CertificateLoader.LoadCertificate(der);

    internal static FtpCertificate? Of(TlsFacts facts) =>
        facts.Certificate is { } der ? new(der, facts.Fault, facts.FaultText) : null;

    internal bool Is(byte[]? other) => der.AsSpan().SequenceEqual(other);
}

/// <summary>How a control connection is encrypted.</summary>
/// <param name="Protocol">Such as "TLSv1.3".</param>
/// <param name="Cipher">The cipher suite.</param>
/// <param name="Certificate">The server's certificate.</param>
public sealed record FtpTlsInfo(string Protocol, string Cipher, FtpCertificate Certificate);
