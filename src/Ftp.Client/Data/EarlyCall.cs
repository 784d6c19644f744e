using System.Diagnostics;
using System.Net.Sockets;
using Ftp.Platform.Sockets;

namespace Ftp.Data;

/// <summary>A data connection that is being made for a transfer which has not begun, and may never.</summary>
internal sealed class EarlyCall : IDisposable
{
    // Whatever lies between may drop an idle connection, and its end would pass for that of an empty file.
    private static readonly TimeSpan ShelfLife = TimeSpan.FromSeconds(1);

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly CancellationTokenSource hangUp = new();
    private readonly Task<Socket> connecting;

    public EarlyCall(string host, int port, DialOptions options) =>
        connecting = Dialer.ConnectAsync(host, port, options, hangUp.Token);

    /// <summary>Nothing is due before the command, so a connection that can be read has been closed.</summary>
    public bool IsStale => Stopwatch.GetElapsedTime(started) > ShelfLife
        || (connecting.IsCompletedSuccessfully && connecting.Result.Poll(TimeSpan.Zero, SelectMode.SelectRead));

    /// <summary>Hands the connection over, which leaves nothing to dispose of.</summary>
    public async Task<Socket> TakeAsync(CancellationToken abandon)
    {
        using (hangUp)
        await using (abandon.Register(hangUp.Cancel))
            return await connecting;
    }

    public void Dispose()
    {
        hangUp.Cancel();
        hangUp.Dispose();
        connecting.ContinueWith(made => made.Result.Dispose(), CancellationToken.None,
            TaskContinuationOptions.OnlyOnRanToCompletion, TaskScheduler.Default);
    }
}
