namespace Ftp.Platform.Terminals;

/// <summary>A terminal as a stream. It reads one byte at a time, and the wait for that can be cancelled.</summary>
internal sealed class TerminalStream(int device) : SequentialStream
{
    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        TerminalDevice.Wait(device, cancel);
        var next = TerminalDevice.Read(device);
        buffer.Span[0] = (byte)next;
        return new(next < 0 ? 0 : 1);
    }

    public override void Write(ReadOnlySpan<byte> buffer) => TerminalDevice.Write(device, buffer);

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
    {
        Write(buffer.Span);
        return default;
    }
}
