using System.Runtime.InteropServices;
using System.Security.Authentication;
using Ftp.Platform.Tls;
using static Ftp.Platform.Tls.OpenSsl;

namespace Ftp.Server.Native;

/// <summary>Whether a server asks its clients for a certificate. One that is shown must verify.</summary>
internal enum ClientVerification
{
    None,
    Optional,
    Required,
}

/// <summary>The files and choices of a TLS server. Where both of a pair are null, OpenSSL's own are used.</summary>
internal sealed record TlsServerSettings(string CertificateFile)
{
    public string? KeyFile { get; init; }
    public ClientVerification Verification { get; init; }
    public string? CaFile { get; init; }
    public string? CaPath { get; init; }
    public string? CrlFile { get; init; }
    public string? CrlPath { get; init; }
    public string? Ciphers { get; init; }
}

/// <summary>What resumes a session: the keys of its tickets, and itself for a client without one.</summary>
internal sealed record Resumption(byte[] TicketKeys, byte[] Session);

/// <summary>
/// The server's side of TLS for one client. Its session cache and ticket keys are its own, so a connection that
/// resumes a session proves that it comes from whoever made the first one.
/// </summary>
internal sealed unsafe partial class OpenSslServer : IDisposable
{
    private const int VerifyPeer = 1, FailWithoutCertificate = 2, CheckWholeChainForRevocation = 0x4 | 0x8;
    private const int NoCrlForIssuer = 3, Pem = 1, SetAutomaticDh = 118, WeekInSeconds = 7 * 24 * 3600;
    private const int GetTicketKeys = 58, SetTicketKeys = 59, TicketKeyBytes = 80;
    private const ulong ServerChoosesCipher = 0x400000, NoRenegotiation = 0x40000000;

    private readonly OpenSslContext context;

    /// <exception cref="AuthenticationException">A file cannot be used; the message says which and why.</exception>
    public OpenSslServer(TlsServerSettings settings)
    {
        context = IsAvailable ? new() : throw new AuthenticationException($"TLS needs {Ssl}, which is not installed");
        context.Identify(settings.CertificateFile, settings.KeyFile);
        if (settings.Ciphers is { } ciphers)
            context.LimitCiphers(ciphers);
        SSL_CTX_set_options(context, ServerChoosesCipher | NoRenegotiation);
        _ = SSL_CTX_ctrl(context, SetAutomaticDh, 1, 0);
        // Data connections resume the session for as long as the client stays.
        SSL_CTX_set_timeout(context, WeekInSeconds);
        _ = SSL_CTX_set_session_id_context(context, "control"u8, "control"u8.Length);
        if (settings.Verification == ClientVerification.None)
            return;
        context.Trust(settings.CaFile, settings.CaPath);
        LoadAuthorities(CaFolders(settings));
        LoadRevocations(CrlFiles(settings));
        var strictness = settings.Verification == ClientVerification.Required ? FailWithoutCertificate : 0;
        SSL_CTX_set_verify(context, VerifyPeer | strictness, &Verify);
    }

    /// <summary>An engine for the first connection, whose session the others may resume.</summary>
    public OpenSslEngine AcceptFirst()
    {
        var engine = new OpenSslEngine(context);
        SSL_set_accept_state(engine.Handle);
        return engine;
    }

    /// <summary>An engine for a later connection. If it starts a session of its own, nobody can resume that.</summary>
    public OpenSslEngine AcceptLater()
    {
        var engine = AcceptFirst();
        SSL_set_cert_cb(engine.Handle, &DisownFreshSession, 0);
        // A TLS 1.3 ticket that meets an uploader who has already closed resets the connection, and cuts the file.
        _ = SSL_set_num_tickets(engine.Handle, 0);
        return engine;
    }

    /// <summary>Has a TLS 1.3 ticket go with a connection's next bytes.</summary>
    public static void IssueTicket(OpenSslEngine first) => _ = SSL_new_session_ticket(first.Handle);

    public Resumption Export(OpenSslEngine first)
    {
        var keys = new byte[TicketKeyBytes];
        fixed (byte* start = keys)
            OpenSslContext.Require((int)SSL_CTX_ctrl(context, GetTicketKeys, keys.Length, (nint)start), "ticket keys");
        var session = SSL_get_session(first.Handle);
        var encoded = new byte[i2d_SSL_SESSION(session, null)];
        fixed (byte* start = encoded)
        {
            var cursor = start;
            _ = i2d_SSL_SESSION(session, &cursor);
        }
        return new(keys, encoded);
    }

    /// <summary>Lets later connections resume the session of a first one that another server accepted.</summary>
    public void Import(Resumption resumption)
    {
        var (keys, encoded) = resumption;
        fixed (byte* start = keys)
            OpenSslContext.Require((int)SSL_CTX_ctrl(context, SetTicketKeys, keys.Length, (nint)start), "ticket keys");
        fixed (byte* start = encoded)
        {
            var cursor = start;
            var session = d2i_SSL_SESSION(0, &cursor, encoded.Length);
            OpenSslContext.Require(session == 0 ? 0 : 1, "cannot read the TLS session");
            _ = SSL_CTX_add_session(context, session);
            SSL_SESSION_free(session);
        }
    }

    public void Dispose() => context.Dispose();

    private static string[] CaFolders(TlsServerSettings settings)
    {
        var folders = settings is { CaFile: null, CaPath: null }
            ? Environment.GetEnvironmentVariable("SSL_CERT_DIR") ?? Text(X509_get_default_cert_dir())
            : settings.CaPath;
        return folders?.Split(':') ?? [];
    }

    // OpenSSL would read a hashed folder during the handshake, when the process is confined and cannot reach it.
    private void LoadAuthorities(string[] folders)
    {
        var lookup = X509_STORE_add_lookup(SSL_CTX_get_cert_store(context), X509_LOOKUP_file());
        foreach (var file in folders.Where(Directory.Exists).SelectMany(Directory.EnumerateFiles))
        {
            // As in OpenSSL's own search, a file that cannot be read vouches for nobody.
            if (Path.GetExtension(file) is ['.', .. var number] && int.TryParse(number, out _))
                _ = X509_load_cert_file(lookup, file, Pem);
        }
        ERR_clear_error();
    }

    private static List<string> CrlFiles(TlsServerSettings settings)
    {
        if (settings is { CrlFile: null, CrlPath: null })
        {
            var home = Text(X509_get_default_cert_area());
            return [.. CrlsIn($"{home}/certs").Append($"{home}/crl.pem").Where(File.Exists)];
        }
        var files = CrlsIn(settings.CrlPath).ToList();
        if (settings.CrlPath is not null && files.Count == 0)
            throw new AuthenticationException($"{settings.CrlPath} holds no CRL named HASH.r0; run openssl rehash");
        return settings.CrlFile is null ? files : [settings.CrlFile, .. files];
    }

    private static IEnumerable<string> CrlsIn(string? folder) => Directory.Exists(folder)
        ? Directory.EnumerateFiles(folder, "*.r*").Where(file => int.TryParse(Path.GetExtension(file).AsSpan(2), out _))
        : [];

    // They are read now, not on demand: after chroot the folder is out of reach.
    private void LoadRevocations(List<string> files)
    {
        var store = SSL_CTX_get_cert_store(context);
        var lookup = X509_STORE_add_lookup(store, X509_LOOKUP_file());
        foreach (var file in files)
            OpenSslContext.Require(Math.Sign(X509_load_crl_file(lookup, file, Pem)), $"cannot read a CRL from {file}");
        _ = X509_STORE_set_flags(store, CheckWholeChainForRevocation);
    }

    // An authority that has published no list has revoked nothing.
    [UnmanagedCallersOnly]
    private static int Verify(int passed, nint check)
    {
        if (passed == 1 || X509_STORE_CTX_get_error(check) != NoCrlForIssuer)
            return passed;
        X509_STORE_CTX_set_error(check, 0);
        return 1;
    }

    // Otherwise a stranger could shake hands once, be turned away, and come back "resuming" that session.
    [UnmanagedCallersOnly]
    private static int DisownFreshSession(nint ssl, nint unused) =>
        SSL_session_reused(ssl) == 1
            ? 1
            : SSL_SESSION_set1_id_context(SSL_get_session(ssl), "data"u8, "data"u8.Length);

    [LibraryImport(Ssl)] private static partial void SSL_set_accept_state(nint ssl);
    [LibraryImport(Ssl)] private static partial int SSL_set_num_tickets(nint ssl, nint count);
    [LibraryImport(Ssl)] private static partial int SSL_new_session_ticket(nint ssl);
    [LibraryImport(Ssl)] private static partial nint SSL_get_session(nint ssl);
    [LibraryImport(Ssl)] private static partial int i2d_SSL_SESSION(nint session, byte** output);
    [LibraryImport(Ssl)] private static partial nint d2i_SSL_SESSION(nint reused, byte** input, nint length);
    [LibraryImport(Ssl)] private static partial int SSL_CTX_add_session(OpenSslContext context, nint session);
    [LibraryImport(Ssl)] private static partial nint SSL_CTX_get_cert_store(OpenSslContext context);
    [LibraryImport(Ssl)] private static partial nint SSL_CTX_set_timeout(OpenSslContext context, nint seconds);

    [LibraryImport(Ssl)]
    private static partial int SSL_CTX_set_session_id_context(
        OpenSslContext context, ReadOnlySpan<byte> id, int length);

    [LibraryImport(Ssl)]
    private static partial int SSL_SESSION_set1_id_context(nint session, ReadOnlySpan<byte> id, int length);

    [LibraryImport(Ssl)]
    private static partial void SSL_set_cert_cb(nint ssl, delegate* unmanaged<nint, nint, int> callback, nint argument);

    [LibraryImport(Ssl)]
    private static partial void SSL_CTX_set_verify(
        OpenSslContext context, int mode, delegate* unmanaged<int, nint, int> callback);

    [LibraryImport(Crypto)] private static partial nint X509_get_default_cert_area();
    [LibraryImport(Crypto)] private static partial nint X509_LOOKUP_file();
    [LibraryImport(Crypto)] private static partial nint X509_STORE_add_lookup(nint store, nint method);
    [LibraryImport(Crypto)] private static partial int X509_STORE_set_flags(nint store, nint flags);
    [LibraryImport(Crypto)] private static partial int X509_STORE_CTX_get_error(nint check);
    [LibraryImport(Crypto)] private static partial void X509_STORE_CTX_set_error(nint check, int error);

    [LibraryImport(Crypto, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int X509_load_crl_file(nint lookup, string file, int format);

    [LibraryImport(Crypto, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int X509_load_cert_file(nint lookup, string file, int format);
}
