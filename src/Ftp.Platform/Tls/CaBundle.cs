using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using static Ftp.Platform.Tls.OpenSsl;

namespace Ftp.Platform.Tls;

/// <summary>
/// The system's file of authorities, which may hold some that its hashed folder lacks. OpenSSL takes longer to load
/// all of it than a small transfer takes, so only the certificates that a chain names are loaded.
/// </summary>
internal static unsafe partial class CaBundle
{
    private static readonly Lazy<List<byte[]>> Certificates = new(Read);

    public static void UseOnDemand(OpenSslContext context) => SSL_CTX_set_cert_verify_callback(context, &Verify, 0);

    [UnmanagedCallersOnly]
    private static int Verify(nint check, nint argument)
    {
        var chain = X509_STORE_CTX_get0_untrusted(check);
        List<byte[]> unused = [.. Certificates.Value];
        for (var i = 0; i < OPENSSL_sk_num(chain); i++)
            AddIssuers(OPENSSL_sk_value(chain, i), unused, X509_STORE_CTX_get0_store(check));
        return X509_verify_cert(check);
    }

    // The name may also match in another field. That only loads one more certificate which the system trusts.
    private static void AddIssuers(nint certificate, List<byte[]> unused, nint store)
    {
        if (X509_NAME_get0_der(X509_get_issuer_name(certificate), out var start, out var length) != 1)
            return;
        var name = new ReadOnlySpan<byte>(start, (int)length).ToArray();
        while (unused.Find(der => der.AsSpan().IndexOf(name) >= 0) is { } found)
        {
            unused.Remove(found);
            var issuer = ParseCertificate(found);
            if (issuer == 0)
                continue;
            _ = X509_STORE_add_cert(store, issuer);
            AddIssuers(issuer, unused, store);
            X509_free(issuer);
        }
    }

    private static List<byte[]> Read()
    {
        ReadOnlySpan<byte> text;
        try
        {
            text = File.ReadAllBytes(Text(X509_get_default_cert_file())!);
        }
        catch (Exception failure) when (Errno.IsOfFiles(failure))
        {
            // A system need not have one.
            return [];
        }
        List<byte[]> certificates = [];
        for (; PemEncoding.TryFindUtf8(text, out var block); text = text[block.Location.End..])
        {
            if (text[block.Label].SequenceEqual("CERTIFICATE"u8))
                certificates.Add(Convert.FromBase64String(Encoding.ASCII.GetString(text[block.Base64Data])));
        }
        return certificates;
    }

    [LibraryImport(Crypto)] private static partial nint X509_get_default_cert_file();
    [LibraryImport(Crypto)] private static partial nint X509_get_issuer_name(nint certificate);
    [LibraryImport(Crypto)] private static partial int X509_NAME_get0_der(nint name, out byte* der, out nuint length);
}
