using Ftp.Cli;
using Ftp.Platform.Files;
using Ftp.Shell.Lines;
using Ftp.Shell.Names;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Transfers;

namespace Ftp.Shell.Jobs;

/// <summary>How one <see cref="TransferJob"/> of a command is set up and shown.</summary>
internal sealed record JobSetup(bool IsUpload, DisplayMode Mode)
{
    /// <summary>For a job that only looks at the server's files, or changes them there.</summary>
    public static readonly JobSetup NoCopies = new(IsUpload: false, DisplayMode.Job);

    /// <summary>Null is automatic.</summary>
    public int? Connections { get; init; } = 1;

    /// <summary>Takes the place of this machine's side.</summary>
    public IFileStore? OtherSide { get; init; }

    /// <summary>Goes on after a failure even in a script that stops at one.</summary>
    public bool AlwaysGoesOn { get; init; }

    /// <summary>False where the bytes go from one server to another without passing here.</summary>
    public bool SeesBytes { get; init; } = true;

    public Func<TransferOptions, TransferOptions>? Adjust { get; init; }

    public Action<StepKind, string, string?>? OnStep { get; init; }
}

/// <summary>
/// One command's own settings, folders, connection and output. Nothing that the user does later changes them.
/// </summary>
internal sealed class JobScope
{
    private readonly JobServices services;
    private readonly bool stopsAtFailure;
    private Func<string>? describe;

    public JobScope(
        JobServices services, ShellSettings settings, Printer printer, IFileStore remote, string host,
        CancellationToken cancel)
    {
        this.services = services;
        Settings = settings;
        Printer = printer;
        Remote = remote;
        Host = host;
        Cancel = cancel;
        stopsAtFailure = services.Outcome.StopsAtFailure;
        Local = new LocalStore(".", services.Disk.Files);
        Disk = services.Disk.At(".");
        Glob = services.Glob.For(Disk, settings);
    }

    public ShellSettings Settings { get; }

    public Printer Printer { get; }

    public IFileStore Remote { get; }

    /// <summary>The remote store, with the user's retries.</summary>
    public IFileStore Files => Remote.WithRetries(Settings.Retry);

    public string Host { get; }

    public LocalStore Local { get; }

    public Disk Disk { get; }

    public LocalGlob Glob { get; }

    public LocalEnds Ends => services.Ends;

    public CancellationToken Cancel { get; }

    public bool IsText => Settings.Type is { IsText: true };

    public string? Status => describe?.Invoke();

    /// <summary>Copies one file.</summary>
    public Task CopyAsync(JobSetup setup, CopyRequest request) => RunAsync(setup, job =>
    {
        job.Add(request);
        return job.RunAsync(Cancel);
    });

    /// <summary>
    /// Copies each item that the user allows. While there are questions, each goes before the next is asked.
    /// </summary>
    public async Task CopyEachAsync(
        TransferJob job, IEnumerable<FoundFile> files, Func<FoundFile, CopyRequest> plan, Confirmation? confirmation)
    {
        foreach (var file in files.TakeWhile(_ => !job.HasStopped))
        {
            if (confirmation?.Allows(file.Path, Cancel) == false)
                continue;
            try
            {
                job.Add(plan(file));
            }
            catch (Failure failure)
            {
                // The files before it have their turn first.
                await job.RunAsync(Cancel);
                job.Fail(failure);
            }
            if (confirmation is { IsAsking: true })
                await job.RunAsync(Cancel);
        }
        await job.RunAsync(Cancel);
    }

    /// <exception cref="ShownFailure">Some of it failed.</exception>
    public Task RunAsync(JobSetup setup, Func<TransferJob, Task> work) => DisplayAsync(setup, async observer =>
    {
        var options = OptionsFor(setup.IsUpload) with
        {
            Connections = setup.Connections,
            StopsAtFailure = stopsAtFailure && !setup.AlwaysGoesOn,
            Observer = observer,
        };
        var here = setup.OtherSide ?? Local;
        var (source, target) = setup.IsUpload ? (here, Remote) : (Remote, here);
        await using var job = new TransferJob(source, target, setup.Adjust?.Invoke(options) ?? options);
        await work(job);
        job.ThrowIfFailed();
    });

    /// <summary>Sends a remote file to a viewer, with no word about the transfer.</summary>
    public async Task ShowAsync(string remote, string viewer, Func<Stream> open)
    {
        await using var job =
            new TransferJob(Remote, Local, OptionsFor(isUpload: false) with { Verify = Verification.Off });
        await job.CopyAsync(new CopyRequest(remote, viewer) { OpenTarget = open }, Cancel);
    }

    /// <summary>
    /// Gives the work a display, and sees to it that a failure which has been shown is not shown twice.
    /// </summary>
    public async Task DisplayAsync(JobSetup setup, Func<IJobObserver, Task> work)
    {
        Exception? shown = null;
        Failure? unreported = null;
        using var display = new TransferDisplay(Printer, Settings, services.Terminal, setup.Mode)
        {
            IsUpload = setup.IsUpload,
            SeesBytes = setup.SeesBytes,
            Step = setup.OnStep,
            Ended = (request, outcome, bytes) =>
            {
                shown = outcome.Failure is null or OperationCanceledException ? shown : outcome.Failure;
                try
                {
                    services.Report?.Add(request, setup.IsUpload, outcome, bytes, Host);
                }
                catch (Failure failure)
                {
                    unreported = failure;
                }
            },
        };
        describe = () => display.Status;
        try
        {
            await work(display);
        }
        catch (Exception failure) when (failure == shown || failure is JobFailedException)
        {
            throw new ShownFailure(Failure.CodeOf(failure), failure);
        }
        finally
        {
            describe = null;
        }
        if (unreported is not null)
            throw unreported;
    }

    private TransferOptions OptionsFor(bool isUpload) => new()
    {
        Retry = Settings.Retry,
        IsText = IsText,
        KeepsReturns = !Settings.StripReturns,
        // A plain put has never set the time.
        PreserveTimes = Settings.Preserve && !isUpload,
        Verify = Settings.Verify,
        Rate = (isUpload ? Settings.Uploads : Settings.Downloads).Limit,
    };
}
