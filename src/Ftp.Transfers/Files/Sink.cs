using Ftp.Data;
using Ftp.Platform;

namespace Ftp.Transfers.Files;

/// <summary>Where a download goes. Nothing is opened, made or emptied until the first byte or the commit.</summary>
internal abstract class Sink : SequentialStream, IFileBacked
{
    /// <summary>How many bytes of the file it has.</summary>
    public abstract long Held { get; }

    public virtual FileStream? File => null;

    /// <summary>Drops what it holds; false if that has gone beyond recall.</summary>
    public abstract bool TryStartOver();

    /// <summary>
    /// Takes back the last bytes for comparison with those that come next, which shows a server that ignores REST and
    /// a source that has changed. Returns the offset to ask for.
    /// </summary>
    public virtual long BeginResuming() => Held;

    /// <summary>The remote file that the bytes are from.</summary>
    public virtual void Describe(FileStamp source)
    {
    }

    /// <summary>What has been written, to be read from its start; null if that cannot be had.</summary>
    public virtual Stream? Contents() => null;

    /// <summary>The file is whole.</summary>
    public abstract void Commit(DateTimeOffset? modified);
}

/// <summary>A sink with no way back: standard output, a command, a device.</summary>
internal sealed class StreamSink(Func<Stream> open, Action? finish = null) : Sink
{
    private Stream? stream;
    private long held;

    public override long Held => held;

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
    {
        await (stream ??= open()).WriteAsync(buffer, cancel);
        held += buffer.Length;
    }

    public override bool TryStartOver() => held == 0;

    public override void Commit(DateTimeOffset? modified)
    {
        (stream ??= open()).Flush();
        finish?.Invoke();
    }

    protected override void Dispose(bool disposing)
    {
        stream?.Dispose();
        base.Dispose(disposing);
    }
}
