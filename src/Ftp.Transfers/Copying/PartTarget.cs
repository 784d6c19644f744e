using Ftp.Platform;
using Ftp.Platform.Files;

namespace Ftp.Transfers.Copying;

/// <summary>
/// A regular file on this machine. Nothing is made until the first byte, and the old file stays until the new one is
/// whole. Only a caller that asks to go on with the file itself has it written in place.
/// </summary>
internal sealed class PartTarget : CopyTarget
{
    // A mark on the part that says which version of the source it is from. The first word is the format version.
    private const string MarkName = "user.ftp.source";
    private const int OverlapBytes = 32 * 1024;

    private readonly FileCopy copy;
    private readonly Disk disk;
    private PartFile? part;
    private Stream? inPlace;
    private ReadOnlyMemory<byte> overlap;
    private bool isMarked, isCommitted;

    // A file with the same bytes, which a collector that was killed has left.
    private string? earlierCopy;

    // Bytes of the file itself that the caller has told us to go on from. They are not ours to doubt or to drop.
    private long? keptBytes;

    private PartTarget(FileCopy copy, Disk disk, string path) => (this.copy, this.disk, Path) = (copy, disk, path);

    /// <summary>The file to replace, after any links.</summary>
    public string Path { get; }

    public bool IsWorthKeeping { get; set; } = true;

    public override long Held => Stream?.Length ?? keptBytes ?? 0;

    public override bool IsInPlace => keptBytes is not null;

    private CopyRequest Request => copy.Request;

    // The source is about to go, so the copy must last through a power cut.
    private bool IsDurable => Request.RemovesSource || Request.Delivery is not null;

    private Stream? Stream => part?.Stream ?? inPlace;

    /// <summary>Decides how a local name is to be written, and refuses early one that cannot be.</summary>
    public static CopyTarget For(FileCopy copy, Disk disk) => LocalStore.Run<CopyTarget>(copy.Request.Target, () =>
    {
        var typed = copy.Request.Target;
        var way = copy.Request.ReplacesLink ? [typed] : disk.FollowLinks(typed);
        var (path, isLink) = (way[^1], disk.IsLink(way[^1]));
        if (!isLink && disk.IsFolder(path))
            throw LocalStore.Failure(typed, "Is a directory");
        // /dev/stdout may lead to a regular file, which its owner has open.
        if (!isLink && (disk.IsSpecial(typed) || way.SkipLast(1).Any(IsDescriptor)))
        {
            return copy.Request.ReplacesLink
                ? throw LocalStore.Failure(typed, "not a regular file")
                : new StreamTarget(copy, () => disk.OpenToAppend(typed, copy.Cancel));
        }
        if (path.Length == 0 || !disk.IsFolder(disk.FolderOf(path)))
            throw LocalStore.Failure(typed, "No such file or directory", StoreError.NotFound);
        // A rename would get round the protection that the file's owner chose.
        var isReplaced = !isLink && disk.Exists(path) && copy.Request.Mode != WriteMode.Unique;
        if (isReplaced && disk.OtherSpelling(path) is { } twin)
        {
            // A name that the user typed is taken at its word.
            if (copy.Request.ReplacesLink)
                throw LocalStore.Failure(typed, $"it would replace {twin}, which this system takes for the same name");
            copy.Observer.OnWarning($"{typed} replaces {twin}, which this system takes for the same name");
        }
        return disk.MayWrite(isReplaced ? path : disk.FolderOf(path))
            ? new PartTarget(copy, disk, path)
            : throw LocalStore.Failure(typed, "Permission denied", StoreError.Denied);
    });

    /// <summary>Where a part of this target goes: beside it, or failing that among the temporary files.</summary>
    public string PartPath(string suffix) => disk.MayWrite(disk.FolderOf(Path))
        ? StorePath.WithSuffix(Path, suffix)
        : disk.Files.Path.Join(disk.Files.Path.GetTempPath(), $"{Guid.NewGuid():N}{suffix}");

    public override async Task OpenAsync()
    {
        var size = Request.Offset > 0 || Request.Resume == ResumeMode.PartOrFile
            ? (await copy.Stores.Target.StatFileAsync(Path, copy.Cancel))?.Size ?? 0
            : 0;
        if (Request.Offset > 0)
        {
            keptBytes = size >= Request.Offset
                ? Request.Offset
                : throw LocalStore.Failure(Request.Target, $"shorter than the restart point {Request.Offset}");
            return;
        }
        // In a text transfer, the local length says nothing about the place in the source.
        if (copy.IsText || Request.Resume == ResumeMode.None)
            return;
        part = PartFile.Find(disk, Path, PartPath(StorePath.PartSuffix));
        if (part is null && (size == 0 || disk.IsLink(Path)))
            return;
        var source = await copy.StatSourceAsync();
        if (part is not null)
        {
            if (source is not null && IsPartOf(source))
                Version = source;
            else
                TryStartOver();
            return;
        }
        if (size > source?.Size)
        {
            throw LocalStore.Failure(
                Request.Target, $"longer than the remote file ({source.Size} bytes), so no part of it");
        }
        keptBytes = size;
        IsWhole = size == source?.Size;
        Version = source;
    }

    /// <summary>Asks for the last bytes again, which shows a server that ignores the offset.</summary>
    public override long BeginAttempt()
    {
        var tail = new byte[Math.Min(OverlapBytes, Held - (keptBytes ?? 0))];
        Stream?.Seek(-tail.Length, SeekOrigin.End);
        Stream?.ReadExactly(tail);
        overlap = tail;
        return Held - tail.Length;
    }

    public override bool TryStartOver()
    {
        inPlace?.SetLength(keptBytes ?? 0);
        inPlace?.Dispose();
        part?.Delete();
        (part, inPlace, keptBytes, Version) = (null, null, null, null);
        overlap = default;
        isMarked = IsWhole = false;
        return true;
    }

    public override async Task<WriteResult?> WriteAsync(Stream content, Action<long>? progress)
    {
        await content.CopyToAsync(new Writer(this), copy.Cancel);
        return overlap.IsEmpty
            ? null
            : throw new StoreException(StoreError.SourceChanged, "the remote file is shorter than before");
    }

    public override Task<IFileReader?> TryOpenReadAsync()
    {
        Opened().Position = 0;
        var content = new MeteredStream(Opened());
        return Task.FromResult<IFileReader?>(new StreamFileReader(content, new(), () => new FileEntry(Path)));
    }

    public override async Task FinishAsync(DateTimeOffset? modified)
    {
        IsWorthKeeping = true;
        if (IsWhole)
            return;
        var file = Opened();
        if (part is null)
        {
            disk.Flush(file, IsDurable);
            if (modified is { } time)
                disk.TrySetModified(file, Path, time);
            return;
        }
        try
        {
            if (isMarked)
                disk.SetAttribute(part.Path, MarkName, null);
            part.Finish(Request.Mode == WriteMode.Replace, modified, Request.Permissions, IsDurable);
            if (Request.Delivery is not { } delivery)
                return;
            if (await delivery.AcceptsAsync(file, copy))
                earlierCopy = await delivery.FindEarlierCopyAsync(file);
            else
                TryStartOver();
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            // What the disk has not taken cannot be built on.
            TryStartOver();
            throw;
        }
    }

    public override async Task<string> CommitAsync()
    {
        if (part is null)
            return Request.Target;
        IsWorthKeeping = false;
        await (Request.BeforeReplacing?.Invoke(copy.Stores.Target, false) ?? Task.CompletedTask);
        // From here on the part is whole, and must outlive any failure.
        isCommitted = true;
        var final = earlierCopy ?? Path;
        if (earlierCopy is not null)
            disk.Rename(part.Path, earlierCopy);
        else if (Request.Mode == WriteMode.Unique)
            final = part.TakeFreeName(StorePath.Numbered(Path, copy.Job.MostNamesakes));
        else
            part.Replace();
        if (IsDurable)
            disk.FlushFolderOf(final);
        final = final == Path ? Request.Target : final;
        Request.Delivery?.LocalPath = final;
        return final;
    }

    public override ValueTask DisposeAsync()
    {
        if (part is not null && !isCommitted)
        {
            if (part.Stream.Length == 0 || !(IsWorthKeeping || copy.Cancel.IsCancellationRequested))
                part.Delete();
            else if (Version?.Modified is { } time)
                disk.TrySetModified(part.Stream, part.Path, time);
        }
        Stream?.Dispose();
        (part, inPlace) = (null, null);
        return default;
    }

    private static bool IsDescriptor(string link) => link.StartsWith("/proc/", StringComparison.Ordinal)
        || link.StartsWith("/dev/fd/", StringComparison.Ordinal);

    private static string Mark(FileEntry source) => source.Tag is { } tag
        ? $"2 {source.Size} {source.Modified?.ToUnixTimeSeconds()} {tag}"
        : $"1 {source.Size} {source.Modified?.ToUnixTimeSeconds()}";

    // A part without a mark was given the source's time when its download failed. After a kill it has neither, and
    // only a caller that asks to resume has it trusted for being newer than the source.
    private bool IsPartOf(FileEntry source)
    {
        if (!source.IdentifiesVersion || part!.Stream.Length > source.Size)
            return false;
        if (disk.GetAttribute(part.Path, MarkName) is { } mark)
            return isMarked = mark == Mark(source) || mark == Mark(source with { Tag = null });
        var lead = disk.ModifiedOf(part.Stream, part.Path).ToUnixTimeSeconds() - source.Modified?.ToUnixTimeSeconds();
        return lead == 0 || (lead > 0 && Request.Resume == ResumeMode.PartOrFile);
    }

    private Stream Opened()
    {
        if (Stream is { } open)
            return open;
        if (keptBytes is not { } length)
        {
            var isPrivate = Request.Mode == WriteMode.Replace && disk.IsFile(Path) && !disk.IsLink(Path);
            return (part = PartFile.Create(disk, Path, PartPath(StorePath.PartSuffix), isPrivate)).Stream;
        }
        inPlace = disk.Open(Path, FileMode.OpenOrCreate, IsWhole ? FileAccess.Read : FileAccess.ReadWrite);
        if (inPlace.Length != length)
            inPlace.SetLength(length);
        inPlace.Position = length;
        return inPlace;
    }

    private void Write(ReadOnlyMemory<byte> bytes)
    {
        var compared = Math.Min(overlap.Length, bytes.Length);
        if (!bytes.Span[..compared].SequenceEqual(overlap.Span[..compared]))
        {
            throw new StoreException(
                StoreError.RestartRequired, "the server sent other bytes than before at the restart point");
        }
        overlap = overlap[compared..];
        try
        {
            Request.Inspect?.Invoke(bytes);
        }
        catch
        {
            TryStartOver();
            throw;
        }
        Opened().Write(bytes.Span[compared..]);
        if (!isMarked && part is not null && Held > OverlapBytes && Version is not null)
        {
            disk.SetAttribute(part.Path, MarkName, Mark(Version));
            isMarked = true;
        }
    }

    private sealed class Writer(PartTarget target) : SequentialStream, IFileBacked
    {
        public FileStream? File =>
            target.overlap.IsEmpty && target.Request.Inspect is null ? target.Stream as FileStream : null;

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
        {
            target.Write(buffer);
            return default;
        }
    }
}
