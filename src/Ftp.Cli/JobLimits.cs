namespace Ftp.Cli;

/// <summary>How both programs run their jobs.</summary>
internal static class JobLimits
{
    public const int MostConnections = 64;

    // One for each of the usual connections, one that waits for input or a child, and one for signals and timers.
    private const int LeastThreads = 10;

    /// <summary>Each worker may block a thread on the disk, and the pool is slow to grow by itself.</summary>
    public static void AllowThreads() => ThreadPool.SetMinThreads(LeastThreads, 1);

    public static string DescribeRetry(Exception failure, TimeSpan delay) =>
        $"Trying again{(delay > TimeSpan.Zero ? $" in {delay.TotalSeconds:0.#} s" : "")}: "
        + $"{failure.Message.Split('\n')[^1]}";
}
