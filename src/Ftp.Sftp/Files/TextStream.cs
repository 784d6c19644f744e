using Ftp.Data;
using Ftp.Platform;

namespace Ftp.Sftp.Files;

/// <summary>Reads another stream with its line ends made LF, or CR LF. Version 3 has no text mode of its own.</summary>
internal sealed class TextStream(Stream source, bool toCrLf) : SequentialStream
{
    private const int BlockBytes = 32 * 1024;

    private readonly byte[] raw = new byte[BlockBytes], converted = new byte[2 * BlockBytes];
    private ReadOnlyMemory<byte> unread;
    private bool heldReturn, isAfterReturn;

    public override bool CanWrite => false;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        while (unread.IsEmpty)
        {
            if (await source.ReadAsync(raw, cancel) is > 0 and var read)
                unread = converted.AsMemory(0, Convert(raw.AsSpan(0, read)));
            else if (heldReturn)
                (unread, heldReturn) = ("\r"u8.ToArray(), false);
            else
                return 0;
        }
        var count = Math.Min(buffer.Length, unread.Length);
        unread[..count].CopyTo(buffer);
        unread = unread[count..];
        return count;
    }

    private int Convert(ReadOnlySpan<byte> piece) => toCrLf
        ? LineEnds.ToCrLf(piece, converted, ref isAfterReturn)
        : LineEnds.FromNetwork(piece, converted, ref heldReturn);
}
