using System.Buffers;
using Ftp.Data;
using Ftp.Platform;
using Ftp.Platform.Sockets;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Server.Transfers;

/// <summary>
/// Moves a file over a data connection: inside the kernel when the bytes need no change, else by hand.
/// </summary>
internal static class FileCopy
{
    private const int PieceBytes = 64 << 10;

    /// <summary>Sends a file, less the first so many bytes of what would cross the network.</summary>
    public static void Send(SafeFileHandle file, long size, long restart, bool ascii, DataConnection data)
    {
        // A file of one piece takes fewer system calls by hand.
        if (size - restart > PieceBytes && KernelCanCopy(ascii, data))
        {
            var isSent = SendInKernel(file, restart, data);
            // KernelCopy leaves the socket blocking.
            data.Link.Socket.Blocking = false;
            if (isSent)
                return;
        }
        using var memory = MemoryPool<byte>.Shared.Rent(ascii ? 3 * PieceBytes : PieceBytes);
        var piece = memory.Memory.Span[..PieceBytes];
        var converted = memory.Memory.Span[PieceBytes..];
        var (offset, toSkip) = ascii ? (0L, restart) : (restart + data.Bytes, 0L);
        var followsReturn = false;
        for (int count; (count = RandomAccess.Read(file, piece, offset)) > 0; offset += count)
        {
            var bytes = piece[..count];
            if (ascii)
                bytes = converted[..NetworkText.Convert(bytes, converted, ref followsReturn)];
            var skipped = (int)Math.Min(toSkip, bytes.Length);
            toSkip -= skipped;
            data.Send(bytes[skipped..]);
        }
    }

    /// <summary>Writes all that arrives, from an offset in the file.</summary>
    public static void Receive(SafeFileHandle file, long offset, bool ascii, DataConnection data)
    {
        try
        {
            ReceivePieces(file, offset, ascii, data);
        }
        catch (ArgumentOutOfRangeException)
        {
            // This is how System.IO reports a file that may grow no larger.
            throw Errno.Failure(Errno.TooLarge);
        }
    }

    private static bool KernelCanCopy(bool ascii, DataConnection data) =>
        !ascii && data.Link.Tls is null && KernelCopy.IsSupported;

    private static bool SendInKernel(SafeFileHandle file, long restart, DataConnection data)
    {
        using var copy = new KernelCopy(data.Link.Socket, file);
        for (int count; (count = copy.Send(restart + data.Bytes)) != 0;)
        {
            if (count == KernelCopy.Unsupported)
                return false;
            data.Bytes += Math.Max(count, 0);
            data.Wait(data.Link.Writable);
        }
        return true;
    }

    private static void ReceivePieces(SafeFileHandle file, long offset, bool ascii, DataConnection data)
    {
        using var memory = MemoryPool<byte>.Shared.Rent(ascii ? 3 * PieceBytes : PieceBytes);
        var piece = memory.Memory.Span[..PieceBytes];
        var converted = memory.Memory.Span[PieceBytes..];
        var heldReturn = false;
        for (int count; (count = data.Receive(piece)) > 0;)
        {
            var bytes = piece[..count];
            if (ascii)
                bytes = converted[..LineEnds.FromNetwork(bytes, converted, ref heldReturn)];
            RandomAccess.Write(file, bytes, offset);
            offset += bytes.Length;
            // splice needs a pipe, which costs a small file more than it saves.
            if (data.Bytes >= PieceBytes && KernelCanCopy(ascii, data))
            {
                ReceiveInKernel(file, offset, data);
                return;
            }
        }
        if (heldReturn)
            RandomAccess.Write(file, "\r"u8, offset);
    }

    private static void ReceiveInKernel(SafeFileHandle file, long offset, DataConnection data)
    {
        using var copy = new KernelCopy(data.Link.Socket, file);
        int count;
        do
        {
            // A sender with a small buffer can do nothing until it hears from us.
            SocketTuning.AcknowledgeAtOnce(data.Link.Socket);
            data.Wait(data.Link.Readable);
            count = copy.Receive(offset);
            offset += Math.Max(count, 0);
            data.Bytes += Math.Max(count, 0);
        }
        while (count != 0);
    }
}
