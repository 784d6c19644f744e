namespace Ftp.Platform;

internal static class Streams
{
    private const int BlockBytes = 64 * 1024;

    /// <summary>Whether one stream begins with all of the other.</summary>
    public static async Task<bool> StartsWithAsync(Stream whole, Stream start, CancellationToken cancel)
    {
        var (ours, theirs) = (new byte[BlockBytes], new byte[BlockBytes]);
        while (await start.ReadAtLeastAsync(theirs, BlockBytes, throwOnEndOfStream: false, cancel) is > 0 and var count)
        {
            var have = await whole.ReadAtLeastAsync(ours.AsMemory(0, count), count, throwOnEndOfStream: false, cancel);
            if (!ours.AsSpan(0, have).SequenceEqual(theirs.AsSpan(0, count)))
                return false;
        }
        return true;
    }
}
