using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Ftp.Testing;

/// <summary>Waits for what another process or thread is about to do.</summary>
public static class Eventually
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <exception cref="TimeoutException">The condition did not come true.</exception>
    public static void True(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(5))
        {
            if (clock.Elapsed > Patience)
                throw new TimeoutException($"Waited in vain for {what}");
        }
    }
}
