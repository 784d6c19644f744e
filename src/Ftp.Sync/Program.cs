using System.IO.Abstractions;
using System.Runtime.InteropServices;
using Ftp.Cli;
using Ftp.Platform.Descriptors;
using Ftp.Platform.Files;
using Ftp.Sftp;
using Ftp.Sync.Arguments;
using Ftp.Sync.Output;

namespace Ftp.Sync;

/// <summary>Ties a job to the process: its arguments, streams, signals and exit status.</summary>
internal static class Program
{
    private static async Task<int> Main(string[] arguments)
    {
        if (SshAskPass.TryRun(arguments) is { } status)
            return status;
        JobLimits.AllowThreads();
        var disk = new Disk(new FileSystem());
        // A log gets the errors too, unless they would show twice.
        var report =
            new Report(StandardStreams.OpenOutput(), StandardStreams.OpenError(), StandardStreams.OutputIsOwnFile);
        try
        {
            var options = CommandLine.Parse(arguments, disk);
            report.Verbosity = options.Verbosity;
            if (options.Answer is { } answer)
                Array.ForEach(Lines(answer), line => report.Say(Level.Actions, line));
            else
                await RunAsync(disk, options, report);
        }
        catch (Exception failure) when (Failure.IsExpected(failure))
        {
            report.Fail(failure);
            if (report.Status == ExitCode.Usage)
                Array.ForEach(Lines(Help.Short), report.Aside);
        }
        return (int)report.Status;
    }

    private static async Task RunAsync(Disk disk, Options options, Report report)
    {
        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            // The first lets the transfers end in order, and a second ends the process.
            signal.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
        });
        try
        {
            await new Job(disk, options, report, stop.Token).RunAsync();
        }
        catch (OperationCanceledException interruption)
        {
            report.Fail(interruption, "interrupted");
        }
        catch (FtpTlsException refusal) when (refusal.Message.Contains(": tls ", StringComparison.Ordinal))
        {
            report.Fail(refusal, $"{refusal.Message} (a command of ftp)");
        }
        catch (Exception failure) when (Failure.IsExpected(failure))
        {
            report.Fail(failure);
        }
        report.SayCounts();
    }

    private static string[] Lines(string text) => text.ReplaceLineEndings("\n").Split('\n');
}
