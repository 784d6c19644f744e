namespace Ftp.Terminal.Progress;

/// <summary>How fast work is going, in bytes a second, and for how long it has not moved.</summary>
internal readonly record struct Pace(TimeSpan Elapsed, double Rate, TimeSpan Idle = default, bool HasEnded = false);

/// <summary>Measures the rate over the last few seconds, so that it is steady and still follows a change.</summary>
internal sealed class PaceMeter
{
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(5);

    private readonly Queue<(TimeSpan Time, long Bytes)> samples = new([(TimeSpan.Zero, 0L)]);
    private (TimeSpan Time, long Bytes, int? Files) lastChange;

    /// <summary>The average of work that has ended.</summary>
    public static Pace Overall(ProgressState state, TimeSpan elapsed) =>
        new(elapsed, Rate(state.Bytes - state.StartBytes, elapsed), HasEnded: true);

    public Pace Measure(ProgressState state, TimeSpan elapsed)
    {
        var moved = state.Bytes - state.StartBytes;
        if (moved != lastChange.Bytes || state.FilesDone != lastChange.Files)
            lastChange = (elapsed, moved, state.FilesDone);
        while (samples.Count > 1 && elapsed - samples.Peek().Time > Window)
            samples.Dequeue();
        var oldest = samples.Peek();
        samples.Enqueue((elapsed, moved));
        return new(elapsed, Rate(moved - oldest.Bytes, elapsed - oldest.Time), elapsed - lastChange.Time);
    }

    // The count goes down when work starts over.
    private static double Rate(long bytes, TimeSpan time) =>
        bytes > 0 && time > TimeSpan.Zero ? bytes / time.TotalSeconds : 0;
}
