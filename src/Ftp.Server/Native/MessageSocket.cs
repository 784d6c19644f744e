using System.Runtime.InteropServices;
using Ftp.Platform;
using Ftp.Platform.Descriptors;

namespace Ftp.Server.Native;

/// <summary>One end of a local socket that carries bounded messages, each perhaps with a descriptor.</summary>
internal sealed unsafe partial class MessageSocket(int descriptor)
{
    public const int MostBytes = 64 << 10;

    private const int Unix = 1, Stream = 1, Packets = 5, CloseOnExec = 0x80000, SocketLevel = 1, PassRights = 1;
    private const int Peek = 0x2, TrueLength = 0x20, DoNotWait = 0x40, NoSignal = 0x4000;
    private const int ReceiveCloseOnExec = 0x40000000, StopWriting = 1, ConnectionReset = 104;

    public DescriptorWatch Readable => new(descriptor);

    /// <summary>Is ready once the other end is closed.</summary>
    public DescriptorWatch Closed => new(descriptor, 0);

    public bool HasMessage => Descriptor.Wait(descriptor, Descriptor.Readable, 0);

    public static (int, int) Pair() => NewPair(Packets);

    public static (int, int) StreamPair() => NewPair(Stream);

    /// <summary>Never waits, so that a peer who does not read cannot hold us. False if it was not sent.</summary>
    public bool TrySend(ReadOnlySpan<byte> message, int passed = -1)
    {
        var rights = new PassedDescriptor(PassedDescriptor.UsedBytes, SocketLevel, PassRights, passed);
        fixed (byte* bytes = message)
        {
            var piece = new Piece((nint)bytes, message.Length);
            var room = passed < 0 ? 0 : sizeof(PassedDescriptor);
            var header = new Header(0, 0, (nint)(&piece), 1, (nint)(&rights), room);
            return sendmsg(descriptor, &header, DoNotWait | NoSignal) == message.Length;
        }
    }

    /// <summary>The next message, or null at the end. The kernel drops any descriptor that came with it.</summary>
    /// <exception cref="InvalidDataException">It is too long, and was left unread.</exception>
    public byte[]? Receive() => Receive(null);

    /// <summary>Like Receive, but takes the descriptor, which is -1 if none came.</summary>
    public byte[]? Receive(out int passed)
    {
        PassedDescriptor rights = default;
        var message = Receive(&rights);
        passed = rights is { Level: SocketLevel, Type: PassRights } ? rights.Descriptor : -1;
        return message;
    }

    public void StopSending() => _ = shutdown(descriptor, StopWriting);

    private byte[]? Receive(PassedDescriptor* rights)
    {
        nint length;
        while ((length = recv(descriptor, null, 0, Peek | TrueLength)) < 0 && Errno.Last == Errno.Interrupted)
            continue;
        if (length < 0 && Errno.Last != ConnectionReset)
            throw Errno.Failure(Errno.Last);
        if (length <= 0)
            return null;
        if (length > MostBytes)
            throw new InvalidDataException($"a message is longer than {MostBytes} bytes");
        var message = new byte[length];
        fixed (byte* bytes = message)
        {
            var piece = new Piece((nint)bytes, length);
            var room = rights == null ? 0 : PassedDescriptor.UsedBytes;
            var header = new Header(0, 0, (nint)(&piece), 1, (nint)rights, room);
            return recvmsg(descriptor, &header, DoNotWait | ReceiveCloseOnExec) == length ? message : null;
        }
    }

    private static (int, int) NewPair(int type)
    {
        var ends = stackalloc int[2];
        return socketpair(Unix, type | CloseOnExec, 0, ends) == 0
            ? (ends[0], ends[1])
            : throw Errno.Failure(Errno.Last);
    }

    // struct iovec, struct msghdr, and a struct cmsghdr with one descriptor.
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Piece(nint Start, nint Length);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Header(
        nint Name, int NameLength, nint Pieces, nint PieceCount, nint Control, nint ControlLength, int Flags = 0);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct PassedDescriptor(nint Length, int Level, int Type, int Descriptor)
    {
        public static int UsedBytes => nint.Size + (3 * sizeof(int));
    }

    [LibraryImport("libc", SetLastError = true)]
    private static partial int socketpair(int family, int type, int protocol, int* ends);

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint recv(int socket, byte* buffer, nint size, int flags);

    [LibraryImport("libc")] private static partial nint sendmsg(int socket, Header* header, int flags);
    [LibraryImport("libc")] private static partial nint recvmsg(int socket, Header* header, int flags);
    [LibraryImport("libc")] private static partial int shutdown(int socket, int how);
}
