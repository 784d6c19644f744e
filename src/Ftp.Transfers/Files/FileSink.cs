using System.IO.Abstractions;
using Ftp.Platform.Files;
using Ftp.Transfers.Local;

namespace Ftp.Transfers.Files;

/// <summary>A download to a regular file: into a part that is renamed when whole, or where it must, in place.</summary>
internal sealed class FileSink(IFileSystem files, string path, bool mustWriteInPlace) : Sink
{
    // A mark on the part that says which version of the remote file it is from. The first word is the format version.
    private const string MarkName = "user.ftp.source";
    private const int OverlapBytes = 32 * 1024;

    private readonly string part = LocalNames.WithSuffix(path);
    private readonly bool startsInPlace = mustWriteInPlace;
    private bool inPlace = mustWriteInPlace, isMarked, isCommitted;
    private Stream? stream;
    private FileStamp source;
    private ReadOnlyMemory<byte> overlap;

    // Bytes that the user has told us to go on from, and that are not ours to doubt or to drop.
    private long given;

    /// <summary>Makes the file last through a power cut before the commit returns.</summary>
    public bool IsDurable { get; init; }

    /// <summary>Chooses the final name, given the whole part, where that is not simply the path.</summary>
    public Func<Stream, string>? ChooseName { get; init; }

    /// <summary>The name that was chosen, if that is not the path.</summary>
    public string? RenamedTo { get; private set; }

    public override long Held => stream?.Length ?? given;

    public override FileStream? File => overlap.IsEmpty ? stream as FileStream : null;

    /// <summary>
    /// Goes on with a part left by an earlier try, if there is one and it is from this version of the file.
    /// </summary>
    public bool TryAdoptPart(FileStamp remote)
    {
        if (inPlace || !files.File.Exists(part) || files.IsLink(part) || files.IsSpecial(part))
            return false;
        stream = Claim(FileMode.Open);
        var mark = files.IsReal ? NativeFiles.GetAttribute(part, MarkName) : null;
        // Without a mark, a file that has changed since the part was last written shows in the times.
        var isSameFile = mark is null
            ? !(remote.Modified > files.File.GetLastWriteTimeUtc(part))
            : mark == Mark(remote) && remote.IsKnown;
        if (isSameFile && !(stream.Length > remote.Size))
            stream.Seek(0, SeekOrigin.End);
        else
            TryStartOver();
        isMarked = mark is not null && stream is not null;
        return true;
    }

    /// <summary>Keeps this much of the file itself, and writes on from there.</summary>
    public void ContinueInPlace(long offset) => (inPlace, given) = (true, offset);

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
    {
        var compared = Math.Min(overlap.Length, buffer.Length);
        if (!buffer.Span[..compared].SequenceEqual(overlap.Span[..compared]))
            throw Failure.Spoilt("the server sent other bytes than before at the restart point");
        overlap = overlap[compared..];
        Opened().Write(buffer.Span[compared..]);
        if (!isMarked && !inPlace && Held > OverlapBytes && files.IsReal)
        {
            NativeFiles.SetAttribute(part, MarkName, Mark(source));
            isMarked = true;
        }
        return default;
    }

    public override long BeginResuming()
    {
        var tail = new byte[Math.Min(OverlapBytes, Held - given)];
        stream?.Seek(-tail.Length, SeekOrigin.End);
        stream?.ReadExactly(tail);
        overlap = tail;
        return Held - tail.Length;
    }

    public override bool TryStartOver()
    {
        if (stream is not null && inPlace)
            stream.SetLength(given);
        else if (stream is not null)
            files.File.Delete(part);
        stream?.Dispose();
        (stream, overlap, given, isMarked, inPlace) = (null, default, 0, false, startsInPlace);
        return true;
    }

    public override void Describe(FileStamp source) => this.source = source;

    public override Stream Contents()
    {
        Opened().Position = 0;
        return stream!;
    }

    public override void Commit(DateTimeOffset? modified)
    {
        if (!overlap.IsEmpty)
            throw Failure.Spoilt("the remote file is shorter than before");
        var written = Opened();
        var final = ChooseName?.Invoke(Contents()) ?? path;
        var replaces = !inPlace && files.File.Exists(final) && !files.IsLink(final);
        if (isMarked)
            NativeFiles.SetAttribute(part, MarkName, null);
        if (replaces)
            Parts.Inherit(files, final, part);
        if (modified is { } time)
            SetTime(time);
        // A crash soon after the rename must not leave an empty file where the old one was.
        if (replaces || IsDurable)
            LocalFiles.FlushToDisk(written);
        if (!inPlace)
            files.File.Move(part, final, overwrite: true);
        (isCommitted, RenamedTo) = (true, final == path ? null : final);
        if (IsDurable)
            files.FlushFolderOf(final);
    }

    protected override void Dispose(bool disposing)
    {
        if (!isCommitted && !inPlace && stream is not null)
        {
            if (stream.Length == 0)
                Parts.Tolerate(() => files.File.Delete(part));
            else if (source.Modified is { } time)
                SetTime(time);
        }
        stream?.Dispose();
        stream = null;
        base.Dispose(disposing);
    }

    private static string Mark(FileStamp stamp) => $"1 {stamp.Size} {stamp.Modified?.ToUnixTimeSeconds()}";

    private void SetTime(DateTimeOffset time) => Parts.Tolerate(() =>
    {
        if (stream is FileStream file)
            files.File.SetLastWriteTimeUtc(file.SafeFileHandle, time.UtcDateTime);
        else
            files.File.SetLastWriteTimeUtc(inPlace ? path : part, time.UtcDateTime);
    });

    private Stream Opened()
    {
        if (stream is not null)
            return stream;
        if (inPlace)
        {
            stream = files.Open(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite);
            stream.SetLength(given);
            stream.Position = given;
            return stream;
        }
        if (files.Path.Exists(part))
        {
            // The lock shows that it is a leftover, and not the work of a download that is still running.
            using var leftover = files.IsLink(part) || files.IsSpecial(part) ? null : Claim(FileMode.Open);
            files.File.Delete(part);
        }
        return stream = Claim(FileMode.CreateNew);
    }

    private Stream Claim(FileMode mode) => Parts.Claim(files, part, mode,
        isPrivate: mode == FileMode.CreateNew && ChooseName is null && files.File.Exists(path) && !files.IsLink(path));
}
