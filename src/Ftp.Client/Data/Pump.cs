using System.Buffers;
using System.Runtime.ExceptionServices;
using Ftp.Platform.Files;
using Ftp.Platform.Sockets;

namespace Ftp.Data;

/// <summary>
/// Moves a transfer's bytes. A big plain download is handed to the kernel; a small one is not worth a thread.
/// </summary>
internal static class Pump
{
    public const int BufferBytes = 256 * 1024;

    public static async Task DownloadAsync(
        Transfer transfer, TransferStream source, Stream destination, CancellationToken cancel)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(BufferBytes);
        try
        {
            while (await source.ReadAsync(buffer, cancel) is > 0 and var count)
            {
                // A file's WriteAsync only does the same on another thread.
                if (destination is FileStream { CanSeek: true })
                    destination.Write(buffer, 0, count);
                else
                    await destination.WriteAsync(buffer.AsMemory(0, count), cancel);
                if (transfer.Bytes >= BufferBytes && source.IsBare && FileOf(destination) is { } file)
                {
                    await ReceiveInKernelAsync(transfer, file);
                    return;
                }
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    public static async Task UploadAsync(Stream source, TransferStream destination, CancellationToken cancel)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(BufferBytes);
        try
        {
            var isFile = source is FileStream { CanSeek: true };
            while ((isFile ? source.Read(buffer) : await source.ReadAsync(buffer, cancel)) is > 0 and var count)
                await destination.WriteAsync(buffer.AsMemory(0, count), cancel);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    // A subclass of FileStream may have reasons to see the bytes.
    private static FileStream? FileOf(Stream stream)
    {
        var file = stream is IFileBacked backed ? backed.File : stream as FileStream;
        return KernelCopy.IsSupported && file is { CanSeek: true } && file.GetType() == typeof(FileStream) ? file : null;
    }

    private static async Task ReceiveInKernelAsync(Transfer transfer, FileStream file)
    {
        // The guard takes every IOException for the network's, so one from the file has to pass it by.
        var fileFailure = await transfer.GuardAsync(() => new ValueTask<IOException?>(Task.Factory.StartNew(
            Copy, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        if (fileFailure is not null)
            ExceptionDispatchInfo.Throw(fileFailure);

        IOException? Copy()
        {
            using var kernel = new KernelCopy(transfer.Data.Socket!, file.SafeFileHandle);
            var offset = file.Position;
            try
            {
                while (kernel.Receive(offset) is not 0 and var count)
                {
                    if (count > 0)
                    {
                        offset += count;
                        transfer.Count(count);
                    }
                    transfer.Stop.ThrowIfCancellationRequested();
                }
                return null;
            }
            catch (IOException failure)
            {
                return failure;
            }
            finally
            {
                file.Position = offset;
            }
        }
    }
}
