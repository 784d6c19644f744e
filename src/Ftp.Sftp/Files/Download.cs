using Ftp.Platform;
using Ftp.Sftp.Packets;
using Ftp.Sftp.Session;
using Ftp.Transfers;

namespace Ftp.Sftp.Files;

/// <summary>
/// Reads a file with many blocks in flight. A small one takes two round trips: one to open it, and one for its bytes,
/// its end and a second look at it. The size only guides the requests; the file ends where the server says so.
/// </summary>
internal sealed class Download : SequentialStream, IFileReader
{
    private readonly Channel channel;
    private readonly string name;
    private readonly byte[] handle;
    private readonly Action<long>? progress;
    private readonly Window window;
    private readonly Queue<(Task<Reply> Reply, int Bytes)> requested = new();

    // The bytes that the last block should have had and did not.
    private int missing;
    private long position, requestedUpTo;
    private Reply? block;
    private ReadOnlyMemory<byte> unread;
    private Task<Reply>? lastLook;
    private bool isAtEnd, isDisposed;

    private Download(Channel channel, string name, byte[] handle, FileEntry entry, ReadOptions options)
    {
        (this.channel, this.name, this.handle, progress, Entry) = (channel, name, handle, options.Progress, entry);
        window = new Window(channel, channel.Limits.ReadBytes);
        Offset = position = requestedUpTo = Math.Min(options.Offset, entry.Size ?? long.MaxValue);
        Content = options.IsText && (LocalSystem.HasCrLfText || !options.KeepsReturns)
            ? new TextStream(this, toCrLf: LocalSystem.HasCrLfText)
            : this;
    }

    public Stream Content { get; }

    public FileEntry Entry { get; }

    public long Offset { get; }

    public override bool CanWrite => false;

    public static async Task<IFileReader> OpenAsync(
        Channel channel, RemotePath path, ReadOptions options, CancellationToken cancel)
    {
        // If the file is replaced between these two, the second look shows it.
        var looking = channel.Send(new Request(PacketType.Stat, path.Full));
        var open = new Request(PacketType.Open, path.Full).Add((uint)OpenFlags.Read).Add(new Attributes());
        var handle = (await channel.OpenAsync(open, cancel)).AsHandle(path.Given);
        try
        {
            var attributes = (await looking.WaitAsync(cancel)).TryAttributes()
                ?? (await channel.AskAsync(new Request(PacketType.FStat, handle), cancel)).TryAttributes();
            if (attributes?.Kind == EntryKind.Directory)
                throw new StoreException(StoreError.Refused, $"{path.Given}: Is a directory");
            var entry = (attributes ?? default).ToEntry(StorePath.Name(path.Given));
            options.OnReply?.Invoke(FtpReplies.Opening(path.Given, options.IsText, entry.Size));
            return new Download(channel, path.Given, handle, entry, options);
        }
        catch
        {
            _ = channel.Send(new Request(PacketType.Close, handle));
            throw;
        }
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        if (buffer.IsEmpty || !await FillAsync(cancel))
            return 0;
        var count = Math.Min(buffer.Length, unread.Length);
        unread[..count].CopyTo(buffer);
        Consume(count);
        return count;
    }

    public override async Task CopyToAsync(Stream destination, int bufferSize, CancellationToken cancel)
    {
        while (await FillAsync(cancel))
        {
            await destination.WriteAsync(unread, cancel);
            Consume(unread.Length);
        }
    }

    public async Task<ReadResult> CompleteAsync(CancellationToken cancel)
    {
        if (!isAtEnd)
            throw new InvalidOperationException("The file has not been read to its end.");
        var now = (await (lastLook ?? Look()).WaitAsync(cancel)).TryAttributes()?.ToEntry(Entry.Name);
        if (position < Entry.Size && position < (now ?? Entry).Size)
        {
            throw new StoreException(
                StoreError.TransferFailed, $"{name}: the transfer ended after {position} of {Entry.Size} bytes");
        }
        return new ReadResult(position - Offset) { Entry = now, Reply = FtpReplies.Complete };
    }

    // Nothing depends on the answer to CLOSE, so it costs no round trip.
    protected override void Dispose(bool disposing)
    {
        if (!isDisposed)
        {
            isDisposed = true;
            window.Dispose();
            _ = channel.Send(new Request(PacketType.Close, handle));
        }
        base.Dispose(disposing);
    }

    private void Consume(int count)
    {
        unread = unread[count..];
        position += count;
        progress?.Invoke(position - Offset);
    }

    // False at the end of the file.
    private async ValueTask<bool> FillAsync(CancellationToken cancel)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        cancel.ThrowIfCancellationRequested();
        if (!unread.IsEmpty || isAtEnd)
            return !isAtEnd;
        block?.Release();
        block = null;
        var asked = missing;
        if (missing > 0)
        {
            lastLook = null;
            block = await Read(position, missing).WaitAsync(cancel);
        }
        else
        {
            RequestMore();
            block = await requested.Peek().Reply.WaitAsync(cancel);
            asked = requested.Dequeue().Bytes;
            window.OnAnswered();
        }
        isAtEnd = block.Status == StatusCode.EndOfFile;
        if (isAtEnd)
            return false;
        unread = block.AsData(name);
        if (unread.IsEmpty || unread.Length > asked)
            throw new BadPacketException($"{unread.Length} bytes of {name} where {asked} were asked for");
        missing = asked - unread.Length;
        return true;
    }

    // The last request starts at the known size, to find the end. Only if it brings bytes do more follow.
    private void RequestMore()
    {
        var size = position > Entry.Size ? null : Entry.Size;
        while (window.HasRoom && !(requestedUpTo > size))
        {
            var left = size - requestedUpTo;
            var count = (int)Math.Min(window.BlockBytes, left > 0 ? left.Value : int.MaxValue);
            requested.Enqueue((Read(requestedUpTo, count), count));
            window.OnSent(count);
            requestedUpTo += count;
            lastLook = left == 0 ? Look() : null;
        }
    }

    private Task<Reply> Read(long offset, int count) =>
        channel.Send(new Request(PacketType.Read, handle).Add(offset).Add((uint)count));

    private Task<Reply> Look() => channel.Send(new Request(PacketType.FStat, handle));
}
