namespace Ftp.Platform.Windows;

/// <summary>
/// A standard stream that is a pipe or a file. Console's own hides a closed pipe, and FileStream keeps an offset that
/// garbles a file which a child writes to as well.
/// </summary>
internal sealed class HandleStream(nint handle) : SequentialStream
{
    public override int Read(Span<byte> buffer)
    {
        if (Kernel32.ReadFile(handle, buffer, buffer.Length, out var count, 0) != 0)
            return count;
        var failure = Kernel32.Failure(Errno.Last);
        return Errno.Of(failure) == Errno.BrokenPipe ? 0 : throw failure;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        for (int count; !buffer.IsEmpty; buffer = buffer[count..])
        {
            if (Kernel32.WriteFile(handle, buffer, buffer.Length, out count, 0) == 0)
                throw Kernel32.Failure(Errno.Last);
        }
    }

    // Nothing can end the call itself, so after a cancellation it is left to fill a buffer that nobody reads.
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        var own = new byte[buffer.Length];
        var count = await Task.Run(() => Read(own.AsSpan()), cancel).WaitAsync(cancel);
        own.AsSpan(0, count).CopyTo(buffer.Span);
        return count;
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
    {
        Write(buffer.Span);
        return default;
    }
}
