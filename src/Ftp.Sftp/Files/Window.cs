using System.Diagnostics;
using Ftp.Sftp.Session;

namespace Ftp.Sftp.Files;

/// <summary>
/// How many bytes of one file to keep in flight. It grows while blocks come back soon. On a slow link or under a speed
/// limit it stays small, since whatever is in flight must arrive before the command after a Ctrl-C is answered.
/// </summary>
internal sealed class Window : IDisposable
{
    private const int Smallest = 64 * 1024, First = 240 * 1024, SmallestBlock = 32 * 1024;

    // For all files together. It is twice the window of ssh itself, so more would gain nothing.
    private const int Largest = 4 << 20;
    private const int MostBlocks = 256;
    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(1);

    private readonly Channel channel;
    private readonly int largestBlock;
    private readonly Queue<(int Bytes, long SentAt)> blocks = new();
    private int size = First, inFlight;

    public Window(Channel channel, int largestBlock)
    {
        (this.channel, this.largestBlock) = (channel, largestBlock);
        channel.CountTransfer(+1);
    }

    public bool HasRoom => inFlight < Size && blocks.Count < MostBlocks;

    public int BlockBytes => Math.Min(largestBlock, Math.Max(SmallestBlock, (Size / 4) & ~0xFFF));

    private int Size => Math.Min(size, Math.Max(Smallest, Largest / Math.Max(1, channel.Transfers)));

    public void OnSent(int bytes)
    {
        blocks.Enqueue((bytes, Stopwatch.GetTimestamp()));
        inFlight += bytes;
    }

    /// <summary>The oldest block is done with.</summary>
    public void OnAnswered()
    {
        var (bytes, sentAt) = blocks.Dequeue();
        inFlight -= bytes;
        var isQuick = Stopwatch.GetElapsedTime(sentAt) < Slow;
        size = Math.Clamp(isQuick ? size + (2 * bytes) : size - bytes, Smallest, Largest);
    }

    public void Dispose() => channel.CountTransfer(-1);
}
