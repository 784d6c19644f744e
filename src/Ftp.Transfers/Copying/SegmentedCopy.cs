using System.Buffers;
using System.Text;
using Ftp.Platform;
using Ftp.Platform.Files;
using Ftp.Transfers.Scheduling;

namespace Ftp.Transfers.Copying;

/// <summary>Downloads one file over several connections, and keeps its state on the disk meanwhile.</summary>
internal sealed class SegmentedCopy : IDisposable
{
    private const int SmallestSegment = 256 * 1024, BlockBytes = 256 * 1024, LargestState = 64 * 1024;
    private static readonly TimeSpan SavePeriod = TimeSpan.FromSeconds(0.5);

    private readonly FileCopy copy;
    private readonly Disk disk;
    private readonly Lock writing = new();
    private readonly string stateFile, newStateFile;
    private readonly PartFile part;
    private readonly SegmentState state;

    // The part has holes, so it has a name of its own: nothing must take it for the start of the file.
    private SegmentedCopy(FileCopy copy, Disk disk, PartTarget target, FileEntry source, int count)
    {
        (this.copy, this.disk) = (copy, disk);
        var path = target.PartPath(".pget" + StorePath.PartSuffix);
        stateFile = target.PartPath(".pget-state" + StorePath.PartSuffix);
        newStateFile = target.PartPath(".pget-new" + StorePath.PartSuffix);
        var found = PartFile.Find(disk, target.Path, path);
        if (found?.Stream.Length == source.Size && Load(source) is { } saved)
        {
            (part, state) = (found!, saved);
            return;
        }
        found?.Dispose();
        part = PartFile.Create(disk, target.Path, path, isPrivate: disk.IsFile(target.Path));
        state = SegmentState.Fresh(source, count);
        disk.Delete(stateFile);
        part.Stream.SetLength(Size);
    }

    private long Size => state.Source.Size!.Value;

    /// <summary>Null if the server, the file or the target does not allow it.</summary>
    public static async Task<CopyResult?> TryRunAsync(FileCopy copy, CopyTarget target)
    {
        var request = copy.Request;
        if (request is not { Segments: > 1, Offset: 0, Mode: not WriteMode.Append } || copy.IsText
            || target is not PartTarget file || copy.Stores.Source.Capabilities.MaxConnections < 2)
        {
            return null;
        }
        // Without a time, nothing would show that all segments are of one version.
        if (await copy.StatSourceAsync() is not { IdentifiesVersion: true, Size: >= 2 * SmallestSegment } source)
            return null;
        try
        {
            var count = (int)Math.Min(request.Segments, source.Size.Value / SmallestSegment);
            using var segments = new SegmentedCopy(copy, ((LocalStore)copy.Stores.Target).Disk, file, source, count);
            return await segments.RunAsync();
        }
        catch (Exception failure) when (Errno.IsOfFiles(failure))
        {
            throw LocalStore.Failure(request.Target, failure);
        }
    }

    public void Dispose() => part.Dispose();

    private async Task<CopyResult?> RunAsync()
    {
        var missing = state.Missing;
        copy.Observer.OnSizeKnown(Size, Size - missing);
        var pool = new ConnectionPool(copy.Stores, copy.Request.Segments);
        // The caller's own connection takes the last segment, which is the one that ends without an abort.
        foreach (var segment in state.Segments.Reverse().Where(IsDue))
            pool.Add((stores, cancel) => FetchAsync(stores.Source, segment, cancel));
        try
        {
            await SaveWhileAsync(pool.RunAsync(copy.Cancel));
            Check(await copy.StatSourceAsync());
            await copy.VerifyAsync(() => Task.FromResult<Checksum?>(null), OpenPartAsync, Size);
        }
        catch (StoreException failure) when (failure.Kind is StoreError.RestartRequired or StoreError.SourceChanged)
        {
            Discard();
            return null;
        }
        catch when (state.Missing == Size)
        {
            Discard();
            throw;
        }
        return new CopyResult(missing, Commit());
    }

    private Task<IFileReader?> OpenPartAsync()
    {
        part.Stream.Position = 0;
        return Task.FromResult<IFileReader?>(
            new StreamFileReader(new MeteredStream(part.Stream), new(), () => state.Source));
    }

    // A state that is missing or cannot be read only costs the bytes that it knew of.
    private SegmentState? Load(FileEntry source)
    {
        var text = new byte[LargestState];
        var length = 0;
        Disk.Tolerate(() =>
        {
            using var file = disk.Open(stateFile, FileMode.Open, FileAccess.Read);
            length = file.ReadAtLeast(text, text.Length, throwOnEndOfStream: false);
        });
        return SegmentState.Parse(Encoding.UTF8.GetString(text, 0, length).TrimEnd('\n').Split('\n'), source);
    }

    private void Discard()
    {
        disk.Delete(stateFile);
        disk.Delete(newStateFile);
        part.Delete();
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
        disk.Flush(part.Stream, toDisk: true);
        disk.WriteAtomically(stateFile, newStateFile, lines);
    }

    private string Commit()
    {
        var (request, replaces) = (copy.Request, copy.Request.Mode == WriteMode.Replace);
        var time = state.Source.InUtc(copy.Stores.Source.Capabilities.UtcOffset).Modified;
        disk.Delete(newStateFile);
        disk.Delete(stateFile);
        part.Finish(replaces, copy.Job.Options.PreserveTimes ? time : null, request.Permissions, isDurable: true);
        if (!replaces)
            return part.TakeFreeName(StorePath.Numbered(request.Target));
        part.Replace();
        return request.Target;
    }

    private Task<bool> FetchAsync(IFileStore source, Segment segment, CancellationToken cancel) =>
        copy.Job.Options.Retry.RunAsync(async _ =>
        {
            try
            {
                await ReadAsync(source, segment, cancel);
                return true;
            }
            catch (StoreException failure) when (failure.Kind is StoreError.RestartRequired or StoreError.SourceChanged)
            {
                throw failure.AsFinal();
            }
        }, () => segment.Next, cancel);

    private async Task ReadAsync(IFileStore source, Segment segment, CancellationToken cancel)
    {
        // Some servers refuse to restart at the very end.
        lock (writing)
            segment.Next = Math.Min(segment.Next, Size - 1);
        var options = new ReadOptions { Offset = segment.Next, Expected = state.Source };
        await using var reader = await source.OpenReadAsync(copy.Request.Source, options, cancel);
        Check(reader.Entry);
        var content = new MeteredStream(reader.Content, copy.Job.Options.Rate);
        using var buffer = MemoryPool<byte>.Shared.Rent(BlockBytes);
        while (IsDue(segment) && await content.ReadAsync(buffer.Memory, cancel) is > 0 and var count)
        {
            var wanted = (int)Math.Min(count, segment.End - segment.Next);
            if (reader.Offset != options.Offset || (wanted < count && segment.End == Size))
                throw new StoreException(StoreError.RestartRequired, "the server ignored the restart point");
            lock (writing)
            {
                part.Stream.Position = segment.Next;
                part.Stream.Write(buffer.Memory.Span[..wanted]);
                segment.Next += wanted;
                copy.Observer.OnProgress(Size - state.Missing);
            }
        }
        if (segment.Next < segment.End)
            throw new StoreException(StoreError.TransferFailed, "the transfer ended early");
    }

    // The last segment is read to the very end: more than is due shows a server that ignores the offset.
    private bool IsDue(Segment segment) => segment.Next < segment.End || segment.End == Size;

    private void Check(FileEntry? now)
    {
        if (now is not null && state.Source.Contradicts(now))
            throw new StoreException(StoreError.SourceChanged, "the remote file has changed");
    }
}
