using System.Buffers;
using System.Runtime.InteropServices;
using static Ftp.Platform.Tls.OpenSsl;

namespace Ftp.Platform.Tls;

/// <summary>How a step of the engine ended.</summary>
internal enum TlsStep
{
    Done,
    NeedsInput,
    Closed,
    Failed,
}

/// <summary>
/// One SSL object between two buffers: it turns records into text and back, and never touches a socket. So TLS runs
/// over any stream without blocking a thread, and many records cross the kernel in one call. Not thread-safe.
/// </summary>
internal sealed unsafe class OpenSslEngine : IDisposable
{
    private const int WantRead = 2, ZeroReturn = 6, RetryRead = 0x01 | 0x08, Flush = 11, SourceAndSink = 0x400 | 0x80;

    private static readonly nint Method = NewMethod();

    private GCHandle self;
    private ArrayBufferWriter<byte> output = new(), spare = new();

    public OpenSslEngine(OpenSslContext context)
    {
        self = GCHandle.Alloc(this);
        Handle = SSL_new(context);
        var bio = BIO_new(Method);
        BIO_set_data(bio, GCHandle.ToIntPtr(self));
        BIO_set_init(bio, 1);
        SSL_set_bio(Handle, bio, bio);
    }

    /// <summary>The SSL object, to be set up as a client or a server before the handshake.</summary>
    public nint Handle { get; private set; }

    /// <summary>Receives each session that the peer issues. The session is only lent.</summary>
    public Action<nint>? SessionIssued { get; init; }

    /// <summary>Called when the peer asks for our certificate.</summary>
    public Action? CertificateRequested { get; init; }

    /// <summary>Received bytes that are still to be decrypted.</summary>
    public ReadOnlyMemory<byte> Input { get; set; }

    public bool HasOutput => output.WrittenCount > 0;

    /// <summary>The reason for the last Failed.</summary>
    public string Error { get; private set; } = "";

    public static OpenSslEngine Of(nint ssl) => OfBio(SSL_get_rbio(ssl));

    /// <summary>The bytes to send, which stay valid until the next call.</summary>
    public ReadOnlyMemory<byte> TakeOutput()
    {
        spare.ResetWrittenCount();
        (output, spare) = (spare, output);
        return spare.WrittenMemory;
    }

    public TlsStep Handshake() => Judge(SSL_do_handshake(Ready()));

    /// <summary>Decrypts as many records as fit. The step says why it stopped.</summary>
    public TlsStep Decrypt(Span<byte> buffer, out int count)
    {
        for (count = 0; count < buffer.Length;)
        {
            var result = SSL_read(Ready(), buffer[count..], buffer.Length - count);
            if (result <= 0)
                return Judge(result);
            count += result;
        }
        return TlsStep.Done;
    }

    public TlsStep Encrypt(ReadOnlySpan<byte> text) => Judge(SSL_write(Ready(), text, text.Length));

    public void Shutdown() => _ = SSL_shutdown(Ready());

    public TlsFacts Facts()
    {
        var verdict = SSL_get_verify_result(Handle);
        var fault = verdict switch
        {
            0 => CertificateFault.None,
            2 or 18 or 19 or 20 or 21 => CertificateFault.UnknownIssuer,
            9 => CertificateFault.NotYetValid,
            10 => CertificateFault.Expired,
            62 or 64 => CertificateFault.WrongName,
            _ => CertificateFault.Other,
        };
        return new TlsFacts(Text(SSL_get_version(Handle)) ?? "",
            Text(SSL_CIPHER_get_name(SSL_get_current_cipher(Handle))) ?? "", SSL_session_reused(Handle) == 1,
            PeerCertificate(), fault, Text(X509_verify_cert_error_string(verdict)) ?? "");
    }

    public void Dispose()
    {
        if (Handle == 0)
            return;
        SSL_free(Handle);
        Handle = 0;
        self.Free();
    }

    private byte[]? PeerCertificate() => SSL_get0_peer_certificate(Handle) is not 0 and var peer ? Encode(peer) : null;

    // SSL_get_error reads this thread's error queue, so what others left there must go first.
    private nint Ready()
    {
        ObjectDisposedException.ThrowIf(Handle == 0, this);
        ERR_clear_error();
        return Handle;
    }

    private TlsStep Judge(int result)
    {
        switch (result > 0 ? 0 : SSL_get_error(Handle, result))
        {
            case 0:
                return TlsStep.Done;
            case WantRead:
                return TlsStep.NeedsInput;
            case ZeroReturn:
                return TlsStep.Closed;
            default:
                Error = TakeError();
                return TlsStep.Failed;
        }
    }

    private static OpenSslEngine OfBio(nint bio) => (OpenSslEngine)GCHandle.FromIntPtr(BIO_get_data(bio)).Target!;

    private static nint NewMethod()
    {
        var method = BIO_meth_new(SourceAndSink, Marshal.StringToCoTaskMemUTF8("buffers"));
        _ = BIO_meth_set_read(method, &GiveInput);
        _ = BIO_meth_set_write(method, &KeepOutput);
        _ = BIO_meth_set_ctrl(method, &Control);
        return method;
    }

    [UnmanagedCallersOnly]
    private static int GiveInput(nint bio, byte* buffer, int size)
    {
        var engine = OfBio(bio);
        var count = Math.Min(size, engine.Input.Length);
        if (count == 0)
        {
            BIO_set_flags(bio, RetryRead);
            return -1;
        }
        BIO_clear_flags(bio, RetryRead);
        engine.Input.Span[..count].CopyTo(new Span<byte>(buffer, count));
        engine.Input = engine.Input[count..];
        return count;
    }

    [UnmanagedCallersOnly]
    private static int KeepOutput(nint bio, byte* bytes, int count)
    {
        OfBio(bio).output.Write(new ReadOnlySpan<byte>(bytes, count));
        return count;
    }

    [UnmanagedCallersOnly]
    private static nint Control(nint bio, int command, nint number, nint pointer) => command == Flush ? 1 : 0;
}
