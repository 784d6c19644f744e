using System.Runtime.InteropServices;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using static Ftp.Platform.Tls.OpenSsl;

namespace Ftp.Platform.Tls;

/// <summary>
/// A client's certificate, chain and key in a .p12 or .pfx file. .NET reads it, because OpenSSL 3 refuses the ciphers
/// that older exports use.
/// </summary>
internal static unsafe partial class Pkcs12File
{
    private const int AddToChain = 89;

    public static bool IsOne(string file) => Path.GetExtension(file).ToLowerInvariant() is ".p12" or ".pfx";

    /// <summary>The certificate that has the key, and the others.</summary>
    public static (X509Certificate2 Own, X509Certificate2[] Chain) Load(string file, string? password)
    {
        try
        {
            var all = X509CertificateLoader.LoadPkcs12Collection(
                File.ReadAllBytes(file), password, X509KeyStorageFlags.Exportable);
            var own = all.FirstOrDefault(certificate => certificate.HasPrivateKey)
                ?? throw new AuthenticationException($"there is no private key in {file}");
            return (own, [.. all.Where(certificate => certificate != own)]);
        }
        catch (CryptographicException failure)
        {
            throw new AuthenticationException(
                $"cannot open {file}: its password is wrong or missing, or it is not PKCS #12", failure);
        }
        catch (Exception failure) when (Errno.IsOfFiles(failure))
        {
            throw new AuthenticationException($"cannot read a certificate from {file}: {Errno.Describe(failure)}");
        }
    }

    public static void Identify(OpenSslContext context, string file, string? password)
    {
        var (own, chain) = Load(file, password);
        var complaint = $"cannot use the certificate in {file}";
        using (own)
        {
            OpenSslContext.Require(SSL_CTX_use_certificate_ASN1(context, own.RawData.Length, own.RawData), complaint);
            using var key = (AsymmetricAlgorithm?)own.GetRSAPrivateKey() ?? own.GetECDsaPrivateKey()
                ?? throw new AuthenticationException($"{complaint}: its key is neither RSA nor ECDSA");
            OpenSslContext.Require(UseKey(context, key.ExportPkcs8PrivateKey()), complaint);
        }
        foreach (var link in chain)
        {
            // The context takes the parsed copy over.
            var parsed = ParseCertificate(link.RawData);
            link.Dispose();
            OpenSslContext.Require(parsed == 0 ? 0 : SSL_CTX_ctrl(context, AddToChain, 0, parsed), complaint);
        }
    }

    private static int UseKey(OpenSslContext context, byte[] der)
    {
        fixed (byte* start = der)
        {
            var cursor = start;
            var key = d2i_AutoPrivateKey(0, &cursor, der.Length);
            var result = SSL_CTX_use_PrivateKey(context, key);
            EVP_PKEY_free(key);
            CryptographicOperations.ZeroMemory(der);
            return result;
        }
    }

    [LibraryImport(Ssl)]
    private static partial int SSL_CTX_use_certificate_ASN1(OpenSslContext context, int length, ReadOnlySpan<byte> der);

    [LibraryImport(Ssl)] private static partial int SSL_CTX_use_PrivateKey(OpenSslContext context, nint key);
    [LibraryImport(Crypto)] private static partial nint d2i_AutoPrivateKey(nint reused, byte** input, nint length);
    [LibraryImport(Crypto)] private static partial void EVP_PKEY_free(nint key);
}
