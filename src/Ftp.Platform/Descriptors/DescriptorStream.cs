namespace Ftp.Platform.Descriptors;

/// <summary>
/// Unbuffered read and write on a descriptor. FileStream would keep an offset of its own, which garbles a file that a
/// child writes to as well. The async forms block their thread, but can be cancelled.
/// </summary>
internal sealed class DescriptorStream(int descriptor, bool owned = false) : SequentialStream
{
    // A pipe that polls as writable takes this much without blocking.
    private const int PipeAtom = 4096;

    private bool closed;

    public override int Read(Span<byte> buffer) => Descriptor.Read(descriptor, buffer);

    public override void Write(ReadOnlySpan<byte> buffer) => Descriptor.Write(descriptor, buffer);

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        Descriptor.Wait(descriptor, Descriptor.Readable, cancel);
        return new(Read(buffer.Span));
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
    {
        var step = cancel.CanBeCanceled ? PipeAtom : buffer.Length;
        for (var rest = buffer.Span; !rest.IsEmpty; rest = rest[Math.Min(step, rest.Length)..])
        {
            Descriptor.Wait(descriptor, Descriptor.Writable, cancel);
            Write(rest[..Math.Min(step, rest.Length)]);
        }
        return default;
    }

    protected override void Dispose(bool disposing)
    {
        if (owned && !closed)
            Descriptor.Close(descriptor);
        closed = true;
        base.Dispose(disposing);
    }
}
