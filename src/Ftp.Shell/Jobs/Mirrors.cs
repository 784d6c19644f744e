using System.Diagnostics;
using Ftp.Cli;
using Ftp.Platform;
using Ftp.Shell.Output;
using Ftp.Terminal;
using Ftp.Transfers;

namespace Ftp.Shell.Jobs;

/// <summary>Runs a mirror, and tells its steps and its totals.</summary>
internal sealed class Mirrors(JobScope scope, bool isUpload)
{
    private readonly int[] counts = new int[Enum.GetValues<StepKind>().Length];
    private readonly long start = Stopwatch.GetTimestamp();

    /// <summary>A second server, which takes the place of this machine.</summary>
    public IFileStore? OtherSide { get; init; }

    /// <summary>Copies every file, in the user's type.</summary>
    public Task CopyTreeAsync(string source, string? target) => RunAsync(source, target, new()
    {
        Comparison = Comparison.None,
    });

    public Task RunAsync(string source, string? target, MirrorOptions options)
    {
        source = Trimmed(isUpload && OtherSide is null ? scope.Glob.First(source) : source);
        var isDownload = !isUpload && OtherSide is null;
        var name = isDownload ? StorePath.ToLocalName(StorePath.Name(source)) : StorePath.Name(source);
        target ??= StorePath.IsSafeName(name) ? StorePath.Join(".", name) : ".";
        target = Trimmed(isDownload ? scope.Glob.Destination(target) : target);
        var isMirror = options.Comparison != Comparison.None;
        var (settings, conclude) = (scope.Settings, isMirror ? scope.Printer.Line : (Action<string>)scope.Printer.Note);
        options = options with { KeepExisting = isDownload ? settings.UniqueLocalNames : settings.UniqueRemoteNames };
        if (options is { KeepExisting: true, Delete: true })
            throw Failure.Usage($"--delete would remove the numbered copies; turn {(isUpload ? 's' : 'r')}unique off");
        var setup = new JobSetup(isUpload, DisplayMode.Job)
        {
            Connections = settings.Parallel,
            OtherSide = OtherSide,
            // One file that can never be copied must not keep every run from the others.
            AlwaysGoesOn = true,
            // Sizes can only be compared in binary, and without the times a second mirror would copy everything again.
            Adjust = usual =>
                usual with { IsText = usual.IsText && !isMirror, PreserveTimes = settings.Preserve || isMirror },
            OnStep = (kind, path, reason) => Tell(kind, path, reason, options.DryRun),
        };
        return scope.RunAsync(setup, async job =>
        {
            try
            {
                await job.MirrorAsync(source, target, options, scope.Cancel);
            }
            catch (JobFailedException)
            {
                conclude(Summary(job.Progress, options.DryRun));
                throw;
            }
            catch when (job.Progress.Files > 0)
            {
                conclude(Summary(job.Progress, options.DryRun) + " It did not finish.");
                throw;
            }
            conclude(Summary(job.Progress, options.DryRun));
        });
    }

    // C: is not C:/, but the current folder of that drive.
    private static string Trimmed(string path) =>
        path.TrimEnd('/') is var trimmed && (trimmed == "" || (LocalSystem.HasDosPaths && trimmed is [_, ':']))
            ? path
            : trimmed;

    private void Tell(StepKind kind, string path, string? reason, bool isDryRun)
    {
        Interlocked.Increment(ref counts[(int)kind]);
        var line = kind switch
        {
            StepKind.Copy => $"{(isUpload ? "put" : "get")} {path}",
            StepKind.Link => $"link {path}",
            StepKind.CreateDirectory => $"mkdir {path}",
            StepKind.Delete => $"delete {path}",
            StepKind.DeleteDirectory => $"rmdir {path}",
            StepKind.Collect => $"remove source {path}",
            _ => null,
        };
        if (kind == StepKind.Skip)
            scope.Printer.Warn($"skipped {path}: {reason}");
        else if (line is not null && (isDryRun || scope.Settings.Verbose))
            scope.Printer.Line(line);
    }

    private string Summary(JobProgress totals, bool isDryRun)
    {
        var deleted = counts[(int)StepKind.Delete] + counts[(int)StepKind.DeleteDirectory];
        var rest =
            $"{counts[(int)StepKind.Keep]} unchanged, {counts[(int)StepKind.Skip]} skipped, {totals.Failures} failed";
        return isDryRun
            ? $"Dry run: {counts[(int)StepKind.Copy]} to copy, {deleted} to delete, {rest}."
            : $"{totals.Files} copied ({Quantities.Bytes(totals.Transferred)}), {deleted} deleted, {rest}, "
                + $"in {Stopwatch.GetElapsedTime(start).TotalSeconds:0.00} secs.";
    }
}
