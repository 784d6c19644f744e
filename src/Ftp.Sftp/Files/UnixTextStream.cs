using Ftp.Data;
using Ftp.Platform;

namespace Ftp.Sftp.Files;

/// <summary>Reads another stream with each CR LF turned into LF. Version 3 has no text mode of its own.</summary>
internal sealed class UnixTextStream(Stream source) : SequentialStream
{
    private const int BlockBytes = 32 * 1024;

    private readonly byte[] raw = new byte[BlockBytes], converted = new byte[BlockBytes + 1];
    private ReadOnlyMemory<byte> unread;
    private bool heldReturn;

    public override bool CanWrite => false;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        while (unread.IsEmpty)
        {
            if (await source.ReadAsync(raw, cancel) is > 0 and var read)
                unread = converted.AsMemory(0, LineEnds.FromNetwork(raw.AsSpan(0, read), converted, ref heldReturn));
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
}
