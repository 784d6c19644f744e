using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using static Ftp.Platform.Tls.OpenSsl;

namespace Ftp.Platform.Tls;

/// <summary>
/// The authorities of Windows or macOS, which OpenSSL cannot read. Windows fetches some only when a chain needs them,
/// so the system is asked about each chain. OpenSSL is given its authorities, and checks all of it again.
/// </summary>
internal static unsafe class SystemRoots
{
    public static void Use(OpenSslContext context) => SSL_CTX_set_cert_verify_callback(context, &Verify, 0);

    [UnmanagedCallersOnly]
    private static int Verify(nint check, nint argument)
    {
        var shown = X509_STORE_CTX_get0_untrusted(check);
        var certificates = Enumerable.Range(0, OPENSSL_sk_num(shown)).Select(i => Encode(OPENSSL_sk_value(shown, i)));
        foreach (var authority in AuthoritiesOf([.. certificates]).Select(ParseCertificate).Except([0]))
        {
            _ = X509_STORE_add_cert(X509_STORE_CTX_get0_store(check), authority);
            X509_free(authority);
        }
        return X509_verify_cert(check);
    }

    // None, unless the system trusts the chain for a server. The dates are left to OpenSSL, which names that fault.
    private static List<byte[]> AuthoritiesOf(List<byte[]> shown)
    {
        try
        {
            var certificates = shown.ConvertAll(X509CertificateLoader.LoadCertificate);
            using var chain = new X509Chain();
            chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
            chain.ChainPolicy.VerificationFlags = X509VerificationFlags.IgnoreNotTimeValid;
            chain.ChainPolicy.ApplicationPolicy.Add(new Oid("1.3.6.1.5.5.7.3.1"));
            chain.ChainPolicy.ExtraStore.AddRange(certificates.ToArray());
            return certificates is [var own, ..] && chain.Build(own)
                ? [.. chain.ChainElements.Select(link => link.Certificate.RawData)]
                : [];
        }
        catch (CryptographicException)
        {
            return [];
        }
    }
}
