using System.Runtime.InteropServices;

namespace Ftp.Platform.Tls;

/// <summary>The calls into the system's OpenSSL 3, under their own names.</summary>
/// <remarks>C's long has 32 bits on Windows, so one that is returned is read as an int.</remarks>
internal static unsafe partial class OpenSsl
{
    public const string Ssl = "libssl.so.3", Crypto = "libcrypto.so.3";

    public static bool IsAvailable { get; } = OpenSslLibrary.TryLoad();

    /// <summary>The oldest reason in this thread's error queue, which is the root cause. Empties the queue.</summary>
    public static string TakeError()
    {
        const uint SystemError = 0x80000000;
        var code = ERR_get_error();
        ERR_clear_error();
        return (code & SystemError) != 0
            ? Marshal.GetPInvokeErrorMessage((int)(code & ~SystemError))
            : Text(ERR_reason_error_string(code)) ?? "the connection was closed";
    }

    public static string? Text(nint text) => Marshal.PtrToStringUTF8(text);

    /// <summary>An X509 for the caller to free, or 0.</summary>
    public static nint ParseCertificate(byte[] der)
    {
        fixed (byte* start = der)
        {
            var cursor = start;
            return d2i_X509(0, &cursor, der.Length);
        }
    }

    /// <summary>An X509 in DER.</summary>
    public static byte[] Encode(nint certificate)
    {
        var der = new byte[i2d_X509(certificate, null)];
        fixed (byte* start = der)
        {
            var cursor = start;
            _ = i2d_X509(certificate, &cursor);
        }
        return der;
    }

    [LibraryImport(Ssl)] public static partial nint TLS_method();
    [LibraryImport(Ssl)] public static partial nint SSL_CTX_new(nint method);
    [LibraryImport(Ssl)] public static partial void SSL_CTX_free(nint context);
    [LibraryImport(Ssl)] public static partial ulong SSL_CTX_set_options(OpenSslContext context, ulong options);
    [LibraryImport(Ssl)] public static partial int SSL_CTX_set_default_verify_dir(OpenSslContext context);
    [LibraryImport(Ssl)] public static partial int SSL_CTX_set_default_verify_file(OpenSslContext context);
    [LibraryImport(Ssl)] public static partial int SSL_CTX_check_private_key(OpenSslContext context);

    [LibraryImport(Ssl)]
    public static partial int SSL_CTX_ctrl(OpenSslContext context, int command, nint number, nint pointer);

    [LibraryImport(Ssl)]
    public static partial void SSL_CTX_sess_set_new_cb(
        OpenSslContext context, delegate* unmanaged<nint, nint, int> callback);

    [LibraryImport(Ssl)]
    public static partial void SSL_CTX_set_cert_cb(
        OpenSslContext context, delegate* unmanaged<nint, nint, int> callback, nint argument);

    [LibraryImport(Ssl)]
    public static partial void SSL_CTX_set_cert_verify_callback(
        OpenSslContext context, delegate* unmanaged<nint, nint, int> callback, nint argument);

    [LibraryImport(Ssl)]
    public static partial void SSL_CTX_set_default_passwd_cb(
        OpenSslContext context, delegate* unmanaged<byte*, int, int, nint, int> callback);

    [LibraryImport(Ssl, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SSL_CTX_load_verify_locations(OpenSslContext context, string? file, string? folder);

    [LibraryImport(Ssl, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SSL_CTX_use_certificate_chain_file(OpenSslContext context, string file);

    [LibraryImport(Ssl, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SSL_CTX_use_PrivateKey_file(OpenSslContext context, string file, int format);

    [LibraryImport(Ssl, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SSL_CTX_set_cipher_list(OpenSslContext context, string ciphers);

    [LibraryImport(Ssl, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SSL_CTX_set_ciphersuites(OpenSslContext context, string suites);

    [LibraryImport(Ssl)] public static partial nint SSL_new(OpenSslContext context);
    [LibraryImport(Ssl)] public static partial void SSL_free(nint ssl);
    [LibraryImport(Ssl)] public static partial void SSL_set_bio(nint ssl, nint read, nint write);
    [LibraryImport(Ssl)] public static partial nint SSL_get_rbio(nint ssl);
    [LibraryImport(Ssl)] public static partial void SSL_set_connect_state(nint ssl);
    [LibraryImport(Ssl)] public static partial int SSL_do_handshake(nint ssl);
    [LibraryImport(Ssl)] public static partial int SSL_read(nint ssl, Span<byte> buffer, int count);
    [LibraryImport(Ssl)] public static partial int SSL_write(nint ssl, ReadOnlySpan<byte> bytes, int count);
    [LibraryImport(Ssl)] public static partial int SSL_shutdown(nint ssl);
    [LibraryImport(Ssl)] public static partial int SSL_get_error(nint ssl, int result);
    [LibraryImport(Ssl)] public static partial nint SSL_get_version(nint ssl);
    [LibraryImport(Ssl)] public static partial nint SSL_get_current_cipher(nint ssl);
    [LibraryImport(Ssl)] public static partial nint SSL_CIPHER_get_name(nint cipher);
    [LibraryImport(Ssl)] public static partial int SSL_get_verify_result(nint ssl);
    [LibraryImport(Ssl)] public static partial nint SSL_get0_peer_certificate(nint ssl);
    [LibraryImport(Ssl)] public static partial nint SSL_get0_param(nint ssl);
    [LibraryImport(Ssl)] public static partial int SSL_session_reused(nint ssl);
    [LibraryImport(Ssl)] public static partial int SSL_set_session(nint ssl, nint session);
    [LibraryImport(Ssl)] public static partial nint SSL_SESSION_dup(nint session);
    [LibraryImport(Ssl)] public static partial void SSL_SESSION_free(nint session);

    [LibraryImport(Ssl, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint SSL_ctrl(nint ssl, int command, nint number, string text);

    [LibraryImport(Ssl, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SSL_set1_host(nint ssl, string host);

    [LibraryImport(Crypto)] public static partial nint X509_verify_cert_error_string(nint result);
    [LibraryImport(Crypto)] public static partial nint X509_get_default_cert_dir();
    [LibraryImport(Crypto)] public static partial int i2d_X509(nint certificate, byte** output);
    [LibraryImport(Crypto)] public static partial nint d2i_X509(nint reused, byte** input, nint length);
    [LibraryImport(Crypto)] public static partial void X509_free(nint certificate);
    [LibraryImport(Crypto)] public static partial nint X509_STORE_CTX_get0_untrusted(nint check);
    [LibraryImport(Crypto)] public static partial nint X509_STORE_CTX_get0_store(nint check);
    [LibraryImport(Crypto)] public static partial int X509_STORE_add_cert(nint store, nint certificate);
    [LibraryImport(Crypto)] public static partial int X509_verify_cert(nint check);
    [LibraryImport(Crypto)] public static partial int OPENSSL_sk_num(nint stack);
    [LibraryImport(Crypto)] public static partial nint OPENSSL_sk_value(nint stack, int index);
    [LibraryImport(Crypto)] public static partial uint ERR_get_error();
    [LibraryImport(Crypto)] public static partial void ERR_clear_error();
    [LibraryImport(Crypto)] public static partial nint ERR_reason_error_string(nuint code);
    [LibraryImport(Crypto)] public static partial nint BIO_meth_new(int type, nint name);
    [LibraryImport(Crypto)] public static partial nint BIO_new(nint method);
    [LibraryImport(Crypto)] public static partial void BIO_set_init(nint bio, int ready);
    [LibraryImport(Crypto)] public static partial void BIO_set_data(nint bio, nint data);
    [LibraryImport(Crypto)] public static partial nint BIO_get_data(nint bio);
    [LibraryImport(Crypto)] public static partial void BIO_set_flags(nint bio, int flags);
    [LibraryImport(Crypto)] public static partial void BIO_clear_flags(nint bio, int flags);

    [LibraryImport(Crypto)]
    public static partial int X509_VERIFY_PARAM_set1_ip(nint parameters, ReadOnlySpan<byte> address, nint length);

    [LibraryImport(Crypto)]
    public static partial int BIO_meth_set_read(nint method, delegate* unmanaged<nint, byte*, int, int> read);

    [LibraryImport(Crypto)]
    public static partial int BIO_meth_set_write(nint method, delegate* unmanaged<nint, byte*, int, int> write);

    [LibraryImport(Crypto)]
    public static partial int BIO_meth_set_ctrl(nint method, delegate* unmanaged<nint, int, nint, nint, nint> control);
}
