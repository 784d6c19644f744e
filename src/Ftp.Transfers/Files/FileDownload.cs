using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trees;

namespace Ftp.Transfers.Files;

/// <summary>What a download may build on.</summary>
internal enum Resume
{
    Nothing,

    /// <summary>A part that an earlier try left.</summary>
    Part,

    /// <summary>A part, or else the local file itself, taken as the start of the remote one.</summary>
    PartOrFile,
}

/// <summary>Downloads one file.</summary>
internal sealed record FileDownload(MoveSettings Settings, string Local, string Remote)
    : FileMove(Settings, Local, Remote)
{
    public override bool IsUpload => false;

    public Resume Resume { get; init; }

    /// <summary>Keeps this much of the local file, and asks for the rest.</summary>
    public long Offset { get; init; }

    public bool NamedByServer { get; init; }

    /// <summary>The file's line in a listing, if there was one.</summary>
    public FtpEntry? Listed { get; init; }

    /// <summary>Goes somewhere other than the file that Local names.</summary>
    public Func<Sink>? OpenSink { get; init; }

    /// <summary>Has the last word, given the whole part and the bytes that came. False drops the part.</summary>
    public Func<Stream, long, Task<bool>>? Accepts { get; init; }

    public override async Task<FtpTransferResult> RunAsync(
        Session session, IMoveWatcher watcher, bool moreToCome, CancellationToken cancel)
    {
        try
        {
            await using var sink = OpenSink?.Invoke()
                ?? LocalTarget.Open(Settings.Files, Local, NamedByServer, cancel);
            var (remote, isWhole) = await PrepareAsync(session, sink, cancel);
            return isWhole
                ? new FtpTransferResult(0, FtpReply.Of(226, $"{Local} is whole already."))
                : await FetchAsync(session, sink, remote, watcher, moreToCome, cancel);
        }
        catch (Exception failure) when (Failure.IsOfFiles(failure))
        {
            throw Failure.Local(Local, failure);
        }
    }

    private async Task<(FileStamp Remote, bool IsWhole)> PrepareAsync(
        Session session, Sink sink, CancellationToken cancel)
    {
        var files = Settings.Files;
        if (sink is not FileSink file)
            return default;
        if (Offset > 0)
        {
            if (LocalSize() < Offset)
                throw Failure.Local(Local, $"shorter than the restart point {Offset}");
            file.ContinueInPlace(Offset);
            return default;
        }
        // In ASCII, the local length says nothing about the place in the remote file.
        var mayResume = Resume == Resume.PartOrFile && LocalSize() > 0;
        if (!Settings.IsExact || Resume == Resume.Nothing
            || !(mayResume || files.File.Exists(LocalNames.WithSuffix(Local))))
        {
            return default;
        }
        var remote = await session.StampAsync(Remote, cancel);
        if (file.TryAdoptPart(remote) || !mayResume || (NamedByServer && files.IsLink(Local)))
            return (remote, false);
        if (LocalSize() > remote.Size)
            throw Failure.Local(Local, $"longer than the remote file ({remote.Size} bytes), so no part of it; use get");
        file.ContinueInPlace(LocalSize());
        return (remote, LocalSize() == remote.Size);
    }

    // An exact time from a listing wins over MDTM's, because it is what the next listing will be compared with.
    private DateTimeOffset? TimeToKeep(Session session, FtpTransferResult result) =>
        Listed is not null && (FileTimes.IsExact(Listed) || result.Modified is null)
            ? FileTimes.InZone(Listed, session.Settings.ListingZone).Modified
            : result.Modified;

    private long LocalSize()
    {
        if (!Settings.Files.File.Exists(Local))
            return 0;
        using var stream = Settings.Files.OpenToRead(Local);
        return stream.Length;
    }

    private async Task<FtpTransferResult> FetchAsync(
        Session session, Sink sink, FileStamp known, IMoveWatcher watcher, bool moreToCome, CancellationToken cancel)
    {
        var retry = new Retry(session.Settings);
        var mayResume = true;
        long? listedSize = null;
        for (var start = sink.Held; ;)
        {
            var offset = sink is FileSink ? sink.BeginResuming() : Offset + sink.Held;
            try
            {
                var client = await session.ConnectedAsync(cancel);
                var result = await client.DownloadAsync(Remote, sink, new FtpTransferOptions
                {
                    Type = Settings.Type,
                    KeepReturns = Settings.KeepReturns,
                    Offset = offset,
                    Rate = Settings.DownloadRate,
                    MoreToCome = moreToCome,
                    Heard = watcher.Heard,
                    Progress = new DirectProgress(bytes => watcher.Reached(offset + bytes)),
                    Described = Check,
                }, cancel);
                var end = offset + result.Bytes;
                if (end < listedSize)
                    throw new FtpTransferException($"the transfer ended after {end} of {listedSize} bytes");
                var moved = end - (sink is FileSink ? start : Offset);
                if (Settings.IsExact && Settings.Verify != Verification.Off)
                    await Digests.VerifyAsync(session, Remote, sink.Contents(), Settings.Verify, watcher, cancel);
                if (Accepts is not null && !await Accepts(sink.Contents()!, result.Bytes) && sink.TryStartOver())
                    return new FtpTransferResult(0, FtpReply.Of(226, $"{Remote} has changed, and was not kept."));
                sink.Commit(Settings.Preserve ? TimeToKeep(session, result) : null);
                return new FtpTransferResult(moved, result.Reply)
                {
                    Modified = result.Modified,
                    WasEncrypted = result.WasEncrypted,
                    UniqueName = (sink as FileSink)?.RenamedTo,
                };
            }
            catch (FtpException failure)
            {
                var reached = sink.Held;
                var isSpoilt = failure is FtpTransferException { MustStartOver: true };
                mayResume &= !isSpoilt || offset == 0;
                var canResume = Settings.IsExact && (Offset > 0 || (mayResume && known.Size is not null));
                var canGoOn = !isSpoilt && (canResume || (Offset == 0 && reached == start));
                if (isSpoilt && Offset == 0 && sink.TryStartOver())
                    (start, known) = (0, default);
                if (!session.MayRetry(retry, failure, canGoOn ? reached : 0))
                    throw;
                // An explicit restart point is the user's own business: starting over is not what they asked for.
                if (!canGoOn && (Offset > 0 || !sink.TryStartOver()))
                    throw;
                start = Math.Min(start, sink.Held);
                await retry.PauseAsync(failure, cancel);
            }

            void Check(FileStamp stamp)
            {
                if (sink.Held > 0 && known.Contradicts(stamp))
                    throw Failure.Spoilt("the remote file has changed");
                known = stamp;
                listedSize = stamp.Size is null && Settings.IsExact && session.Habits.HasSlashPaths
                    ? Listed?.Size
                    : null;
                sink.Describe(stamp);
                watcher.Sized(stamp.Size, offset);
            }
        }
    }
}
