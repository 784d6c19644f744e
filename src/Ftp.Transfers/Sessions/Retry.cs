namespace Ftp.Transfers.Sessions;

/// <summary>The tries of one piece of work. Only those that get no further count against it.</summary>
internal sealed class Retry(SessionSettings settings)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(0.5), LongestPause = TimeSpan.FromSeconds(30);

    private int failures, stalls;
    private long furthest;

    public static bool IsTransient(Exception failure) => failure
        is FtpConnectionException { IsPermanent: false } or FtpTransferException
        or FtpRefusedException { Reply.Code: 425 or 426 or 451 or 522 };

    /// <summary>Notes a failure, and says whether another try is due.</summary>
    /// <param name="failure">What went wrong.</param>
    /// <param name="reached">How far the work has got, in any unit.</param>
    public bool Allows(Exception failure, long reached = 0)
    {
        if (!IsTransient(failure))
            return false;
        if (reached > furthest)
            (furthest, failures, stalls) = (reached, 0, 0);
        // Each stall costs a whole timeout, and whoever set one wants an answer in about that time.
        if (failure is FtpConnectionException { IsTimeout: true } or FtpTransferException { IsTimeout: true })
            stalls++;
        return ++failures <= settings.Retries && (stalls < 2 || settings.RetryWait is not null);
    }

    /// <summary>The first retry is at once; after that the pause doubles.</summary>
    public Task PauseAsync(Exception failure, CancellationToken cancel)
    {
        var doubled = failures < 2 ? TimeSpan.Zero : FirstPause * Math.Pow(2, Math.Min(failures - 2, 10));
        var pause = settings.RetryWait ?? (doubled < LongestPause ? doubled : LongestPause);
        var when = pause > TimeSpan.Zero ? $" in {pause.TotalSeconds:0.#} s" : "";
        settings.Retrying?.Invoke($"Trying again{when}: {failure.Message.Split('\n')[^1]}");
        return Task.Delay(pause, settings.Clock, cancel);
    }
}
