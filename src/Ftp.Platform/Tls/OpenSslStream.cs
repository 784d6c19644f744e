using System.Security.Authentication;

namespace Ftp.Platform.Tls;

/// <summary>Carries an engine's records over a stream.</summary>
internal sealed class OpenSslStream : TlsStream
{
    private const int LargestInput = 256 * 1024;

    private readonly OpenSslEngine engine;
    private readonly Stream transport;
    private readonly Lock engineLock = new();
    private readonly SemaphoreSlim sending = new(1);
    private byte[] input = new byte[8 * 1024];
    private int lastReceived;
    private TlsFacts? facts;

    private OpenSslStream(OpenSslEngine engine, Stream transport) =>
        (this.engine, this.transport) = (engine, transport);

    public override TlsFacts Facts => facts ?? throw new InvalidOperationException("The handshake is not done.");

    /// <summary>Shakes hands as the engine was set up to. From here on the stream owns both, also on failure.</summary>
    public static async Task<TlsStream> HandshakeAsync(OpenSslEngine engine, Stream transport, CancellationToken cancel)
    {
        var stream = new OpenSslStream(engine, transport);
        try
        {
            await stream.HandshakeAsync(cancel);
            return stream;
        }
        catch
        {
            await stream.DisposeAsync();
            throw;
        }
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        while (true)
        {
            TlsStep step;
            int count;
            lock (engineLock)
                step = engine.Decrypt(buffer.Span, out count);
            EndedCleanly = step == TlsStep.Closed;
            HasReceived |= count > 0;
            if (step == TlsStep.Failed)
                throw new IOException($"TLS error: {engine.Error}");
            if (count > 0 || step != TlsStep.NeedsInput)
                return count;
            // A key update or a renegotiation wants an answer.
            if (engine.HasOutput)
                await SendAsync(cancel);
            if (!await ReceiveAsync(cancel))
                return 0;
        }
    }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
    {
        if (buffer.IsEmpty)
            return;
        lock (engineLock)
        {
            if (engine.Encrypt(buffer.Span) != TlsStep.Done)
                throw new IOException($"TLS error while sending: {engine.Error}");
        }
        await SendAsync(cancel);
    }

    public override async Task ShutdownAsync(CancellationToken cancel)
    {
        lock (engineLock)
            engine.Shutdown();
        await SendAsync(cancel);
    }

    protected override void Dispose(bool disposing)
    {
        transport.Dispose();
        lock (engineLock)
            engine.Dispose();
        base.Dispose(disposing);
    }

    private async Task HandshakeAsync(CancellationToken cancel)
    {
        while (true)
        {
            var step = engine.Handshake();
            if (step is TlsStep.Failed or TlsStep.Closed)
            {
                await SendAlertAsync(cancel);
                throw new AuthenticationException(step == TlsStep.Failed ? engine.Error : "the peer gave up");
            }
            await SendAsync(cancel);
            if (step == TlsStep.Done)
                break;
            if (!await ReceiveAsync(cancel))
                throw new IOException("the connection was closed during the TLS handshake");
        }
        facts = engine.Facts();
    }

    private async Task SendAlertAsync(CancellationToken cancel)
    {
        try
        {
            await SendAsync(cancel);
        }
        catch (IOException)
        {
            // The peer has left; the reason that we have is the better one.
        }
    }

    private async ValueTask SendAsync(CancellationToken cancel)
    {
        await sending.WaitAsync(cancel);
        try
        {
            ReadOnlyMemory<byte> records;
            lock (engineLock)
                records = engine.TakeOutput();
            if (!records.IsEmpty)
                await transport.WriteAsync(records, cancel);
        }
        finally
        {
            sending.Release();
        }
    }

    private async ValueTask<bool> ReceiveAsync(CancellationToken cancel)
    {
        // The buffer grows only for a connection that fills it, so small files stay cheap.
        if (lastReceived == input.Length && input.Length < LargestInput)
            input = new byte[Math.Min(4 * input.Length, LargestInput)];
        lastReceived = await transport.ReadAsync(input, cancel);
        lock (engineLock)
            engine.Input = input.AsMemory(0, lastReceived);
        return lastReceived > 0;
    }
}
