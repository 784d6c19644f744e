using Ftp.Sftp.Packets;

namespace Ftp.Sftp.Session;

/// <summary>
/// Writes requests in order on a thread of its own, so that a server that has stopped reading blocks no caller. Small
/// ones that wait together leave in one write.
/// </summary>
internal sealed class Outbox
{
    private const int BatchBytes = 64 * 1024;

    private readonly Queue<Request> queue = new();
    private bool isClosed;

    /// <param name="output">Is disposed of at the end.</param>
    /// <param name="onWritten">Is called after each request.</param>
    public Outbox(Stream output, Action onWritten) =>
        new Thread(() => Run(output, onWritten)) { IsBackground = true }.Start();

    public void Add(Request request)
    {
        lock (queue)
        {
            queue.Enqueue(request);
            Monitor.Pulse(queue);
        }
    }

    /// <summary>Ends the output after what is queued.</summary>
    public void Close()
    {
        lock (queue)
        {
            isClosed = true;
            Monitor.Pulse(queue);
        }
    }

    private void Run(Stream output, Action onWritten)
    {
        try
        {
            using var batch = new BufferedStream(output, BatchBytes);
            while (Take(out var isLast) is { } request)
            {
                batch.Write(request.Bytes);
                request.Release();
                if (isLast)
                    batch.Flush();
                onWritten();
            }
        }
        catch (Exception failure) when (failure is IOException or ObjectDisposedException)
        {
            // ssh has gone. Whoever reads its output says why.
        }
    }

    private Request? Take(out bool isLast)
    {
        lock (queue)
        {
            while (queue.Count == 0 && !isClosed)
                Monitor.Wait(queue);
            isLast = queue.Count == 1;
            return queue.TryDequeue(out var request) ? request : null;
        }
    }
}
