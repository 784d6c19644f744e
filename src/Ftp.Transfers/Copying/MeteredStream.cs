using Ftp.Platform;

namespace Ftp.Transfers.Copying;

/// <summary>
/// Reads another stream, counts its bytes, and holds them to a speed limit. It leaves that stream open.
/// </summary>
internal sealed class MeteredStream(Stream source, RateLimit? rate = null, Action<long>? progress = null)
    : SequentialStream
{
    public long Bytes { get; private set; }

    public override bool CanWrite => false;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        var count = await source.ReadAsync(buffer[..(rate?.Step(buffer.Length) ?? buffer.Length)], cancel);
        Bytes += count;
        progress?.Invoke(Bytes);
        await (rate?.PayAsync(count, cancel) ?? Task.CompletedTask);
        return count;
    }
}
