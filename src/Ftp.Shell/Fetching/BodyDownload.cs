using System.Diagnostics;
using Ftp.Data;
using Ftp.Shell.Moving;
using Ftp.Transfers;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Files;
using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;

namespace Ftp.Shell.Fetching;

/// <summary>The bytes of a file from some offset on, which may not be the one that was asked for.</summary>
internal sealed record Body(Stream Bytes, long Offset, FileStamp Stamp)
{
    /// <summary>The source has shown that it can start in the middle.</summary>
    public bool CanResume { get; init; }
}

internal delegate Task<Body> BodyOpener(long offset, CancellationToken cancel);

/// <summary>Saves what does not come by FTP, with the same safe write, retries, speed limit and display.</summary>
internal sealed class BodyDownload(
    MoveSettings settings, SessionSettings patience, string source, Destination to, BodyOpener open)
{
    private FileStamp known;
    private long moved;
    private bool hasAnswered, canResume;

    public bool Resumes { get; init; }

    public async Task RunAsync(IBatchWatcher display, CancellationToken cancel)
    {
        // The display takes only the names from this.
        var watcher = display.Queued(new FileDownload(settings, to.Name, source));
        var start = Stopwatch.GetTimestamp();
        watcher.Started();
        try
        {
            await SaveAsync(watcher, cancel);
        }
        catch (Exception failure) when (failure is not FtpRedirect)
        {
            var named = Failure.IsOfFiles(failure) ? Failure.Local(to.Name, failure) : failure;
            watcher.Ended(new MoveOutcome(null, named, Stopwatch.GetElapsedTime(start)));
            throw named;
        }
        var result = new FtpTransferResult(moved, FtpReply.Of(200, "OK"));
        watcher.Ended(new MoveOutcome(result, null, Stopwatch.GetElapsedTime(start)));
    }

    private async Task SaveAsync(IMoveWatcher watcher, CancellationToken cancel)
    {
        await using var sink = to.OpenStream?.Invoke()
            ?? LocalTarget.Open(settings.Files, to.Name, namedByServer: false, cancel);
        if (Resumes && sink is FileSink file)
            await AdoptAsync(file, cancel);
        try
        {
            await CopyUntilWholeAsync(sink, watcher, cancel);
        }
        catch (Exception failure) when (failure is not OperationCanceledException && hasAnswered && !canResume)
        {
            // A part that nothing can complete is only litter.
            sink.TryStartOver();
            throw;
        }
    }

    private async Task CopyUntilWholeAsync(Sink sink, IMoveWatcher watcher, CancellationToken cancel)
    {
        for (var retry = new Retry(patience); ;)
        {
            try
            {
                await CopyAsync(sink, watcher, cancel);
                sink.Commit(settings.Preserve ? known.Modified : null);
                return;
            }
            catch (FtpException failure) when (hasAnswered || patience.RetryWait is not null)
            {
                // Without a size or a time, nothing would show that the rest belongs to the same file.
                var canGoOn = failure is not FtpTransferException { MustStartOver: true } && known.IsKnown;
                if (!retry.Allows(failure, canGoOn ? sink.Held : 0))
                    throw;
                if (hasAnswered && !canGoOn && !sink.TryStartOver())
                    throw;
                await retry.PauseAsync(failure, cancel);
            }
        }
    }

    private async Task AdoptAsync(FileSink sink, CancellationToken cancel)
    {
        var files = settings.Files;
        if (files.File.Exists(LocalNames.WithSuffix(to.Name)))
        {
            // The headers show whether the part is of this version of the file. Not every server has HEAD.
            var start = await open(0, cancel);
            await start.Bytes.DisposeAsync();
            sink.TryAdoptPart(known = start.Stamp);
        }
        else if (files.File.Exists(to.Name))
        {
            using var existing = files.OpenToRead(to.Name);
            sink.ContinueInPlace(existing.Length);
        }
    }

    private async Task CopyAsync(Sink sink, IMoveWatcher watcher, CancellationToken cancel)
    {
        var offset = sink.BeginResuming();
        var body = await open(offset, cancel);
        await using var bytes = body.Bytes;
        if (!hasAnswered && sink.Held > body.Stamp.Size)
            throw Failure.Local(to.Name, $"longer than the remote file ({body.Stamp.Size} bytes), so no part of it");
        (hasAnswered, canResume) = (true, body.CanResume);
        if (body.Offset > 0 && (body.Offset != offset || known.Contradicts(body.Stamp)))
            throw new FtpTransferException("the remote file has changed") { MustStartOver = true };
        if (body.Offset == 0 && sink.Held > 0 && !sink.TryStartOver())
            throw Failure.Remote($"{source}: the transfer was cut short, and the server cannot resume it");
        sink.Describe(known = body.Stamp);
        watcher.Sized(known.Size, offset = body.Offset);

        var buffer = new byte[Pump.BufferBytes];
        var rate = settings.DownloadRate ?? new RateLimit();
        while (await ReadAsync(bytes, buffer.AsMemory(0, rate.Step(buffer.Length)), cancel) is > 0 and var count)
        {
            await sink.WriteAsync(buffer.AsMemory(0, count), cancel);
            moved += count;
            watcher.Reached(offset += count);
            await rate.PayAsync(count, cancel);
        }
        if (offset < known.Size)
            throw new FtpTransferException($"the transfer ended after {offset} of {known.Size} bytes");
    }

    private async Task<int> ReadAsync(Stream bytes, Memory<byte> buffer, CancellationToken cancel)
    {
        var timeout = patience.Options.Timeout;
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(timeout);
        try
        {
            return await bytes.ReadAsync(buffer, limit.Token);
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException)
        {
            cancel.ThrowIfCancellationRequested();
            var fate = limit.IsCancellationRequested ? $"stalled for {timeout.TotalSeconds:0.#} s" : "was cut short";
            throw new FtpTransferException($"{source}: the transfer {fate}", failure)
            {
                IsTimeout = limit.IsCancellationRequested,
            };
        }
    }
}
