using Ftp.Platform.Processes;
using Ftp.Terminal;

namespace Ftp.Shell.Jobs;

/// <summary>The local programs that share the terminal with us, and so get each Ctrl-C too.</summary>
internal sealed class Children(UserTerminal terminal)
{
    private const int EndedByInterrupt = 128 + 2;
    private static readonly TimeSpan LongestSignalDelay = TimeSpan.FromSeconds(1);

    private int running;
    private volatile bool wasInterrupted;

    public bool AreRunning => Volatile.Read(ref running) > 0;

    /// <summary>To be called once a SIGINT has cancelled the command in hand.</summary>
    public void NoteInterrupt() => wasInterrupted = true;

    /// <summary>Starts a program. The terminal's modes are put back when it has ended.</summary>
    public Child Start(Func<ChildProcess> start)
    {
        var modes = terminal.GuardModes();
        try
        {
            wasInterrupted = false;
            var child = new Child(this, start(), modes);
            Interlocked.Increment(ref running);
            return child;
        }
        catch
        {
            modes.Dispose();
            throw;
        }
    }

    internal sealed class Child(Children all, ChildProcess process, IDisposable modes)
    {
        private int? status;

        public Stream Pipe => process.Pipe;

        public bool HasEnded => status is not null;

        /// <summary>Whether it was ended by a Ctrl-C that came to us too.</summary>
        public bool WasInterrupted => status == EndedByInterrupt && all.wasInterrupted;

        public void Terminate() => process.Terminate();

        /// <summary>Closes the pipe, and returns the exit status.</summary>
        public int Wait() => status ??= WaitOnce();

        private int WaitOnce()
        {
            try
            {
                var result = process.Wait();
                // Our own SIGINT is handled on another thread. Until it has been, a macro would go on to its next line.
                if (result == EndedByInterrupt)
                    SpinWait.SpinUntil(() => all.wasInterrupted, LongestSignalDelay);
                return result;
            }
            finally
            {
                modes.Dispose();
                Interlocked.Decrement(ref all.running);
            }
        }
    }
}
