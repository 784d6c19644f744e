using Ftp.Transfers.Sessions;

namespace Ftp.Transfers.Files;

/// <summary>The tries of one upload. After a fault it asks the server what arrived, and goes on from there.</summary>
internal sealed class UploadAttempts(
    FileUpload upload, string destination, Stream source, Session session, IMoveWatcher watcher,
    CancellationToken cancel)
{
    private const int ComparedBytes = 32 * 1024;

    private readonly Retry retry = new(session.Settings);
    private readonly DateTimeOffset started = session.Settings.Clock.GetUtcNow();
    private FileStamp local;
    private long offset = upload.Offset, sentUpTo;

    // The server has taken a command, so what it holds under this name is our doing.
    private bool wasAccepted;

    // Only if it can be sent again from the start, should the server fail to inflate it.
    private bool mayCompress = source.CanSeek && upload.Offset == 0;
    private bool mayResume = upload.Settings.IsExact && upload.WriteMode == FtpWriteMode.Replace;
    private bool wasSpoilt;

    public async Task<FtpTransferResult> RunAsync(bool moreToCome)
    {
        local = LocalStamp();
        var sizeBefore = upload.WriteMode == FtpWriteMode.Append && upload.Settings.IsExact
            ? (await session.StampAsync(destination, cancel)).Size
            : null;
        while (true)
        {
            try
            {
                return await SendAsync(moreToCome, sizeBefore);
            }
            catch (FtpException failure)
            {
                var wasSent = wasAccepted || failure is FtpConnectionException { NothingHappened: false, Reply: null };
                if (wasSent && upload.WriteMode != FtpWriteMode.Replace)
                    return await SettleAsync(failure, sizeBefore);
                if ((!source.CanSeek && (wasAccepted || sentUpTo > 0)) || !session.MayRetry(retry, failure, offset))
                    throw;
                await retry.PauseAsync(failure, cancel);
                offset = await NextOffsetAsync(failure);
            }
        }
    }

    private async Task<FtpTransferResult> SendAsync(bool moreToCome, long? sizeBefore)
    {
        var client = await session.ConnectedAsync(cancel);
        if (source.CanSeek)
            source.Position = offset;
        watcher.Sized(local.Size, offset);
        var result = await client.UploadAsync(source, destination, new FtpTransferOptions
        {
            Type = upload.Settings.Type,
            Offset = offset,
            WriteMode = upload.WriteMode,
            SetModified = upload.Modified,
            Rate = upload.Settings.UploadRate,
            MoreToCome = moreToCome,
            MayCompress = mayCompress,
            Heard = reply =>
            {
                wasAccepted |= reply.Kind == FtpReplyKind.Preliminary;
                watcher.Heard(reply);
            },
            Progress = new DirectProgress(bytes => watcher.Reached(sentUpTo = offset + bytes)),
        }, cancel);
        // After a restart point, some servers append there and not at the end.
        var leastSize = upload.Offset == 0 ? sizeBefore + result.Bytes : null;
        if (leastSize is not null && (await session.StampAsync(destination, cancel)).Size < leastSize)
            throw Failure.Remote($"{destination} grew by less than the {result.Bytes} bytes that were appended");
        if (offset > upload.Offset && (await session.StampAsync(destination, cancel)).Size > offset + result.Bytes)
            throw Failure.Spoilt("the server did not go on from the restart point");
        if (LocalStamp() != local)
            watcher.Warn("the local file changed while it was being sent");
        if (upload.Settings is { IsExact: true, Verify: not Verification.Off }
            && upload.WriteMode == FtpWriteMode.Replace)
        {
            if (source.CanSeek)
                source.Position = 0;
            var contents = source.CanSeek ? source : null;
            await Digests.VerifyAsync(session, destination, contents, upload.Settings.Verify, watcher, cancel);
        }
        return new FtpTransferResult(offset + result.Bytes - upload.Offset, result.Reply)
        {
            UniqueName = result.UniqueName,
            WasEncrypted = result.WasEncrypted,
        };
    }

    private async Task<long> NextOffsetAsync(FtpException failure)
    {
        var now = LocalStamp();
        var hasChanged = now != local;
        local = now;
        var isSpoilt = failure is FtpTransferException { MustStartOver: true };
        if (isSpoilt)
        {
            if (upload.Offset > 0)
                throw failure;
            mayResume &= offset == 0;
            (wasAccepted, sentUpTo) = (false, 0);
        }
        // ProFTPD fails to inflate what shrinks very well, and what it has stored by then is not to be trusted.
        // A wrong size is blamed on that only the second time, since a cut that passes for the end gives one too.
        var failedToInflate = mayCompress && session.Settings.Options.Compress
            && (failure is FtpRefusedException { Reply.Code: 451 } || (isSpoilt && wasSpoilt));
        wasSpoilt |= isSpoilt;
        mayCompress &= !failedToInflate;
        if (hasChanged || failedToInflate)
            (wasAccepted, sentUpTo) = (false, 0);
        if (!mayResume || !wasAccepted || !session.Habits.HasSlashPaths)
            return upload.Offset;
        // More than we sent would be someone else's bytes, or the old file's.
        var remote = await session.StampAsync(destination, cancel);
        return remote.Size is { } held && held <= sentUpTo && held > upload.Offset && await IsOursAsync(remote)
            ? held
            : upload.Offset;
    }

    // Some servers store under a hidden name until the end, and show the old file meanwhile.
    private async Task<bool> IsOursAsync(FileStamp remote)
    {
        var ours = new byte[Math.Min(ComparedBytes, remote.Size!.Value - upload.Offset)];
        var start = source.Position = remote.Size.Value - ours.Length;
        await source.ReadExactlyAsync(ours, cancel);
        try
        {
            return await session.RunAsync(async client =>
            {
                var theirs = new byte[ours.Length + 1];
                await using var data = await client.OpenReadAsync(destination, new() { Offset = start }, cancel);
                var count = await data.ReadAtLeastAsync(theirs, theirs.Length, throwOnEndOfStream: false, cancel);
                return count >= ours.Length && theirs.AsSpan().StartsWith(ours);
            }, cancel);
        }
        catch (FtpException failure) when (failure is FtpRefusedException or FtpTransferException)
        {
            // A drop folder cannot be read, but an old file shows in its time, which is cut to the second.
            return remote.Modified > started.AddSeconds(-1);
        }
    }

    // APPE and STOU add something each time, and the server may still be writing what it has. So neither is repeated.
    private async Task<FtpTransferResult> SettleAsync(FtpException failure, long? sizeBefore)
    {
        if (failure is not FtpConnectionException && !Retry.IsTransient(failure))
            throw failure;
        if (upload.WriteMode == FtpWriteMode.Unique)
            throw NotRepeated(failure, $"the server may have stored some of {upload.Local}");
        var grown = upload.Settings.IsExact ? await SizeAfterFaultAsync() - (sizeBefore ?? 0) : null;
        if (grown is { } whole && whole == local.Size && whole == sentUpTo && failure is FtpConnectionException)
            return new FtpTransferResult(whole, FtpReply.Of(226, "All was appended before the connection was lost."));
        throw NotRepeated(failure, $"{grown?.ToString() ?? "some"} bytes may have been appended to {destination}");
    }

    private async Task<long?> SizeAfterFaultAsync()
    {
        try
        {
            return (await session.StampAsync(destination, cancel)).Size;
        }
        catch (FtpConnectionException)
        {
            return null;
        }
    }

    private static Failure NotRepeated(FtpException failure, string reason) =>
        new(Failure.CodeOf(failure), $"{failure.Message}; not tried again, as {reason}", failure);

    private FileStamp LocalStamp() => !source.CanSeek ? default : new(source.Length,
        source is FileStream file ? upload.Settings.Files.File.GetLastWriteTimeUtc(file.SafeFileHandle) : null);
}
