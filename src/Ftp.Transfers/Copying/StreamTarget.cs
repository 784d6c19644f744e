using Ftp.Platform;

namespace Ftp.Transfers.Copying;

/// <summary>A target with no way back: standard output, a command, a device.</summary>
internal sealed class StreamTarget(FileCopy copy, Func<Stream> open) : CopyTarget
{
    private Stream? stream;
    private long held = copy.Request.Offset;

    public override long Held => held;

    public override bool IsInPlace => true;

    private Stream Opened => stream ??= open();

    public override bool TryStartOver() => held == 0;

    public override async Task<WriteResult?> WriteAsync(Stream content, Action<long>? progress)
    {
        await content.CopyToAsync(new Writer(this), copy.Cancel);
        return null;
    }

    public override Task<IFileReader?> TryOpenReadAsync() => Task.FromResult<IFileReader?>(null);

    public override Task FinishAsync(DateTimeOffset? modified)
    {
        Opened.Flush();
        return Task.CompletedTask;
    }

    public override Task<string> CommitAsync() => Task.FromResult(copy.Request.Target);

    public override ValueTask DisposeAsync() => stream?.DisposeAsync() ?? default;

    private sealed class Writer(StreamTarget target) : SequentialStream
    {
        public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
        {
            await target.Opened.WriteAsync(buffer, cancel);
            target.held += buffer.Length;
        }
    }
}
