using System.Diagnostics;
using System.IO.Abstractions;
using Ftp.Shell.Names;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Terminal;
using Ftp.Transfers;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Local;
using Ftp.Transfers.Mirrors;
using Ftp.Transfers.Sessions;

namespace Ftp.Shell.Moving;

/// <summary>Runs a mirror, and tells its steps and its totals.</summary>
internal sealed class Mirrors(IFileSystem files, ShellSettings settings, LocalGlob glob, Printer printer, Jobs jobs)
{
    /// <summary>Sizes and checksums can only be compared in binary, so that is the type.</summary>
    public Task MirrorAsync(
        Session session, string source, string? target, MirrorOptions options, CancellationToken cancel) =>
        RunAsync(session, source, target, options, FtpType.Binary, printer.Line, cancel);

    public Task CopyTreeAsync(Session session, string source, string? target, bool isUpload, CancellationToken cancel)
    {
        var options = new MirrorOptions { IsUpload = isUpload, Comparison = Comparison.None };
        return RunAsync(session, source, target, options, settings.Type, printer.Note, cancel);
    }

    private static string Trimmed(string path) => path.TrimEnd('/') is { Length: > 0 } trimmed ? trimmed : path;

    private Task RunAsync(
        Session session, string source, string? target, MirrorOptions options, FtpType type, Action<string> conclude,
        CancellationToken cancel)
    {
        source = Trimmed(options.IsUpload ? glob.First(source) : source);
        target = Trimmed(target ?? (RemotePath.Name(source) is var name && LocalNames.IsSafe(name) ? name : "."));
        var (local, remote) = options.IsUpload ? (source, target) : (glob.Destination(target), source);
        var counts = new int[Enum.GetValues<StepKind>().Length];
        var start = Stopwatch.GetTimestamp();
        // One file that can never be copied must not keep every run from the others.
        return jobs.RunAsync(session, settings.Parallel, Telling.Job, alwaysGoesOn: true, work: async batch =>
        {
            try
            {
                var moves = settings.ForMoves(files);
                // Without the times, a second mirror would copy everything again.
                moves = moves with { Type = type, Preserve = moves.Preserve || options.Comparison != Comparison.None };
                await new Mirror(batch, moves, options, Tell).RunAsync(session, local, remote, cancel);
            }
            catch when (batch.Moved > 0)
            {
                conclude(Summary(batch, counts, options.DryRun, start) + " It did not finish.");
                throw;
            }
            conclude(Summary(batch, counts, options.DryRun, start));
        });

        void Tell(StepKind kind, string path, string? reason)
        {
            Interlocked.Increment(ref counts[(int)kind]);
            var line = kind switch
            {
                StepKind.Copy => $"{(options.IsUpload ? "put" : "get")} {path}",
                StepKind.Link => $"link {path}",
                StepKind.MakeFolder => $"mkdir {path}",
                StepKind.Delete => $"delete {path}",
                StepKind.DeleteFolder => $"rmdir {path}",
                _ => null,
            };
            if (kind == StepKind.Skip)
                printer.Warn($"skipped {path}: {reason}");
            else if (line is not null && (options.DryRun || settings.Verbose))
                printer.Line(line);
        }
    }

    private static string Summary(Batch batch, int[] counts, bool isDryRun, long start)
    {
        var deleted = counts[(int)StepKind.Delete] + counts[(int)StepKind.DeleteFolder];
        var (kept, skipped) = (counts[(int)StepKind.Keep], counts[(int)StepKind.Skip]);
        var rest = $"{kept} unchanged, {skipped} skipped, {batch.Failed} failed";
        return isDryRun
            ? $"Dry run: {counts[(int)StepKind.Copy]} to copy, {deleted} to delete, {rest}."
            : $"{batch.Moved} copied ({Quantities.Bytes(batch.Bytes)}), {deleted} deleted, {rest}, "
                + $"in {Stopwatch.GetElapsedTime(start).TotalSeconds:0.00} secs.";
    }
}
