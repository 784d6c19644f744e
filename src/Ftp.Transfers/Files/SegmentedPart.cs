using System.Buffers;
using System.IO.Abstractions;
using Ftp.Data;
using Ftp.Transfers.Batches;
using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;

namespace Ftp.Transfers.Files;

/// <summary>Fills the part of a segmented download, and keeps its state on the disk meanwhile.</summary>
internal sealed class SegmentedPart : IDisposable
{
    private static readonly TimeSpan SavePeriod = TimeSpan.FromSeconds(0.5);

    private readonly SegmentedDownload job;
    private readonly IMoveWatcher watcher;
    private readonly Lock writing = new();
    private readonly string part, stateFile, newStateFile;
    private readonly Stream file;
    private readonly SegmentState state;

    // The part has holes, so it has a name of its own: reget must not take it for the start of the file.
    public SegmentedPart(SegmentedDownload job, FileStamp source, int count, IMoveWatcher watcher)
    {
        (this.job, this.watcher) = (job, watcher);
        part = LocalNames.WithSuffix(job.Local, ".pget" + LocalNames.PartSuffix);
        stateFile = LocalNames.WithSuffix(job.Local, ".pget-state" + LocalNames.PartSuffix);
        newStateFile = LocalNames.WithSuffix(job.Local, ".pget-new" + LocalNames.PartSuffix);
        if (Files.IsLink(part) || Files.IsSpecial(part))
            Files.File.Delete(part);
        file = Parts.Claim(Files, part, FileMode.OpenOrCreate, isPrivate: Files.File.Exists(job.Local));
        // Without a time, another version of the same size could not be told from this one.
        var saved = file.Length == source.Size && source.Modified is not null ? Load(source) : null;
        state = saved ?? SegmentState.Fresh(source, count);
        if (saved is not null)
            return;
        Files.File.Delete(stateFile);
        file.SetLength(Size);
    }

    private IFileSystem Files => job.Settings.Files;

    private long Size => state.Source.Size!.Value;

    /// <summary>Null if the server or the file turns out not to allow it.</summary>
    public async Task<FtpTransferResult?> RunAsync(Session session, CancellationToken cancel)
    {
        var missing = state.Missing;
        watcher.Sized(Size, Size - missing);
        var crew = new Crew(session, new Parallelism(job.Connections));
        // The user's own connection takes the last segment, which is the one that ends without an abort.
        foreach (var segment in state.Segments.Reverse().Where(IsDue))
            crew.Add((worker, stop) => FetchAsync(worker, segment, !crew.IsFirst(worker), stop));
        try
        {
            await SaveWhileAsync(crew.RunAsync(cancel));
            if (job.Settings.Verify != Verification.Off)
            {
                file.Position = 0;
                await Digests.VerifyAsync(session, job.Remote, file, job.Settings.Verify, watcher, cancel);
            }
        }
        catch (FtpTransferException failure) when (failure.MustStartOver)
        {
            Discard();
            return null;
        }
        catch when (state.Missing == Size)
        {
            Discard();
            throw;
        }
        Commit();
        return new FtpTransferResult(
            missing, FtpReply.Of(226, $"Transfer complete, in {state.Segments.Count} segments."));
    }

    public void Dispose() => file.Dispose();

    private SegmentState? Load(FileStamp source)
    {
        try
        {
            return SegmentState.Parse(TextLines.OfFile(Files, stateFile), source);
        }
        catch (Exception failure) when (Failure.IsExpected(failure))
        {
            // A state that is missing or cannot be read only costs the bytes that it knew of.
            return null;
        }
    }

    private void Discard()
    {
        foreach (var leftover in (string[])[stateFile, newStateFile, part])
            Files.File.Delete(leftover);
    }

    private async Task SaveWhileAsync(Task running)
    {
        try
        {
            while (await Task.WhenAny(running, Task.Delay(SavePeriod)) != running)
                Save();
        }
        finally
        {
            await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        if (!running.IsCompletedSuccessfully)
            Save();
        await running;
    }

    // The state may claim only bytes that are on the disk.
    private void Save()
    {
        List<string> lines;
        lock (writing)
            lines = state.Lines();
        LocalFiles.FlushToDisk(file);
        Files.WriteAtomically(stateFile, newStateFile, lines);
    }

    private void Commit()
    {
        if (Files.File.Exists(job.Local))
            Parts.Inherit(Files, job.Local, part);
        LocalFiles.FlushToDisk(file);
        if (job.Settings.Preserve && state.Source.Modified is { } time)
            Parts.Tolerate(() => Files.File.SetLastWriteTimeUtc(part, time.UtcDateTime));
        Files.File.Delete(newStateFile);
        Files.File.Delete(stateFile);
        Files.File.Move(part, job.Local, overwrite: true);
    }

    private async Task FetchAsync(Session session, Segment segment, bool mayHangUp, CancellationToken cancel)
    {
        var retry = new Retry(session.Settings);
        while (true)
        {
            try
            {
                await ReadAsync(await session.ConnectedAsync(cancel), segment, mayHangUp, cancel);
                return;
            }
            catch (FtpException failure) when (failure is not FtpTransferException { MustStartOver: true }
                && session.MayRetry(retry, failure, segment.Next))
            {
                await retry.PauseAsync(failure, cancel);
            }
        }
    }

    private async Task ReadAsync(FtpClient client, Segment segment, bool mayHangUp, CancellationToken cancel)
    {
        // Some servers refuse to restart at the very end.
        lock (writing)
            segment.Next = Math.Min(segment.Next, Size - 1);
        var options = new FtpTransferOptions
        {
            Offset = segment.Next,
            Rate = job.Settings.DownloadRate,
            Described = Check,
        };
        var buffer = ArrayPool<byte>.Shared.Rent(Pump.BufferBytes);
        await using var data = await client.OpenReadAsync(job.Remote, options, cancel);
        while (IsDue(segment) && await data.ReadAsync(buffer, cancel) is > 0 and var count)
        {
            var wanted = (int)Math.Min(count, segment.End - segment.Next);
            if (wanted < count && segment.End == Size)
                throw Failure.Spoilt("the server sent more than the rest of the file");
            lock (writing)
            {
                file.Position = segment.Next;
                file.Write(buffer, 0, wanted);
                segment.Next += wanted;
                watcher.Reached(Size - state.Missing);
            }
        }
        ArrayPool<byte>.Shared.Return(buffer);
        if (segment.Next < segment.End)
            throw new FtpTransferException("the transfer ended early");
        if (mayHangUp && segment.End < Size)
            client.Close();
    }

    // The last segment is read to the very end: more than is due shows a server that ignores REST.
    private bool IsDue(Segment segment) => segment.Next < segment.End || segment.End == Size;

    private void Check(FileStamp stamp)
    {
        if (state.Source.Contradicts(stamp))
            throw Failure.Spoilt("the remote file has changed");
    }
}
