namespace Ftp.Control;

/// <summary>Keeps a control connection usable through long and interrupted commands.</summary>
internal static class Recovery
{
    // Ctrl-C must be over within a second, and a new connection is cheaper than a longer wait.
    private static readonly TimeSpan CancelTimeout = TimeSpan.FromMilliseconds(600),
        RecoveryTimeout = TimeSpan.FromSeconds(2);

    /// <summary>Gets back in step after a transfer that did not end well, or closes the connection.</summary>
    public static Task RecoverAsync(this ControlChannel control, bool abort, bool hurry) =>
        WithinAsync(control, hurry ? CancelTimeout : RecoveryTimeout, async limit =>
        {
            if (abort)
                control.PostAbort();
            await control.ResynchronizeAsync(Timeout.InfiniteTimeSpan, limit);
        });

    /// <summary>Lets the replies to an interrupted command come, or closes the connection.</summary>
    public static Task SettleAsync(this ControlChannel control) =>
        WithinAsync(control, CancelTimeout, limit => control.TrySettleAsync(Timeout.InfiniteTimeSpan, limit));

    /// <summary>Waits for a transfer's next reply, and sends NOOP after each interval of silence.</summary>
    public static async Task<FtpReply> NextWithNoopsAsync(
        this ControlChannel control, Exchange transfer, TimeSpan interval, CancellationToken cancel)
    {
        while (true)
        {
            if (await control.TryNextAsync(transfer, interval, cancel) is { } reply)
                return reply;
            transfer.SentNoop = true;
            control.Write(Request.Of("NOOP"));
        }
    }

    private static async Task WithinAsync(ControlChannel control, TimeSpan time, Func<CancellationToken, Task> attempt)
    {
        using var limit = new CancellationTokenSource(time);
        try
        {
            await attempt(limit.Token);
        }
        catch (Exception failure) when (failure is FtpConnectionException or OperationCanceledException)
        {
            control.Dispose();
        }
    }
}
