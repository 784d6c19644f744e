using System.Buffers.Binary;
using Ftp.Control;

namespace Ftp.Sftp.Packets;

/// <summary>Reads the fields of a packet in turn. No length or count in it is trusted.</summary>
internal ref struct FieldReader(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> rest = bytes;

    public readonly bool IsAtEnd => rest.IsEmpty;

    public uint UInt32() => BinaryPrimitives.ReadUInt32BigEndian(Take(4));

    public ulong UInt64() => BinaryPrimitives.ReadUInt64BigEndian(Take(8));

    public ReadOnlySpan<byte> Bytes() => Take(UInt32());

    public string Text() => WireEncoding.Default.Decode(Bytes());

    private ReadOnlySpan<byte> Take(uint count)
    {
        if (count > rest.Length)
            throw new BadPacketException("a packet that ends in the middle of a field");
        var taken = rest[..(int)count];
        rest = rest[(int)count..];
        return taken;
    }
}
