using System.Runtime.InteropServices;
using Ftp.Platform;
using Ftp.Shell.Jobs;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;

namespace Ftp.Shell.Startup;

/// <summary>SIGINT cancels the command in hand, SIGQUIT tells its state, SIGUSR1 and 2 change the speed.</summary>
internal sealed class Signals(ShellSettings settings, JobRunner jobs, Printer printer, Children children) : IDisposable
{
    // Every command stops within a second. One that has not is stuck, and the next Ctrl-C ends the program.
    private const int StuckMilliseconds = 3000;

    private readonly List<PosixSignalRegistration> registrations = [];
    private CancellationTokenSource interruption = new();
    private long interruptedAt;

    public CancellationToken Interrupted => interruption.Token;

    /// <summary>Whether there is a terminal, which shows a Ctrl-C as ^C and leaves the cursor after it.</summary>
    public bool IsEchoed { get; init; }

    public void Listen()
    {
        On(PosixSignal.SIGINT, Interrupt);
        On(PosixSignal.SIGQUIT, _ =>
        {
            if (jobs.Status is { } status)
                printer.Aside(status);
        });
        if (LocalSystem.UserSignals is not var (faster, slower))
            return;
        On((PosixSignal)faster, _ => Nudge(+1));
        On((PosixSignal)slower, _ => Nudge(-1));
    }

    /// <summary>Makes ready for the next command of a person, for whom Ctrl-C ends only one.</summary>
    public void Rearm()
    {
        if (interruption.IsCancellationRequested)
            interruption = new CancellationTokenSource();
    }

    public void Dispose()
    {
        registrations.ForEach(registration => registration.Dispose());
        interruption.Dispose();
    }

    private void Interrupt(PosixSignalContext context)
    {
        // While a local program runs, Ctrl-C is meant for it, however often it comes.
        if (!interruption.IsCancellationRequested || children.AreRunning)
            interruptedAt = Environment.TickCount64;
        context.Cancel = Environment.TickCount64 - interruptedAt < StuckMilliseconds;
        if (IsEchoed && !children.AreRunning)
            printer.NoteEcho();
        _ = interruption.CancelAsync();
        children.NoteInterrupt();
    }

    private void Nudge(int steps)
    {
        settings.Downloads.Nudge(steps);
        settings.Uploads.Nudge(steps);
    }

    private void On(PosixSignal signal, Action<PosixSignalContext> handle) =>
        registrations.Add(PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            handle(context);
        }));
}
