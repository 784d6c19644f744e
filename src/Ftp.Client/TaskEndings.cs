using System.Runtime.CompilerServices;

namespace Ftp;

internal static class TaskEndings
{
    /// <summary>Waits until the task has ended, well or not. Whoever cares looks at the task afterwards.</summary>
    public static ConfiguredTaskAwaitable Ended(this Task task) =>
        task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
