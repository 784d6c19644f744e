using System.Diagnostics;
using Ftp.Cli;
using Ftp.Shell.Lines;
using Ftp.Shell.Output;
using Ftp.Shell.Sites;
using Ftp.Transfers;

namespace Ftp.Shell.Jobs;

/// <summary>Transfers after <c>proxy</c>. A get goes from the first server to the second, and a put back.</summary>
internal sealed class ProxyCopies(JobScope scope, Connections connections, bool isGet)
{
    private readonly FtpStore source = StoreOf(connections, onProxy: !isGet),
        target = StoreOf(connections, onProxy: isGet);

    // The second server is the one that the lines call remote.
    private JobSetup Setup => new(IsUpload: isGet, DisplayMode.Stream) { SeesBytes = false };

    public Task CopyAsync(string path, string? targetPath, WriteMode mode = WriteMode.Replace) =>
        scope.DisplayAsync(Setup, observer =>
            CopyAsync(observer, Plan(path, targetPath, mode) with { Offset = scope.Settings.RestartPoint }));

    public Task CopyManyAsync(IEnumerable<string> words, Confirmation confirmation) =>
        scope.DisplayAsync(Setup, async observer =>
        {
            await using var job = new TransferJob(source, target, new()
            {
                Retry = scope.Settings.Retry,
                Observer = observer,
            });
            Exception? first = null;
            foreach (var file in await scope.FindAsync(job, words))
            {
                try
                {
                    if (confirmation.Allows(file.Path, scope.Cancel))
                        await CopyAsync(observer, Plan(file.Path, null, WriteMode.Replace));
                }
                catch (StoreException failure) when (failure is { IsFatal: false, Kind: not StoreError.Security })
                {
                    first ??= failure;
                }
            }
            job.ThrowIfFailed();
            if (first is not null)
                throw new ShownFailure(Failure.CodeOf(first));
        });

    private static FtpStore StoreOf(Connections connections, bool onProxy) =>
        connections.Require(onProxy).Remote as FtpStore
        ?? throw Failure.Usage("a transfer after proxy needs FTP on both connections; use mirror URL URL");

    private CopyRequest Plan(string path, string? targetPath, WriteMode mode)
    {
        var settings = scope.Settings;
        var isUnique = mode == WriteMode.Replace && (isGet ? settings.UniqueLocalNames : settings.UniqueRemoteNames);
        return new(path, targetPath ?? (isGet ? settings.Names.ForDownload(path) : settings.Names.ForUpload(path)))
        {
            Mode = isUnique ? WriteMode.Unique : mode,
        };
    }

    private async Task CopyAsync(IJobObserver display, CopyRequest request)
    {
        var (observer, start) = (display.OnQueued(request)!, Stopwatch.GetTimestamp());
        observer.OnStarted();
        try
        {
            if (scope.Settings.Verify == Verification.Required && (scope.IsText || request.Mode != WriteMode.Replace))
                throw Failure.Remote($"{request.Source} cannot be verified: that needs a plain copy in binary");
            var options = new WriteOptions
            {
                Mode = request.Mode,
                Offset = request.Offset,
                IsText = scope.IsText,
                OnReply = observer.OnReply,
            };
            var result = await source.CopyToAsync(
                request.Source, target, request.Target, options, targetListens: isGet, scope.Cancel);
            if (!result.WasEncrypted && (source.Client?.Tls ?? target.Client?.Tls) is not null)
            {
                observer.OnWarning(
                    "the data between the servers was not protected: that needs TLS on both, and SSCN on one");
            }

            if (scope.Settings.Verify != Verification.Off)
                await VerifyAsync(request, observer);
            observer.OnEnded(new(new CopyResult(result.Bytes, request.Target, $"{result.Reply}"), null,
                Stopwatch.GetElapsedTime(start)));
        }
        catch (Exception failure)
        {
            observer.OnEnded(new CopyOutcome(null, failure, Stopwatch.GetElapsedTime(start)));
            throw;
        }
    }

    private async Task VerifyAsync(CopyRequest request, ITransferObserver observer)
    {
        var isPlain = !scope.IsText && request.Mode == WriteMode.Replace;
        var ours = isPlain ? await source.GetChecksumAsync(request.Source, null, scope.Cancel) : null;
        var theirs = ours is null ? null : await target.GetChecksumAsync(request.Target, null, scope.Cancel);
        const string Reason = "that needs a plain copy in binary, and the same checksum on both servers";
        if (theirs is not null && theirs.Algorithm == ours!.Algorithm)
        {
            if (theirs != ours)
                throw Failure.Remote($"the {ours.Algorithm} checksums of the two copies differ");
        }
        else if (scope.Settings.Verify == Verification.Required)
        {
            throw Failure.Remote($"{request.Source} cannot be verified: {Reason}");
        }
        else
        {
            observer.OnWarning($"not verified by a checksum: {Reason}");
        }
    }
}
