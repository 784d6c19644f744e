using System.Runtime.InteropServices;
using Ftp.Platform.Terminals;

namespace Ftp.Terminal.Devices;

/// <summary>What may happen to a terminal while we wait for a key.</summary>
[Flags]
internal enum Disturbance
{
    None = 0,
    Resized = 1,

    /// <summary>We were stopped, so others have written to the screen and set the modes.</summary>
    Resumed = 2,

    /// <summary>A signal came that ends us unless the program handles it.</summary>
    Interrupted = 4,
}

/// <summary>Changes a terminal's modes, and sees to it that they are put back however the program ends.</summary>
internal sealed class ModeKeeper : IDisposable
{
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(25);

    private readonly Lock gate = new();
    private readonly List<Hold> holds = [];
    private readonly List<PosixSignalRegistration> signals = [];
    private CancellationTokenSource? waiting;
    private Disturbance disturbances;
    private bool ending;

    /// <summary>Changes the modes until the result is disposed. In the background, waits to be brought back.</summary>
    public IDisposable Change(int descriptor, Func<TerminalModes, TerminalModes> change, CancellationToken cancel)
    {
        WaitForForeground(descriptor, cancel);
        var hold = Remember(descriptor, change);
        TakeDisturbances();
        Apply();
        return hold;
    }

    /// <summary>Puts the present modes back when the result is disposed.</summary>
    public IDisposable Guard(int descriptor) => Remember(descriptor, null);

    /// <summary>Waits for input, or else returns what disturbed the wait, with the changed modes set again.</summary>
    public Disturbance WaitForInput(int descriptor, CancellationToken cancel)
    {
        WaitUntilReadableOrDisturbed(descriptor, cancel);
        var happened = TakeDisturbances();
        // Only by living on do we learn that the signal was handled.
        if (happened.HasFlag(Disturbance.Interrupted))
            cancel.WaitHandle.WaitOne(10 * Moment);
        cancel.ThrowIfCancellationRequested();
        if (happened is Disturbance.None or Disturbance.Resized)
            return happened;
        WaitForForeground(descriptor, cancel);
        happened |= TakeDisturbances();
        Apply();
        return happened;
    }

    /// <summary>Stops the job with the normal modes set. The next wait for input reports that it was resumed.</summary>
    public void Suspend()
    {
        Restore(hold => hold.Change is not null);
        TerminalDevice.SuspendJob();
        // The stop comes a moment later, or never if no shell with job control is there to resume us.
        for (var i = 0; i < 20 && !disturbances.HasFlag(Disturbance.Resumed); i++)
            Thread.Sleep(Moment);
        Report(Disturbance.Resumed);
    }

    public void Dispose()
    {
        End();
        AppDomain.CurrentDomain.ProcessExit -= OnExit;
        AppDomain.CurrentDomain.UnhandledException -= OnExit;
        signals.ForEach(signal => signal.Dispose());
    }

    // Setting the modes from the background would stop us, even on the way out. And a shell sends no signal when it
    // brings a running job back, so we have to look.
    private static void WaitForForeground(int descriptor, CancellationToken cancel)
    {
        while (TerminalDevice.IsInBackground(descriptor))
        {
            cancel.ThrowIfCancellationRequested();
            Thread.Sleep(2 * Moment);
        }
    }

    private void WaitUntilReadableOrDisturbed(int descriptor, CancellationToken cancel)
    {
        using var wake = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        lock (gate)
        {
            if (disturbances != Disturbance.None)
                return;
            waiting = wake;
        }
        try
        {
            TerminalDevice.Wait(descriptor, wake.Token);
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            // The disturbance is on record.
        }
        finally
        {
            lock (gate)
                waiting = null;
        }
    }

    private Hold Remember(int descriptor, Func<TerminalModes, TerminalModes>? change)
    {
        var hold = new Hold(this, descriptor, TerminalModes.Of(descriptor), change);
        lock (gate)
        {
            if (hold.Normal is not null && signals.Count == 0)
                WatchSignals();
            holds.Add(hold);
        }
        return hold;
    }

    private void WatchSignals()
    {
        if (!TerminalDevice.HasJobControl)
            return;
        AppDomain.CurrentDomain.ProcessExit += OnExit;
        AppDomain.CurrentDomain.UnhandledException += OnExit;
        On(PosixSignal.SIGTERM, _ => End());
        On(PosixSignal.SIGHUP, _ => End());
        On(PosixSignal.SIGINT, Interrupt);
        On(PosixSignal.SIGQUIT, Interrupt);
        On(PosixSignal.SIGWINCH, _ => Report(Disturbance.Resized));
        On(PosixSignal.SIGCONT, signal =>
        {
            // Otherwise the runtime sets the modes that it found at the start.
            signal.Cancel = true;
            Report(Disturbance.Resumed);
        });

        void On(PosixSignal signal, Action<PosixSignalContext> handler) =>
            signals.Add(PosixSignalRegistration.Create(signal, handler));
    }

    private void OnExit(object? sender, EventArgs details) => End();

    private void End()
    {
        lock (gate)
            ending = true;
        Restore(_ => true);
    }

    private void Interrupt(PosixSignalContext signal)
    {
        if (signal.Cancel)
            return;
        // A guarded child gets the signal too, and may well go on in its own modes.
        Restore(hold => hold.Change is not null);
        Report(Disturbance.Interrupted);
    }

    private void Report(Disturbance disturbance)
    {
        lock (gate)
        {
            disturbances |= disturbance;
            waiting?.Cancel();
        }
    }

    private Disturbance TakeDisturbances()
    {
        lock (gate)
        {
            var taken = disturbances;
            disturbances = Disturbance.None;
            return taken;
        }
    }

    private void Apply()
    {
        lock (gate)
        {
            if (!ending && holds is [.., { Normal: { } normal, Change: { } change } hold])
                change(normal).ApplyTo(hold.Device);
        }
    }

    private void Restore(Func<Hold, bool> isWanted)
    {
        lock (gate)
        {
            foreach (var hold in holds.Where(isWanted).Reverse())
            {
                if (!TerminalDevice.IsInBackground(hold.Device))
                    hold.Normal?.ApplyTo(hold.Device);
            }
        }
    }

    private void Release(Hold released)
    {
        lock (gate)
        {
            Restore(hold => hold == released);
            holds.Remove(released);
        }
    }

    private sealed class Hold(
        ModeKeeper keeper, int device, TerminalModes? normal, Func<TerminalModes, TerminalModes>? change) : IDisposable
    {
        public int Device => device;

        public TerminalModes? Normal => normal;

        public Func<TerminalModes, TerminalModes>? Change => change;

        public void Dispose() => keeper.Release(this);
    }
}
