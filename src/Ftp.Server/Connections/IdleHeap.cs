using Ftp.Platform.Descriptors;

namespace Ftp.Server.Connections;

/// <summary>Gives back the memory of a session that was busy and has gone quiet. The collector would keep it.</summary>
internal sealed class IdleHeap
{
    private const int QuietMilliseconds = 1000, WorthwhileBytes = 512 << 10;

    private long allocatedAtLastTrim;

    /// <summary>Waits a moment for input, and trims the heap if none comes.</summary>
    public void TrimUnlessWoken(Span<DescriptorWatch> watches)
    {
        var allocated = GC.GetAllocatedBytesForCurrentThread();
        if (allocated - allocatedAtLastTrim < WorthwhileBytes)
            return;
        DescriptorWatch.WaitForAny(watches, QuietMilliseconds);
        foreach (var watch in watches)
        {
            if (watch.IsReady)
                return;
        }
        allocatedAtLastTrim = allocated;
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
