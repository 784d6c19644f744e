using Ftp.Data;
using Ftp.Platform;
using Ftp.Transfers;

namespace Ftp.Store;

/// <summary>A download that its caller reads. Copying it to a file lets the kernel move the bytes.</summary>
internal sealed class FtpReader(
    FtpSession session, FtpQueries queries, string path, Download download, TransferStream data)
    : SequentialStream, IFileReader
{
    private FtpTransferResult? result;
    private bool isDisposed;

    public Stream Content => this;

    public FileEntry Entry { get; } = queries.Describe(path, download.Stamp);

    public required long Offset { get; init; }

    public override bool CanWrite => false;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
    {
        try
        {
            if (result is not null || buffer.IsEmpty)
                return 0;
            if (await data.ReadAsync(buffer, cancel) is > 0 and var count)
                return count;
        }
        catch (FtpTransferException) when (download.HasEverything)
        {
            // The closing reply decides.
        }
        result = await download.FinishAsync();
        return 0;
    }

    public override async Task CopyToAsync(Stream destination, int bufferSize, CancellationToken cancel)
    {
        await download.CopyToAsync(data, destination);
        result = await download.FinishAsync();
    }

    public async Task<ReadResult> CompleteAsync(CancellationToken cancel)
    {
        var done = result ?? throw new InvalidOperationException("The file has not been read to its end.");
        await ReleaseAsync();
        return new ReadResult(done.Bytes) { Reply = done.Reply.ToString(), Entry = await LookAgainAsync(cancel) };
    }

#pragma warning disable CA2215 // There is nothing of the base class to dispose of.
    public override ValueTask DisposeAsync() => ReleaseAsync();
#pragma warning restore CA2215

    private async ValueTask ReleaseAsync()
    {
        if (isDisposed)
            return;
        isDisposed = true;
        // A clone connects again when it has to, which is quicker than an abort.
        if (result is null && session.IsClone)
            session.Client?.Close();
        await download.DisposeAsync();
        await data.DisposeAsync();
    }

    private async Task<FileEntry?> LookAgainAsync(CancellationToken cancel)
    {
        try
        {
            if (await download.AskTimeAgainAsync() is not { } time || time == Entry.Modified)
                return null;
        }
        catch (FtpConnectionException)
        {
            // Some servers hang up after each transfer, so the question is worth a new connection.
        }
        try
        {
            var now = (await queries.StatFilesAsync([path], cancel))[0];
            return now?.Modified == Entry.Modified ? null : now;
        }
        catch (FtpConnectionException) when (!session.CanReconnect)
        {
            return null;
        }
    }
}
