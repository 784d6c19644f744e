using System.Runtime.InteropServices;
using System.Security.Authentication;
using Microsoft.Win32.SafeHandles;
using static Ftp.Platform.Tls.OpenSsl;

namespace Ftp.Platform.Tls;

/// <summary>An SSL_CTX: the settings that connections share. Nothing older than TLS 1.2 is spoken.</summary>
internal sealed class OpenSslContext : SafeHandleZeroOrMinusOneIsInvalid
{
    private const int SetReadAhead = 41, SetOldestVersion = 123, GetOldestVersion = 130;
    private const int Tls12 = 0x303, Tls13 = 0x304, Pem = 1;

    public OpenSslContext() : base(ownsHandle: true)
    {
        SetHandle(SSL_CTX_new(TLS_method()));
        Require(IsInvalid ? 0 : 1, "OpenSSL did not start");
        // The system's openssl.cnf may have set a higher floor.
        if (SSL_CTX_ctrl(this, GetOldestVersion, 0, 0) < Tls12)
            _ = SSL_CTX_ctrl(this, SetOldestVersion, Tls12, 0);
        _ = SSL_CTX_ctrl(this, SetReadAhead, 1, 0);
    }

    /// <summary>Trusts the given authorities, or the system's if both are null.</summary>
    public void Trust(string? file, string? folder)
    {
        if (folder is not null && !Directory.Exists(folder))
            throw new AuthenticationException($"cannot read the CA folder {folder}: No such file or directory");
        if (file is not null || folder is not null)
        {
            Require(SSL_CTX_load_verify_locations(this, file, folder), $"cannot read CA certificates from {file}");
            return;
        }
        // There OpenSSL's own folder is wherever its builder had it, and anyone may be able to make that.
        if (!OperatingSystem.IsLinux())
        {
            SystemRoots.Use(this);
            return;
        }
        _ = SSL_CTX_set_default_verify_dir(this);
        if (Environment.GetEnvironmentVariable("SSL_CERT_FILE") is not null || !HasHashedFolder())
            _ = SSL_CTX_set_default_verify_file(this);
        else
            CaBundle.UseOnDemand(this);
    }

    /// <summary>Shows this certificate to peers. Without a key file, the key is in the certificate's file.</summary>
    public unsafe void Identify(string certificateFile, string? keyFile)
    {
        keyFile ??= certificateFile;
        SSL_CTX_set_default_passwd_cb(this, &GiveNoPassphrase);
        Require(SSL_CTX_use_certificate_chain_file(this, certificateFile),
            $"cannot read a certificate from {certificateFile}");
        Require(SSL_CTX_use_PrivateKey_file(this, keyFile, Pem),
            $"cannot use the private key in {keyFile}, which must be the certificate's and have no passphrase");
        Require(SSL_CTX_check_private_key(this), $"the key in {keyFile} is not that of {certificateFile}");
    }

    /// <summary>
    /// Takes an OpenSSL cipher list, in which names that start with TLS_ are suites of TLS 1.3. A list with only
    /// those rules out TLS 1.2. One with none leaves TLS 1.3 as it is, as OpenSSL does.
    /// </summary>
    public void LimitCiphers(string ciphers)
    {
        var names = ciphers.Split(':').ToLookup(name => name.StartsWith("TLS_", StringComparison.Ordinal));
        var complaint = $"cannot use the cipher list {ciphers}";
        if (names[true].Any())
            Require(SSL_CTX_set_ciphersuites(this, string.Join(':', names[true])), complaint);
        if (names[false].Any())
            Require(SSL_CTX_set_cipher_list(this, string.Join(':', names[false])), complaint);
        else
            _ = SSL_CTX_ctrl(this, SetOldestVersion, Tls13, 0);
    }

    /// <summary>Throws with OpenSSL's reason unless a call returned 1.</summary>
    public static void Require(int result, string complaint)
    {
        if (result != 1)
            throw new AuthenticationException($"{complaint}: {TakeError()}");
    }

    protected override bool ReleaseHandle()
    {
        SSL_CTX_free(handle);
        return true;
    }

    // OpenSSL would ask at each connection, and without a terminal take the answer from the script on standard input.
    [UnmanagedCallersOnly]
    private static unsafe int GiveNoPassphrase(byte* buffer, int size, int isForWriting, nint argument) => -1;

    private static bool HasHashedFolder() =>
        Text(X509_get_default_cert_dir()) is { } folder && Directory.Exists(folder)
        && Directory.EnumerateFiles(folder, "*.0").Any();
}
