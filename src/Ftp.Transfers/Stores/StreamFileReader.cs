using Ftp.Transfers.Copying;

namespace Ftp.Transfers;

/// <summary>Reads a file that is an open stream, and disposes of that.</summary>
internal sealed class StreamFileReader : IFileReader
{
    private readonly Stream file;
    private readonly Func<FileEntry> describe;

    /// <param name="file">Stands at its start.</param>
    /// <param name="options">The offset is ignored if the stream cannot seek.</param>
    /// <param name="describe">Looks at the file as it is at that moment.</param>
    public StreamFileReader(Stream file, ReadOptions options, Func<FileEntry> describe)
    {
        (this.file, this.describe) = (file, describe);
        Entry = describe();
        if (file.CanSeek && options.Offset > 0)
            Offset = file.Position = Math.Min(options.Offset, file.Length);
        // A store reads a bare file more quickly, and can tell its length.
        Content = file.CanSeek && options.Progress is null ? file : new MeteredStream(file, progress: options.Progress);
    }

    public Stream Content { get; }

    public FileEntry Entry { get; }

    public long Offset { get; }

    public Task<ReadResult> CompleteAsync(CancellationToken cancel) => Task.FromResult(
        new ReadResult((Content as MeteredStream)?.Bytes ?? file.Position - Offset) { Entry = describe() });

    public ValueTask DisposeAsync() => file.DisposeAsync();
}
