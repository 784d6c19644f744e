using System.Security.Cryptography.X509Certificates;

namespace Ftp.Cli.Trust;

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

    /// <summary>
    /// The names in one word, if a trusted authority issued the certificate and they are all that is wrong with it.
    /// </summary>
    public static string? IssuedNames(FtpCertificate certificate)
    {
        if (certificate.Fault != FtpCertificateFault.WrongName)
            return null;
        var names = Names(certificate).ConvertAll(name => name.ToLowerInvariant());
        return names.Count > 0 && names.TrueForAll(IsHostName)
            ? string.Join(',', names.Distinct().Order(StringComparer.Ordinal))
            : null;

        static bool IsHostName(string name) =>
            name != "" && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' or '_' or '*' or ':');
    }

    /// <summary>Goes on from "the certificate of HOST", for one that does not verify.</summary>
    public static string ProblemAndHint(FtpCertificate certificate)
    {
        var hint = certificate.Fault switch
        {
            FtpCertificateFault.UnknownIssuer => "Name its authority with -z CAfile=FILE",
            FtpCertificateFault.Expired => "Have it renewed, or check this machine's clock",
            FtpCertificateFault.NotYetValid => "Check this machine's clock",
            FtpCertificateFault.WrongName =>
                $"Connect by a name that it is for ({string.Join(", ", Names(certificate))})",
            _ => "Have it replaced",
        };
        return $"{certificate.Problem}. {hint}, or accept this one with -z pin={certificate.Fingerprint}";
    }

    public static string NotPinned(string host, FtpCertificate certificate) =>
        $"the certificate of {host} is not the pinned one: its fingerprint is {certificate.Fingerprint}. "
        + "If it was replaced, correct -z pin=";

    public static List<string> Describe(FtpCertificate certificate)
    {
        using var parsed = certificate.Load();
        var (from, until) = (parsed.NotBefore.ToUniversalTime(), parsed.NotAfter.ToUniversalTime());
        return
        [
            $"Subject: {parsed.Subject}",
            $"Names: {string.Join(", ", Names(certificate))}",
            $"Issuer: {parsed.Issuer}",
            $"Valid: {from:yyyy-MM-dd} to {until:yyyy-MM-dd}",
            $"SHA-256: {certificate.Fingerprint}",
            $"Verified: {(certificate.IsVerified ? "yes" : $"no, it {certificate.Problem}")}",
        ];
    }
}
