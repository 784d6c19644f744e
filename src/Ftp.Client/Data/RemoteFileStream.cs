using Ftp.Platform;

namespace Ftp.Data;

/// <summary>
/// The stream that OpenReadAsync and OpenWriteAsync hand out. The client is busy until it is disposed of.
/// </summary>
/// <param name="data">The transfer's bytes.</param>
/// <param name="abandon">Cancels the transfer.</param>
/// <param name="finish">Checks that the transfer ended well.</param>
/// <param name="release">Cleans up, and frees the client.</param>
internal sealed class RemoteFileStream(
    TransferStream data, CancellationTokenSource abandon, Func<Task> finish, Func<ValueTask> release) : SequentialStream
{
    private bool hasEnded, hasFailed, isDisposed;

    public override bool CanRead => data.CanRead;

    public override bool CanWrite => data.CanWrite;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        if (!CanRead)
            throw new NotSupportedException();
        var count = 0;
        await StepAsync(async () =>
        {
            if (hasEnded || buffer.IsEmpty || (count = await data.ReadAsync(buffer, CancellationToken.None)) > 0)
                return;
            await finish();
            hasEnded = true;
        }, cancel);
        return count;
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default) =>
        CanWrite ? StepAsync(() => data.WriteAsync(buffer, CancellationToken.None), cancel)
            : throw new NotSupportedException();

#pragma warning disable CA2215 // The base class would only call Dispose, which comes back here.
    public override async ValueTask DisposeAsync()
#pragma warning restore CA2215
    {
        if (isDisposed)
            return;
        isDisposed = true;
        try
        {
            if (CanWrite && !hasFailed)
                await finish();
        }
        finally
        {
            await release();
            await data.DisposeAsync();
            abandon.Dispose();
        }
    }

    protected override void Dispose(bool disposing)
    {
        Task.Run(() => DisposeAsync().AsTask()).GetAwaiter().GetResult();
        base.Dispose(disposing);
    }

    private async ValueTask StepAsync(Func<ValueTask> step, CancellationToken cancel)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        if (hasFailed)
            throw new InvalidOperationException("The transfer has failed.");
        await FtpClient.LeaveContext();
        await using var registration = cancel.Register(abandon.Cancel);
        hasFailed = true;
        await step();
        hasFailed = false;
    }
}
