using System.Net.Sockets;

namespace Ftp;

/// <summary>
/// Waits on the caller's thread. A near server answers sooner than an asynchronous wait can be handed from thread to
/// thread, so where <see cref="FtpOptions.MayBlock"/> allows, each wait begins like this. A short script against such a
/// server then never starts the thread pool or the timers.
/// </summary>
internal static class Brief
{
    public static readonly TimeSpan Wait = TimeSpan.FromMilliseconds(10);

    /// <summary>A server that has answered as fast as this is near.</summary>
    public static readonly TimeSpan RoundTrip = TimeSpan.FromMilliseconds(1);

    /// <summary>A broken socket is readable too: the read will tell the cause.</summary>
    public static bool IsReadable(this Socket socket, TimeSpan within)
    {
        try
        {
            return socket.Poll(within, SelectMode.SelectRead);
        }
        catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
        {
            return true;
        }
    }

    /// <summary>
    /// Waits on a thread of its own. After one asynchronous read that has to wait, as for a slow login, the runtime
    /// watches the socket for good, and wakes two threads at each reply that a brief wait has already taken.
    /// </summary>
    public static Task WhenReadable(this Socket socket) => socket.IsReadable(TimeSpan.Zero)
        ? Task.CompletedTask
        : Task.Factory.StartNew(() => socket.IsReadable(Timeout.InfiniteTimeSpan), CancellationToken.None,
            TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Cancels the work after so long. What is done already needs no timer.</summary>
    public static Task<T> LimitedBy<T>(this Task<T> work, CancellationTokenSource limit, TimeSpan time)
    {
        if (!work.IsCompleted)
            limit.CancelAfter(time);
        return work;
    }
}
