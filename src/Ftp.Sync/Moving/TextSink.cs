using Ftp.Transfers.Files;

namespace Ftp.Sync.Moving;

/// <summary>A download that was taken for text has a NUL byte.</summary>
internal sealed class NotTextException() : Exception("the file is not text");

/// <summary>Passes text on, and at the first NUL byte drops what it has passed and ends the download.</summary>
internal sealed class TextSink(Sink file) : Sink
{
    public override long Held => file.Held;

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
    {
        if (!buffer.Span.Contains((byte)0))
            return file.WriteAsync(buffer, cancel);
        file.TryStartOver();
        throw new NotTextException();
    }

    public override bool TryStartOver() => file.TryStartOver();

    public override void Describe(FileStamp source) => file.Describe(source);

    public override void Commit(DateTimeOffset? modified) => file.Commit(modified);

    protected override void Dispose(bool disposing)
    {
        file.Dispose();
        base.Dispose(disposing);
    }
}
