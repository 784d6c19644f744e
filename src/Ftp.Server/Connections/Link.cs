using System.Buffers;
using System.Net.Sockets;
using System.Security.Authentication;
using Ftp.Platform.Descriptors;
using Ftp.Platform.Tls;

namespace Ftp.Server.Connections;

/// <summary>
/// Bytes to and from a peer, in the clear or through TLS. The socket never blocks: the owner does the waiting, and so
/// decides what else to watch and when to give up. Any failure of the connection is a SocketException.
/// </summary>
internal sealed class Link : IDisposable
{
    public const int NotReady = -1;
    private const int RecordBytes = 64 << 10, MostReadsToDiscard = 16;

    private byte[]? records;

    public Link(Socket socket, Action<DescriptorWatch> wait)
    {
        (Socket, Wait) = (socket, wait);
        socket.Blocking = false;
    }

    public Socket Socket { get; }

    /// <summary>Returns when the watch may be ready, or throws to give up.</summary>
    public Action<DescriptorWatch> Wait { get; set; }

    public OpenSslEngine? Tls { get; private set; }

    /// <summary>Whether TLS ended without the peer's word that it was done, so that anyone may have cut it.</summary>
    public bool WasCut { get; private set; }

    public DescriptorWatch Readable => new((int)Socket.Handle);

    public DescriptorWatch Writable => new((int)Socket.Handle, Descriptor.Writable);

    /// <summary>Returns the length read, 0 at the end, or NotReady.</summary>
    public int TryReceive(Span<byte> buffer)
    {
        if (Tls is null)
            return ReceiveRaw(buffer);
        while (true)
        {
            var step = Tls.Decrypt(buffer, out var count);
            if (step == TlsStep.Failed)
                throw Broken($"TLS error: {Tls.Error}");
            if (count > 0 || step == TlsStep.Closed)
                return count;
            var received = ReceiveRecords(Tls);
            WasCut = received == 0;
            if (received <= 0)
                return received;
        }
    }

    public int Receive(Span<byte> buffer)
    {
        int count;
        while ((count = TryReceive(buffer)) == NotReady)
            Wait(Readable);
        return count;
    }

    public void Send(ReadOnlySpan<byte> bytes)
    {
        if (Tls is null)
            SendRaw(bytes);
        else if (bytes.IsEmpty || Tls.Encrypt(bytes) == TlsStep.Done)
            SendRaw(Tls.TakeOutput().Span);
        else
            throw Broken($"TLS error: {Tls.Error}");
    }

    /// <summary>Shakes hands, and from here on owns the engine.</summary>
    /// <exception cref="AuthenticationException">The handshake failed, and the link is still in the clear.</exception>
    public void Secure(OpenSslEngine engine)
    {
        try
        {
            ShakeHands(engine);
            Tls = engine;
        }
        catch
        {
            engine.Dispose();
            throw;
        }
    }

    /// <summary>Tells a TLS peer that what it got was everything.</summary>
    public void AnnounceEnd()
    {
        if (Tls is null)
            return;
        Tls.Shutdown();
        SendRaw(Tls.TakeOutput().Span);
    }

    /// <summary>Closing with input unread resets a connection, and drops whatever is still on its way out.</summary>
    public void DiscardInput()
    {
        Span<byte> unwanted = stackalloc byte[4096];
        for (var i = 0; i < MostReadsToDiscard && Socket.Receive(unwanted, SocketFlags.None, out _) > 0; i++)
            continue;
    }

    public void Dispose()
    {
        Socket.Dispose();
        Tls?.Dispose();
        if (records is not null)
            ArrayPool<byte>.Shared.Return(records);
        records = null;
    }

    private void ShakeHands(OpenSslEngine engine)
    {
        while (true)
        {
            var step = engine.Handshake();
            SendRaw(engine.TakeOutput().Span);
            if (step == TlsStep.Done)
                return;
            if (step != TlsStep.NeedsInput)
                throw new AuthenticationException(Complaint(engine, step));
            int received;
            while ((received = ReceiveRecords(engine)) == NotReady)
                Wait(Readable);
            if (received == 0)
                throw Broken("closed during the TLS handshake");
        }
    }

    private static string Complaint(OpenSslEngine engine, TlsStep step) =>
        step == TlsStep.Closed ? "the client gave up"
        : engine.Facts() is { Fault: not CertificateFault.None } facts ? $"{engine.Error}: {facts.FaultText}"
        : engine.Error;

    private int ReceiveRecords(OpenSslEngine engine)
    {
        records ??= ArrayPool<byte>.Shared.Rent(RecordBytes);
        var count = ReceiveRaw(records);
        engine.Input = records.AsMemory(0, Math.Max(count, 0));
        return count;
    }

    private int ReceiveRaw(Span<byte> buffer)
    {
        var count = Socket.Receive(buffer, SocketFlags.None, out var error);
        return error switch
        {
            SocketError.Success => count,
            SocketError.WouldBlock => NotReady,
            _ => throw new SocketException((int)error),
        };
    }

    private void SendRaw(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var count = Socket.Send(bytes, SocketFlags.None, out var error);
            if (error is not (SocketError.Success or SocketError.WouldBlock))
                throw new SocketException((int)error);
            bytes = bytes[count..];
            if (!bytes.IsEmpty)
                Wait(Writable);
        }
    }

    private static SocketException Broken(string reason) => new((int)SocketError.ConnectionAborted, reason);
}
