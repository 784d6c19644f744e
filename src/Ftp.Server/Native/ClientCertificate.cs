using System.Runtime.InteropServices;
using Ftp.Platform.Tls;
using static Ftp.Platform.Tls.OpenSsl;

namespace Ftp.Server.Native;

/// <summary>A certificate with its subject as OpenSSL spells it: on one line (/O=Acme/CN=ann), and by field.</summary>
internal sealed unsafe partial record ClientCertificate(
    byte[] Der, string Subject, IReadOnlyList<(string Type, string Value)> Fields)
{
    /// <summary>The certificate that the peer showed in a finished handshake, if any.</summary>
    public static ClientCertificate? Of(OpenSslEngine engine)
    {
        if (engine.Facts().Certificate is not { } der)
            return null;
        var name = X509_get_subject_name(SSL_get0_peer_certificate(engine.Handle));
        List<(string, string)> fields = [];
        for (var i = 0; i < X509_NAME_entry_count(name); i++)
        {
            var entry = X509_NAME_get_entry(name, i);
            var type = Text(OBJ_nid2sn(OBJ_obj2nid(X509_NAME_ENTRY_get_object(entry))));
            // Read by length, so that "root\0.example.org" is not taken for "root".
            var length = ASN1_STRING_to_UTF8(out var value, X509_NAME_ENTRY_get_data(entry));
            if (length < 0)
                continue;
            fields.Add((type ?? "", Marshal.PtrToStringUTF8(value, length)));
            CRYPTO_free(value, null, 0);
        }
        var line = X509_NAME_oneline(name, null, 0);
        var subject = Text(line) ?? "";
        CRYPTO_free(line, null, 0);
        return new(der, subject, fields);
    }

    [LibraryImport(Crypto)] private static partial nint X509_get_subject_name(nint certificate);
    [LibraryImport(Crypto)] private static partial nint X509_NAME_oneline(nint name, byte* buffer, int size);
    [LibraryImport(Crypto)] private static partial int X509_NAME_entry_count(nint name);
    [LibraryImport(Crypto)] private static partial nint X509_NAME_get_entry(nint name, int index);
    [LibraryImport(Crypto)] private static partial nint X509_NAME_ENTRY_get_object(nint entry);
    [LibraryImport(Crypto)] private static partial nint X509_NAME_ENTRY_get_data(nint entry);
    [LibraryImport(Crypto)] private static partial int OBJ_obj2nid(nint type);
    [LibraryImport(Crypto)] private static partial nint OBJ_nid2sn(int number);
    [LibraryImport(Crypto)] private static partial int ASN1_STRING_to_UTF8(out nint text, nint value);
    [LibraryImport(Crypto)] private static partial void CRYPTO_free(nint memory, byte* file, int line);
}
