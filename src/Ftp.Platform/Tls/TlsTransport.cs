namespace Ftp.Platform.Tls;

/// <summary>The peer answered the start of a handshake with text.</summary>
internal sealed class ClearTextException(string message) : IOException(message);

/// <summary>The stream under a client's TLS. It sees two things that TLS libraries do not tell plainly.</summary>
internal sealed class TlsTransport(Stream inner) : SequentialStream
{
    private bool hasBegun;

    /// <summary>Whether a read has met the end of the stream.</summary>
    public bool HasEnded { get; private set; }

    /// <exception cref="ClearTextException">The first byte is printable, which that of a record never is.</exception>
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        var count = await inner.ReadAsync(buffer, cancel);
        if (count > 0 && !hasBegun && buffer.Span[0] is >= (byte)' ' and <= (byte)'~')
            throw new ClearTextException("the server answered in clear text");
        hasBegun |= count > 0;
        HasEnded |= count == 0 && !buffer.IsEmpty;
        return count;
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default) =>
        inner.WriteAsync(buffer, cancel);

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
