using System.Net;
using System.Net.Sockets;
using Ftp.Platform.Descriptors;
using Microsoft.Win32.SafeHandles;

namespace Ftp.Platform.Sockets;

/// <summary>
/// Sends a file to a reader on this machine, such as a tunnel or a container. sendfile would leave that reader all the
/// work: to fetch the file's pages from memory, and to run TCP for both ends. Small writes with nothing queued behind
/// them do both on our processor, and reach the reader while they are still in the cache.
/// </summary>
internal sealed class NearSender
{
    private const int PieceBytes = 64 << 10, UnsentBytes = 16 << 10, MostBytes = 4 << 20;

    private readonly Socket socket;
    private readonly SafeFileHandle file;

    public NearSender(Socket socket, SafeFileHandle file)
    {
        (this.socket, this.file) = (socket, file);
        SocketTuning.LimitUnsent(socket, UnsentBytes);
    }

    public static bool Suits(Socket socket) =>
        socket is { LocalEndPoint: IPEndPoint local, RemoteEndPoint: IPEndPoint remote }
        && (IPAddress.IsLoopback(remote.Address) || remote.Address.Equals(local.Address));

    /// <summary>
    /// Sends from the offset for about so long. Returns the length sent, 0 at the end of the file, or null if the
    /// socket took nothing.
    /// </summary>
    public int? Send(long offset, int milliseconds)
    {
        Span<byte> piece = stackalloc byte[PieceBytes];
        var (sent, end) = (0, Environment.TickCount64 + milliseconds);
        while ((sent == 0 || (sent < MostBytes && Environment.TickCount64 < end))
            && RandomAccess.Read(file, piece, offset + sent) is > 0 and var length)
        {
            for (var rest = piece[..length]; !rest.IsEmpty;)
            {
                var count = socket.Send(rest, SocketFlags.None, out var error);
                // What has gone must be counted, or the upload could not be resumed. The next call fails again.
                if (error is not (SocketError.Success or SocketError.WouldBlock))
                    return sent > 0 ? sent : throw new SocketException((int)error);
                sent += count;
                rest = rest[count..];
                if (!rest.IsEmpty && !Descriptor.Wait((int)socket.Handle, Descriptor.Writable, milliseconds))
                    return sent > 0 ? sent : null;
            }
        }
        return sent;
    }
}
