namespace Ftp.Transfers.Copying;

/// <summary>
/// A file in a store, written under its own name or under a temporary one. After a failure it asks the store what
/// arrived, and sends again only what is known not to have.
/// </summary>
internal sealed class StoreTarget(FileCopy copy) : CopyTarget
{
    private const int ComparedBytes = 32 * 1024;

    private TemporaryName? temporary;
    private string? uniquePath;
    private long held, sentUpTo;

    // A write that fails may have sent some of what it had read, and its progress never shows that.
    private long readUpTo;

    // Some of a source that cannot be read again has been read.
    private bool isSpent;

    // The store has taken a request, so what it holds under this name may be our doing.
    private bool wasAccepted;
    private bool isWriting, isReadToEnd, hasWritten, needsTime, isPublished;

    // What had the name before we first wrote to it.
    private FileEntry? previous;

    public override long Held => held;

    public override bool IsInPlace => temporary is null;

    private CopyRequest Request => copy.Request;

    private IFileStore Store => copy.Stores.Target;

    private CancellationToken Cancel => copy.Cancel;

    private string Path => temporary?.Path ?? uniquePath ?? Request.Target;

    private bool IsDelivery => Request.IsDelivery && IsInPlace && !Request.RemovesSource;

    public override async Task OpenAsync()
    {
        held = Request.Offset;
        if (Request.Mode == WriteMode.Append && !copy.IsText)
            previous = await Store.StatFileAsync(Path, Cancel);
        if (Request.Resume == ResumeMode.PartOrFile && !copy.IsText)
            await AdoptAsync();
        if (Request is { Mode: WriteMode.Replace, Staging: not Staging.None } && held == 0)
        {
            temporary = new TemporaryName(Request.Target, StorePath.PartSuffix, copy.Job.Clock);
            if (Request.Staging == Staging.Preferred && !await copy.Job.CanStageAsync(Store, temporary.Path, Cancel))
                throw new CannotStageException();
        }
        if (IsInPlace && Request.BeforeReplacing is { } hook)
            await hook(Store, true);
    }

    public override async Task ThrowIfFinalAsync(StoreException failure)
    {
        if (!IsInPlace && !wasAccepted && Request.Staging == Staging.Preferred && !failure.IsLocal
            && failure is { IsRefusal: true, Kind: not (StoreError.NoSpace or StoreError.InvalidName) } && isWriting)
        {
            throw new CannotStageException();
        }
        var wasSent = wasAccepted || (failure.MayHaveHappened && isWriting);
        if (!failure.IsTransient || (!wasSent && sentUpTo == 0 && !isSpent))
            return;
        // Each of these adds something, and the server may still be writing what it has.
        if (Request.Mode == WriteMode.Unique)
            throw failure.AsFinal($"the server may have stored some of {Request.Source}");
        if (Request.Mode == WriteMode.Append)
            await ThrowUnlessAppendedAsync(failure);
        else if (!copy.CanRepeat && (wasAccepted || isSpent))
            throw failure.AsFinal();
    }

    public override async Task RecoverAsync(StoreException failure)
    {
        if (IsWhole || Request.Mode != WriteMode.Replace || !wasAccepted || !Store.Capabilities.HasSlashPaths)
            return;
        var stored = await Store.StatFileAsync(Path, Cancel);
        var isUntouched = stored is null || (IsInPlace && previous?.Contradicts(stored) == false);
        if (isUntouched && IsDelivery && isReadToEnd && failure.MayHaveHappened && stored?.Size != sentUpTo)
            throw failure.AsFinal("all of it was sent, and the server may have handed it on");
        // More than we sent would be someone else's bytes. Some servers store under a hidden name until the end.
        var isOurs = !isUntouched && stored!.Size > Request.Offset && stored.Size <= readUpTo
            && await IsStartOfSourceAsync(Math.Max(Request.Offset, stored.Size.Value - ComparedBytes)) != false;
        held = isOurs ? stored!.Size!.Value : Request.Offset;
        // Only the reply was lost. The time was to be set after it.
        IsWhole = isOurs && held == Version?.Size && failure.Kind == StoreError.ConnectionLost
            && await copy.StatSourceAsync() is { } now && !Version.Contradicts(now);
        needsTime = IsWhole;
    }

    public override bool TryStartOver()
    {
        if (Request.Mode != WriteMode.Replace && wasAccepted)
            return false;
        (held, IsWhole, Version, wasAccepted) = (0, false, null, false);
        return !isSpent;
    }

    public override async Task<WriteResult?> WriteAsync(Stream content, Action<long>? progress)
    {
        var offset = held;
        (isWriting, isReadToEnd) = (true, false);
        var result = await SendAsync(content, new WriteOptions
        {
            Mode = Request.Mode,
            Offset = offset,
            IsText = copy.IsText,
            Modified = copy.Job.Options.PreserveTimes ? copy.TimeToKeep() : null,
            CanRepeat = copy.CanRepeat && Request.Offset == 0,
            HasNext = copy.HasNext && IsInPlace,
            OnAccepted = () => wasAccepted = hasWritten = true,
            OnReplacing = IsInPlace && !hasWritten && Request.Mode == WriteMode.Replace ? old => previous = old : null,
            OnReply = copy.Observer.OnReply,
            Progress = bytes =>
            {
                sentUpTo = offset + bytes;
                isReadToEnd = sentUpTo >= Version?.Size;
                progress?.Invoke(bytes);
            },
        });
        (wasAccepted, hasWritten, uniquePath) = (true, true, result.UniquePath);
        sentUpTo = offset + result.Bytes;
        await CheckSizeAsync(result, isResumed: offset > Request.Offset);
        held = sentUpTo;
        return result;
    }

    public override Task<IFileReader?> TryOpenReadAsync() => TryOpenReadAsync(0);

    public override Task<Checksum?> GetChecksumAsync() => Request.Mode == WriteMode.Unique && uniquePath is null
        ? Task.FromResult<Checksum?>(null)
        : Store.GetChecksumAsync(Path, held, Cancel);

    public override async Task FinishAsync(DateTimeOffset? modified)
    {
        if (needsTime && modified is { } time)
            await Store.TrySetModifiedAsync(Path, time, Cancel);
        if (Request.Permissions is { } mode && !await Store.SetModeAsync(Path, mode, Cancel).SucceedsAsync())
            await WarnOfModeAsync(mode);
        if (temporary is not null)
        {
            await (Request.BeforeReplacing?.Invoke(Store, false) ?? Task.CompletedTask);
            await new Replacement(Store, temporary.Path, Request.Target, copy.Observer)
                .RunAsync(Request.Staging, Cancel);
        }
        isPublished = true;
    }

    public override Task<string> CommitAsync() => Task.FromResult(uniquePath ?? Request.Target);

    // No other run can go on with a name that is unique to this one, so it is only litter.
    public override async ValueTask DisposeAsync()
    {
        using var name = temporary;
        if (name is null || isPublished || !hasWritten)
            return;
        hasWritten = false;
        using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(Cancel.IsCancellationRequested ? 0.4 : 10));
        try
        {
            var store = Store.WithoutRetries();
            if (await store.DeleteFileAsync(name.Path, limit.Token).SucceedsAsync()
                || await store.StatFileAsync(name.Path, limit.Token) is null)
            {
                return;
            }
        }
        catch (Exception failure) when (failure is StoreException or OperationCanceledException)
        {
            // A later run removes it.
        }
        copy.Observer.OnWarning($"the unfinished upload {name.Path} may be left on the server");
    }

    private async Task<WriteResult> SendAsync(Stream content, WriteOptions options)
    {
        var metered = content.CanSeek ? null : new MeteredStream(content);
        var start = metered is null ? content.Position : 0;
        try
        {
            return await Store.WriteAsync(Path, metered ?? content, options, Cancel);
        }
        finally
        {
            var read = metered?.Bytes ?? content.Position - start;
            readUpTo = Math.Max(readUpTo, options.Offset + read);
            isSpent |= read > 0 && !copy.CanRepeat;
        }
    }

    private async Task AdoptAsync()
    {
        if (await Store.StatFileAsync(Path, Cancel) is not { Size: > 0 and var size })
            return;
        Version = await copy.StatSourceAsync();
        var isStart = !(size > Version?.Size) && (await IsStartOfSourceAsync(0)
            ?? throw Store.Failure(
                Path, $"it cannot be read, so nothing shows that it is a start of {Request.Source}"));
        if (!isStart)
            throw Store.Failure(Path, $"it is not a start of {Request.Source}, so there is nothing to go on from");
        (held, IsWhole) = (size, size == Version?.Size);
    }

    private async Task CheckSizeAsync(WriteResult result, bool isResumed)
    {
        if (result.StoredSize is not { } stored)
        {
            // No size is no proof of loss: a drop folder may hide the file, or hand it on at once.
            if (Request.RemovesSource && !copy.IsText)
                throw Store.Failure(Path, $"the server does not show its size, so {Request.Source} stays");
            return;
        }
        // After a restart point, some servers append there and not at the end.
        var expected = Request is { Mode: WriteMode.Append, Offset: 0 } ? (previous?.Size ?? 0) + sentUpTo : sentUpTo;
        var mayBeLonger = Request.Mode == WriteMode.Append || Request.Offset > 0;
        if (stored == expected || (stored > expected && mayBeLonger))
            return;
        if (Request.Mode == WriteMode.Append)
            throw Store.Failure(Path, $"it grew by less than the {result.Bytes} bytes that were appended");
        var message = $"the server has {stored} bytes where {expected} were sent";
        if (!IsDelivery || isResumed)
            throw new StoreException(StoreError.RestartRequired, message);
        if (stored == 0 || await IsOlderFileAsync(stored))
            return;
        throw new StoreException(StoreError.RestartRequired, message)
        {
            IsTransient = stored < expected && copy.CanRepeat && await IsStartOfSourceAsync(0) == true,
        };
    }

    // An earlier upload that was cut at the same length, within the same second, would look untouched too.
    private async Task<bool> IsOlderFileAsync(long size)
    {
        if (previous?.Size != size || await Store.StatFileAsync(Path, Cancel) is not { } now
            || previous.Contradicts(now))
        {
            return false;
        }

        var lately = copy.Job.Clock.GetUtcNow().AddMinutes(-2);
        return FileTimes.Compare(now, Store.Capabilities.UtcOffset, lately) == TimeOrder.Older
            || !copy.CanRepeat || await IsStartOfSourceAsync(0) != true;
    }

    private async Task ThrowUnlessAppendedAsync(StoreException failure)
    {
        long? grown = null;
        try
        {
            if (!copy.IsText)
                grown = (await Store.StatFileAsync(Path, Cancel))?.Size - (previous?.Size ?? 0);
        }
        catch (StoreException lost) when (lost.Kind == StoreError.ConnectionLost)
        {
            // The first failure is the one to tell.
        }
        IsWhole = grown == sentUpTo && grown == Version?.Size && failure.Kind == StoreError.ConnectionLost;
        if (!IsWhole)
            throw failure.AsFinal($"{grown?.ToString() ?? "some"} bytes may have been appended to {Path}");
    }

    private async Task WarnOfModeAsync(UnixFileMode mode)
    {
        var listing = await Store.ListAsync(StorePath.Parent(Path), Cancel);
        if (listing.Entries.FirstOrDefault(entry => entry.Name == StorePath.Name(Path))?.Mode != mode)
            copy.Observer.OnWarning($"the server would not give it the mode {Convert.ToString((int)mode, 8)}");
    }

    private Task<bool?> IsStartOfSourceAsync(long from) => copy.IsStartOfSourceAsync(() => TryOpenReadAsync(from));

    private async Task<IFileReader?> TryOpenReadAsync(long offset)
    {
        if (Request.Mode == WriteMode.Append || (Request.Mode == WriteMode.Unique && uniquePath is null))
            return null;
        try
        {
            return await Store.OpenReadAsync(Path, new ReadOptions { Offset = offset, IsText = copy.IsText }, Cancel);
        }
        catch (StoreException failure) when (failure.IsRefusal || failure.Kind == StoreError.RestartRequired)
        {
            // A drop folder cannot be read.
            return null;
        }
    }
}

/// <summary>The account may not use a temporary name, so the file has to be written in place.</summary>
internal sealed class CannotStageException()
    : StoreException(StoreError.Denied, "the server refuses a temporary name or its renaming");
