using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Ftp.Platform.Tls;

namespace Ftp;

/// <summary>Why a certificate did not verify.</summary>
public enum FtpCertificateFault
{
    /// <summary>It did.</summary>
    None = CertificateFault.None,

    /// <summary>No trusted authority issued it.</summary>
    UnknownIssuer = CertificateFault.UnknownIssuer,

    /// <summary>It has expired.</summary>
    Expired = CertificateFault.Expired,

    /// <summary>It is not valid yet.</summary>
    NotYetValid = CertificateFault.NotYetValid,

    /// <summary>It is for other names, and nothing else is wrong with it.</summary>
    WrongName = CertificateFault.WrongName,

    /// <summary>For another reason.</summary>
    Other = CertificateFault.Other,
}

/// <summary>A server's certificate, and whether it verified for the host name.</summary>
public sealed class FtpCertificate
{
    private readonly byte[] der;

    /// <summary>Describes a certificate that has been checked.</summary>
    /// <param name="der">The certificate.</param>
    /// <param name="fault">What is wrong with it.</param>
    /// <param name="faultText">The checker's own words, for a fault that has no name here.</param>
    public FtpCertificate(byte[] der, FtpCertificateFault fault, string faultText)
    {
        (this.der, Fault) = (der, fault);
        Problem = fault switch
        {
            FtpCertificateFault.None => null,
            FtpCertificateFault.UnknownIssuer => "has an unknown issuer",
            FtpCertificateFault.Expired => "has expired",
            FtpCertificateFault.NotYetValid => "is not valid yet",
            FtpCertificateFault.WrongName => "has the wrong name",
            _ => $"does not verify ({faultText})",
        };
    }

    /// <summary>Whether a trusted authority issued it for this host, and it is in date.</summary>
    public bool IsVerified => Fault == FtpCertificateFault.None;

    /// <summary>Why it did not verify, as in "has expired"; null if it did.</summary>
    public string? Problem { get; }

    /// <summary>The SHA-256 of the certificate, in small hexadecimal digits.</summary>
    public string Fingerprint => Convert.ToHexStringLower(SHA256.HashData(der));

    /// <summary>What is wrong with it.</summary>
    public FtpCertificateFault Fault { get; }

    /// <summary>Parses the certificate. The caller disposes of the result.</summary>
    public X509Certificate2 Load() => X509CertificateLoader.LoadCertificate(der);

    internal static FtpCertificate? Of(TlsFacts facts) =>
        facts.Certificate is { } der ? new(der, (FtpCertificateFault)facts.Fault, facts.FaultText) : null;

    internal bool Is(byte[]? other) => der.AsSpan().SequenceEqual(other);
}

/// <summary>How a control connection is encrypted.</summary>
/// <param name="Protocol">Such as "TLSv1.3".</param>
/// <param name="Cipher">The cipher suite.</param>
/// <param name="Certificate">The server's certificate.</param>
public sealed record FtpTlsInfo(string Protocol, string Cipher, FtpCertificate Certificate);
