using System.Net.Sockets;
using Ftp.Connecting;

namespace Ftp.Data;

/// <summary>A data connection that is being made for a transfer which has not begun, and may never.</summary>
internal sealed class EarlyCall : IDisposable
{
    private readonly CancellationTokenSource hangUp = new();
    private readonly Task<Socket> connecting;

    public EarlyCall(string host, int port, FtpOptions options) =>
        connecting = Dialer.ConnectAsync(host, port, options, hangUp.Token);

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
