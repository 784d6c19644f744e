using System.Buffers;
using System.Buffers.Binary;
using Ftp.Control;

namespace Ftp.Sftp.Packets;

/// <summary>A packet for the server, built in a pooled buffer. Whoever sends it releases it.</summary>
internal sealed class Request
{
    // The length, the type and the id.
    private const int HeaderBytes = 9;

    private byte[] buffer = ArrayPool<byte>.Shared.Rent(256);
    private int length = HeaderBytes;

    public Request(PacketType type) => Type = type;

    public Request(PacketType type, string path) : this(type) => Add(Path = path);

    public Request(PacketType type, byte[] handle) : this(type) => Add(handle);

    public PacketType Type { get; }

    /// <summary>For the log.</summary>
    public string? Path { get; }

    public ReadOnlySpan<byte> Bytes => buffer.AsSpan(0, length);

    public Request Add(uint number)
    {
        BinaryPrimitives.WriteUInt32BigEndian(Append(4), number);
        return this;
    }

    public Request Add(long number)
    {
        BinaryPrimitives.WriteInt64BigEndian(Append(8), number);
        return this;
    }

    public Request Add(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Add((uint)bytes.Length).Append(bytes.Length));
        return this;
    }

    public Request Add(string text) => Add(WireEncoding.Default.Encode(text));

    public Request Add(Attributes attributes) => attributes.WriteTo(this);

    /// <summary>Adds one read of a stream as a string, with no copy. Returns its length.</summary>
    public async ValueTask<int> AddAsync(Stream source, int most, CancellationToken cancel)
    {
        Reserve(4 + most);
        var count = await source.ReadAsync(buffer.AsMemory(length + 4, most), cancel);
        Add((uint)count);
        length += count;
        return count;
    }

    /// <summary>Fills in the header. INIT has the version where the others have their id.</summary>
    public void Seal(uint id)
    {
        BinaryPrimitives.WriteInt32BigEndian(buffer, length - 4);
        buffer[4] = (byte)Type;
        BinaryPrimitives.WriteUInt32BigEndian(buffer.AsSpan(5), id);
    }

    public void Release()
    {
        ArrayPool<byte>.Shared.Return(buffer);
        buffer = [];
    }

    private Span<byte> Append(int count)
    {
        Reserve(count);
        length += count;
        return buffer.AsSpan(length - count, count);
    }

    private void Reserve(int count)
    {
        if (length + count <= buffer.Length)
            return;
        var larger = ArrayPool<byte>.Shared.Rent(length + count);
        Bytes.CopyTo(larger);
        Release();
        buffer = larger;
    }
}
