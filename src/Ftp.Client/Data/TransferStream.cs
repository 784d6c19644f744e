using System.Buffers;
using Ftp.Platform;

namespace Ftp.Data;

/// <summary>A transfer's data as local bytes: counted, and with line ends converted.</summary>
internal sealed class TransferStream(Transfer transfer, FtpTransferOptions options, bool isUpload) : SequentialStream
{
    // The wire's line ends are those of Windows.
    private readonly bool converts =
        options.Type == FtpType.Ascii && !LocalSystem.HasCrLfText && (isUpload || !options.KeepReturns);

    private byte[]? wire;
    private bool heldReturn;
    private byte? spare;

    public override bool CanRead => !isUpload;

    public override bool CanWrite => isUpload;

    /// <summary>Whether the kernel may move the bytes without showing them to us.</summary>
    public bool IsBare => !converts && transfer.Data.IsBare;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        if (buffer.IsEmpty)
            return 0;
        if (spare is { } kept)
        {
            (buffer.Span[0], spare) = (kept, null);
            return 1;
        }
        if (!converts || buffer.Length > 1)
            return await ConvertAsync(buffer);
        // Converting needs room for two bytes.
        var pair = new byte[2];
        var count = await ConvertAsync(pair);
        (buffer.Span[0], spare) = (pair[0], count == 2 ? pair[1] : null);
        return Math.Min(count, 1);
    }

    private async ValueTask<int> ConvertAsync(Memory<byte> buffer)
    {
        if (!converts)
            return await ReceiveAsync(buffer);
        wire ??= ArrayPool<byte>.Shared.Rent(Pump.BufferBytes);
        while (await ReceiveAsync(wire.AsMemory(0, Math.Min(wire.Length, buffer.Length - 1))) is > 0 and var count)
        {
            if (LineEnds.FromNetwork(wire.AsSpan(0, count), buffer.Span, ref heldReturn) is > 0 and var converted)
                return converted;
        }
        if (!heldReturn)
            return 0;
        (buffer.Span[0], heldReturn) = ((byte)'\r', false);
        return 1;
    }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
    {
        while (!buffer.IsEmpty)
        {
            var piece = buffer[..Math.Min(buffer.Length, Pump.BufferBytes)];
            buffer = buffer[piece.Length..];
            if (converts)
            {
                wire ??= ArrayPool<byte>.Shared.Rent(2 * Pump.BufferBytes);
                piece = wire.AsMemory(0, LineEnds.ToNetwork(piece.Span, wire));
            }
            await transfer.GuardAsync(async () =>
            {
                await transfer.Data.Stream.WriteAsync(piece, transfer.Stop);
                return true;
            });
            transfer.Count(piece.Length);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (wire is not null)
            ArrayPool<byte>.Shared.Return(wire);
        wire = null;
        base.Dispose(disposing);
    }

    private async ValueTask<int> ReceiveAsync(Memory<byte> buffer)
    {
        var count = await transfer.GuardAsync(() => transfer.Data.Stream.ReadAsync(buffer, transfer.Stop));
        if (count > 0)
            transfer.Count(count);
        return count;
    }
}
