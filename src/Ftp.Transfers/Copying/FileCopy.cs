using Ftp.Platform;
using Ftp.Transfers.Scheduling;

namespace Ftp.Transfers.Copying;

/// <summary>
/// The one copy loop, for every direction. It never joins or publishes two versions of a file: it resumes only onto
/// bytes of the same version, and looks at the source again before the target gets its name.
/// </summary>
internal sealed class FileCopy(
    CopyRequest request, StorePair stores, JobContext job, ITransferObserver observer, CancellationToken cancel)
    : IAsyncDisposable
{
    private CopyTarget? target;
    private CopyResult? segmented;
    private string? reply;

    // What the target held before this copy, which does not count as transferred.
    private long start;
    private bool mayResume = true, resumed;

    public CopyRequest Request => request;

    public StorePair Stores => stores;

    public JobContext Job => job;

    public ITransferObserver Observer => observer;

    public CancellationToken Cancel => cancel;

    public bool IsText { get; } = request.IsText ?? job.Options.IsText;

    /// <summary>Another copy follows on the same connections.</summary>
    public bool HasNext { get; init; }

    /// <summary>The source as it was when the attempt that succeeded began.</summary>
    public FileEntry? Version { get; private set; }

    /// <summary>The bytes that were transferred, once the target is whole.</summary>
    public long Bytes { get; private set; }

    /// <summary>Whether the source is known to have stayed that version to the end.</summary>
    public bool IsUnchanged { get; private set; } = true;

    /// <summary>Whether the source can be read a second time.</summary>
    public bool CanRepeat => request.OpenSource is null && Version?.Kind != EntryKind.Other;

    private CopyTarget Target => target ?? throw new InvalidOperationException("The copy has not begun.");

    private TransferOptions Options => job.Options;

    private bool IsUpload => request.OpenTarget is null && stores.Target is not LocalStore;

    /// <summary>Fills the target. A local file does not have its name until <see cref="CommitAsync"/>.</summary>
    public async Task RunAsync()
    {
        target = CreateTarget();
        segmented = await SegmentedCopy.TryRunAsync(this, target);
        if (segmented is not null)
            return;
        try
        {
            await target.OpenAsync();
            start = target.Held;
            await Options.Retry.RunAsync(AttemptAsync, () => mayResume ? target.Held : 0, cancel);
            Version ??= target.Version;
            await target.FinishAsync(Options.PreserveTimes ? TimeToKeep() : null);
        }
        catch (Exception failure) when (Errno.IsOfFiles(failure))
        {
            throw LocalFailure(failure);
        }
    }

    /// <summary>Gives the file its name.</summary>
    public async Task<CopyResult> CommitAsync()
    {
        // One by one, this file would not have begun. Its part stays, as a server may give a file only once.
        if (job.HasStopped && target is PartTarget { IsInPlace: false } && request.Segments == 1)
            throw LocalStore.Failure(request.Target, "left as a part, because a file before it is missing");
        try
        {
            return segmented ?? new CopyResult(Bytes, await Target.CommitAsync(), reply);
        }
        catch (Exception failure) when (Errno.IsOfFiles(failure))
        {
            throw LocalFailure(failure);
        }
    }

    public ValueTask DisposeAsync() => target?.DisposeAsync() ?? default;

    public Task<IFileReader> OpenSourceAsync(ReadOptions options) => request.OpenSource is { } open
        ? Task.FromResult<IFileReader>(
            new StreamFileReader(open(), options, () => new FileEntry(request.Source, EntryKind.Other)))
        : stores.Source.OpenReadAsync(request.Source, options with
        {
            IsText = IsText,
            KeepsReturns = Options.KeepsReturns,
        }, cancel);

    public Task<FileEntry?> StatSourceAsync() => stores.Source.StatFileAsync(request.Source, cancel);

    /// <summary>Whether what the target holds is the source's start. Null if the target cannot be read.</summary>
    public async Task<bool?> IsStartOfSourceAsync(Func<Task<IFileReader?>> openTarget)
    {
        await using var written = await openTarget();
        if (written is null)
            return null;
        await using var source = await OpenSourceAsync(new ReadOptions { Offset = written.Offset });
        return source.Offset == written.Offset
            && await Streams.StartsWithAsync(source.Content, written.Content, cancel);
    }

    /// <summary>The time to give the copy. A listed one wins, as the next listing will be compared with it.</summary>
    public DateTimeOffset? TimeToKeep()
    {
        var prefersListed = request.Listed is { } listed && !stores.Source.Capabilities.IsLocal
            && (Version?.Modified is null
                || (listed.IdentifiesVersion && listed.Size == (Version.Size ?? listed.Size)));
        return (prefersListed ? request.Listed : Version)?.InUtc(stores.Source.Capabilities.UtcOffset).Modified;
    }

    /// <summary>Compares checksums, if that is asked for. One side computes its own, and we read the other.</summary>
    public async Task VerifyAsync(Func<Task<Checksum?>> askTarget, Func<Task<IFileReader?>> openTarget, long size)
    {
        if (Options.Verify == Verification.Off && !request.RemovesSource)
            return;
        var reason = WhyUnverifiable();
        if (reason is null && await CompareChecksumsAsync(askTarget, openTarget, size))
            return;
        reason ??= "the server has no checksum command";
        if (Options.Verify == Verification.Required)
            throw Unsupported($"it cannot be verified: {reason}");
        if (Options.Verify != Verification.Off)
            observer.OnWarning($"not verified by a checksum: {reason}");
    }

    // It also refuses early what cannot be done.
    private CopyTarget CreateTarget()
    {
        if (IsText && request.Offset > 0)
            throw Unsupported("a text transfer cannot start at a restart point, since line ends shift it; use binary");
        if (Options.Verify == Verification.Required && WhyUnverifiable() is { } reason)
            throw Unsupported($"it cannot be verified: {reason}");
        if (request.OpenTarget is { } open)
            return new StreamTarget(this, open);
        return stores.Target is LocalStore local && request.Mode != WriteMode.Append
            ? PartTarget.For(this, local.Disk)
            : new StoreTarget(this);
    }

    // Only the local side fails with an IOException.
    private StoreException LocalFailure(Exception cause) =>
        LocalStore.Failure(IsUpload ? request.Source : request.Target, cause);

    private async Task<bool> AttemptAsync(StoreException? previous)
    {
        try
        {
            if (previous is not null)
                await RecoverAsync(previous);
            (Bytes, reply) = (0, null);
            if (!Target.IsWhole)
                await TransferAsync();
            await VerifyAsync(Target.GetChecksumAsync, Target.TryOpenReadAsync, Target.Held);
            return true;
        }
        catch (StoreException failure)
        {
            if (failure.Kind is StoreError.RestartRequired or StoreError.SourceChanged)
            {
                // A server that has failed to resume once would do so again.
                mayResume &= failure.Kind == StoreError.SourceChanged || !resumed;
                // Starting over is not what a restart point asks for.
                if (request.Offset > 0 || !Target.TryStartOver())
                    throw failure.AsFinal();
                start = 0;
            }
            await Target.ThrowIfFinalAsync(failure);
            throw;
        }
    }

    private async Task RecoverAsync(StoreException failure)
    {
        // Without a time or a tag, nothing would show that the rest belongs to the same file.
        var canGoOn = mayResume && !IsText && Target.Version is { IdentifiesVersion: true };
        if (canGoOn || request.Offset > 0 || Target.Held == start)
            await Target.RecoverAsync(failure);
        else if (!Target.TryStartOver())
            throw failure.AsFinal();
        start = Math.Min(start, Target.Held);
    }

    private async Task TransferAsync()
    {
        var offset = Target.BeginAttempt();
        resumed = offset > 0;
        Action<long> progress = bytes => observer.OnProgress(offset + bytes);
        // The side with a server counts, so that the kernel can move the bytes.
        var targetCounts = IsUpload && (request.OpenSource is not null || stores.Source is LocalStore);
        ReadResult read;
        WriteResult? written;
        await using (var reader = await OpenSourceAsync(new ReadOptions
        {
            Offset = offset,
            Expected = Target.Version,
            HasNext = HasNext,
            Progress = targetCounts ? null : progress,
            OnReply = observer.OnReply,
        }))
        {
            offset = Accept(reader, offset);
            observer.OnSizeKnown(reader.Entry.Size, offset);
            var content = Options.Rate is { BytesPerSecond: > 0 } rate
                ? new MeteredStream(reader.Content, rate)
                : reader.Content;
            written = await Target.WriteAsync(content, targetCounts ? progress : null);
            read = await reader.CompleteAsync(cancel);
        }
        await CheckSourceAsync(offset + read.Bytes, read.Entry);
        Bytes = offset + (written?.Bytes ?? read.Bytes) - start;
        reply = written?.Reply ?? read.Reply;
    }

    // Returns where the reader's bytes belong.
    private long Accept(IFileReader reader, long offset)
    {
        var entry = Version = reader.Entry;
        if (reader.Offset > 0 && Target.Version?.Contradicts(entry) == true)
            throw new StoreException(StoreError.SourceChanged, $"{request.Source} has changed");
        if (reader.Offset != offset)
        {
            if (request.Offset > 0 || (reader.Offset > 0 && offset == start))
                throw stores.Source.Failure(request.Source, $"it cannot be read from byte {offset} on");
            if (reader.Offset > 0)
                throw new StoreException(StoreError.SourceChanged, $"{request.Source} has become shorter");
            if (!Target.TryStartOver())
                throw stores.Source.Failure(request.Source, "the transfer was cut short, and cannot be resumed");
            start = 0;
        }
        if (Target is PartTarget part)
            part.IsWorthKeeping = reader.CanResume;
        Target.Version = entry;
        return reader.Offset;
    }

    // A log that has only grown is fine. Any other change may have put pieces of two versions into the copy.
    private async Task CheckSourceAsync(long end, FileEntry? now)
    {
        var before = Version!;
        if (before.Size is null && stores.Source.Capabilities.HasSlashPaths && end < request.Listed?.Size
            && end < (await stores.Source.StatAsync(request.Source, cancel))?.Size)
        {
            throw new StoreException(
                StoreError.TransferFailed, $"the transfer ended after {end} of {request.Listed!.Size} bytes");
        }
        if (now is null || !before.Contradicts(now))
            return;
        IsUnchanged = false;
        // A collected file that has changed is left for the next run.
        if (request.Delivery is not null)
            return;
        // Whatever is writing the file anew has only begun, so starting over would publish its first bytes.
        if (now.Size < before.Size && stores.Source.Capabilities.IsLocal)
            throw Changed("shrank", isTransient: false);
        var isStart = await IsStartOfSourceAsync(Target.TryOpenReadAsync);
        if (isStart == false || now.Size < before.Size || (isStart is null && !(now.Size > before.Size)))
        {
            IsUnchanged = true;
            throw Changed("was rewritten", isTransient: !(IsUpload && request.IsDelivery));
        }
        observer.OnWarning($"the {(IsUpload ? "local" : "remote")} file changed while it was being sent");

        StoreException Changed(string how, bool isTransient) => new(
            StoreError.SourceChanged,
            $"{request.Source} {how} while it was being copied"
            + (Target.IsInPlace ? $", so {request.Target} is not a true copy" : ""))
        {
            IsTransient = isTransient,
            IsLocal = stores.Source.Capabilities.IsLocal,
        };
    }

    private async Task<bool> CompareChecksumsAsync(
        Func<Task<Checksum?>> askTarget, Func<Task<IFileReader?>> openTarget, long size)
    {
        Checksum? theirs, ours;
        try
        {
            theirs = await askTarget();
            var isTargets = theirs is not null;
            theirs ??= await stores.Source.GetChecksumAsync(request.Source, size, cancel);
            await using var other = theirs is null ? null
                : isTargets ? await OpenSourceAsync(new ReadOptions()) : await openTarget();
            ours = other is null ? null : await Checksum.ComputeAsync(other.Content, theirs!.Algorithm, cancel);
        }
        catch (StoreException failure) when (failure.IsRefusal && Options.Verify == Verification.Off)
        {
            // Servers decline to read big files for a checksum.
            return false;
        }
        return ours is null || ours == theirs ? ours is not null : throw new StoreException(
            StoreError.RestartRequired, $"the {ours.Algorithm} checksums of the two copies differ");
    }

    private string? WhyUnverifiable() =>
        IsText ? "a text transfer changes the bytes"
        : !CanRepeat || request.OpenTarget is not null ? "a stream cannot be read twice"
        : request.Mode == WriteMode.Append ? "the file is added to another"
        : null;

    private StoreException Unsupported(string reason) =>
        new(StoreError.NotSupported, $"{(IsUpload ? request.Target : request.Source)}: {reason}");
}
