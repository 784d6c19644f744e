namespace Ftp.Platform.Tls;

/// <summary>
/// Follows the records that arrive under TLS, and ends the stream after an alert. Wine's TLS swallows a closing alert
/// and reads on, while vsftpd waits for the answer to it.
/// </summary>
internal sealed class AlertWatch(Stream inner) : SequentialStream
{
    private const byte Alert = 21;

    // The type, two bytes of version and two of length.
    private readonly byte[] header = new byte[5];
    private int headerBytes;
    private int bodyLeft;

    /// <summary>Off during the handshake, in which an alert may be a mere warning.</summary>
    public bool IsOn { get; set; }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        if (IsOn && header[0] == Alert && headerBytes == 0 && bodyLeft == 0)
            return 0;
        var count = await inner.ReadAsync(buffer, cancel);
        Follow(buffer.Span[..count]);
        return count;
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default) =>
        inner.WriteAsync(buffer, cancel);

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }

    private void Follow(ReadOnlySpan<byte> bytes)
    {
        while (bytes.Length > bodyLeft)
        {
            header[headerBytes++] = bytes[bodyLeft];
            bytes = bytes[(bodyLeft + 1)..];
            bodyLeft = headerBytes == header.Length ? (header[3] << 8) | header[4] : 0;
            headerBytes %= header.Length;
        }
        bodyLeft -= bytes.Length;
    }
}
