namespace Ftp.Control;

/// <summary>The server began as an SSH server does, and so will never send a reply.</summary>
internal sealed class SshBannerException() : IOException("the server speaks SSH");

/// <summary>
/// Reads replies off the control connection. A read is never cancelled, only no longer waited for, so an interrupted
/// command loses neither half a reply nor half a TLS record.
/// </summary>
internal sealed class ReplyReader(Stream stream, Func<byte[], string> decode)
{
    private readonly byte[] buffer = new byte[16 * 1024];
    private readonly LineSplitter lines = new();
    private readonly ReplyParser parser = new();
    private ReadOnlyMemory<byte> unread;
    private Task<FtpReply>? pending;
    private bool hasReadLine;

    /// <summary>Counts reads, which tells a long reply from a stalled one.</summary>
    public int Activity { get; private set; }

    public bool HasUnreadBytes => pending is not null || !unread.IsEmpty || !lines.Rest.IsEmpty;

    /// <summary>The next reply. It stays the next until it is taken.</summary>
    public Task<FtpReply> Next => pending ??= ReadAsync();

    /// <summary>Is called before each read from the network.</summary>
    public required Action BeforeRead { get; init; }

    public void LimitReplies(int characters) => parser.Limit = characters;

    /// <summary>Takes a reply that has come, or throws why none will.</summary>
    public FtpReply Take()
    {
        var reply = Next.GetAwaiter().GetResult();
        pending = null;
        return reply;
    }

    private async Task<FtpReply> ReadAsync()
    {
        while (true)
        {
            while (!unread.IsEmpty)
            {
                if (lines.Next(ref unread) is not { } line)
                    continue;
                if (!hasReadLine && line.AsSpan().StartsWith("SSH-"u8))
                    throw new SshBannerException();
                hasReadLine = true;
                if (parser.Add(decode(line)) is { } reply)
                    return reply;
            }
            BeforeRead();
            var count = await stream.ReadAsync(buffer);
            if (count == 0)
                throw new EndOfStreamException("the server closed the connection");
            unread = buffer.AsMemory(0, count);
            Activity++;
        }
    }
}
