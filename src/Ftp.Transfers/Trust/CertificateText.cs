using System.Security.Cryptography.X509Certificates;

namespace Ftp.Transfers.Trust;

/// <summary>A certificate in words.</summary>
internal static class CertificateText
{
    private const string AlternativeNamesOid = "2.5.29.17";

    public static List<string> Names(FtpCertificate certificate)
    {
        using var parsed = certificate.Load();
        if (parsed.Extensions[AlternativeNamesOid] is not { } raw)
            return [parsed.GetNameInfo(X509NameType.SimpleName, forIssuer: false)];
        var names = new X509SubjectAlternativeNameExtension(raw.RawData);
        return [.. names.EnumerateDnsNames(), .. names.EnumerateIPAddresses().Select(address => address.ToString())];
    }

    public static List<string> Describe(FtpCertificate certificate)
    {
        using var parsed = certificate.Load();
        return
        [
            $"Subject: {parsed.Subject}",
            $"Names: {string.Join(", ", Names(certificate))}",
            $"Issuer: {parsed.Issuer}",
            $"Valid: {parsed.NotBefore.ToUniversalTime():yyyy-MM-dd} to {parsed.NotAfter.ToUniversalTime():yyyy-MM-dd}",
            $"SHA-256: {certificate.Fingerprint}",
            $"Verified: {(certificate.IsVerified ? "yes" : $"no, it {certificate.Problem}")}",
        ];
    }
}
