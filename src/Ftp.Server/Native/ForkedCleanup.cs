using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ftp.Platform;
using Ftp.Platform.Descriptors;

namespace Ftp.Server.Native;

/// <summary>
/// Leaves a last step to a copy of this process as it is now, with its present ids, root folder and AFS tokens. The
/// copy sleeps until this object is disposed or this process dies, and takes no other input from anyone.
/// </summary>
internal sealed partial class ForkedCleanup : IDisposable
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(60);

    private readonly int child, lifeline;

    /// <param name="step">Little but native calls: the copy has none of the runtime's other threads.</param>
    public ForkedCleanup(Action step)
    {
        // The JIT keeps its code in shared memory, which a copy would write to.
        if (RuntimeFeature.IsDynamicCodeCompiled)
            throw new IOException("this needs a native build, made with a C linker at hand");
        (var end, lifeline) = Descriptor.Pipe();
        child = fork();
        if (child < 0)
            throw Errno.Failure(Errno.Last);
        if (child == 0)
            Outlive(end, step);
        Descriptor.Close(end);
    }

    /// <summary>Returns when the step has been taken.</summary>
    public void Dispose()
    {
        Descriptor.Close(lifeline);
        while (waitpid(child, out _, 0) < 0 && Errno.Last == Errno.Interrupted)
            continue;
    }

    private void Outlive(int end, Action step)
    {
        try
        {
            Descriptor.Close(lifeline);
            // Standard input leads to the login process, which the copy must not hold.
            _ = dup2(end, 0);
            Span<byte> nothing = stackalloc byte[1];
            while (Descriptor.Read(0, nothing) > 0)
                continue;
            Daemon.DieAfter(TimeLimit);
            step();
        }
        finally
        {
            Exit(0);
        }
    }

    [LibraryImport("libc", SetLastError = true)] private static partial int fork();
    [LibraryImport("libc", SetLastError = true)] private static partial int waitpid(int id, out int status, int flags);
    [LibraryImport("libc")] private static partial int dup2(int from, int to);
    [LibraryImport("libc", EntryPoint = "_exit")] private static partial void Exit(int status);
}
