namespace Ftp.Server.Connections;

/// <summary>A moment on a clock that never jumps.</summary>
internal readonly record struct Deadline(long Tick)
{
    public static Deadline After(TimeSpan time) => new(Environment.TickCount64 + (long)time.TotalMilliseconds);

    public int MillisecondsLeft => (int)Math.Clamp(Tick - Environment.TickCount64, 0, int.MaxValue);

    public bool HasPassed => MillisecondsLeft == 0;
}
