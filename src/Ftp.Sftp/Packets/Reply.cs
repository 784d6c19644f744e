using System.Buffers;
using System.Buffers.Binary;
using Ftp.Control;
using Ftp.Transfers;

namespace Ftp.Sftp.Packets;

/// <summary>An entry of a NAME packet.</summary>
/// <param name="Name">It may be anything, even a path.</param>
/// <param name="Line">As <c>ls -l</c> would show it.</param>
/// <param name="Attributes">Of the entry itself, if it is a link.</param>
internal readonly record struct NameRecord(string Name, string Line, Attributes Attributes);

/// <summary>
/// A packet from the server. Each way of reading it throws the server's refusal, if that is what it holds.
/// </summary>
internal sealed class Reply
{
    /// <summary>Four times what OpenSSH allows itself.</summary>
    public const int MostBytes = 1 << 20;

    // The type and the id.
    private const int HeaderBytes = 5;
    private const int LongestHandle = 256, LongestMessage = 500;

    private byte[] buffer;

    private Reply(PacketType type, uint id, byte[] buffer, int length) =>
        (Type, Id, this.buffer, Length) = (type, id, buffer, length);

    public PacketType Type { get; }

    /// <summary>VERSION has the version here.</summary>
    public uint Id { get; }

    public int Length { get; }

    /// <summary>Null unless it is a STATUS.</summary>
    public StatusCode? Status => Type == PacketType.Status ? (StatusCode)Fields.UInt32() : null;

    private FieldReader Fields => new(buffer.AsSpan(0, Length));

    /// <summary>Blocks until a whole packet has come. Null if the stream ends first.</summary>
    public static Reply? Read(Stream input)
    {
        Span<byte> header = stackalloc byte[4 + HeaderBytes];
        if (!Fill(input, header[..4]))
            return null;
        var size = BinaryPrimitives.ReadUInt32BigEndian(header);
        if (size is < HeaderBytes or > MostBytes)
        {
            throw new BadPacketException(header[..4].ContainsAnyExceptInRange((byte)'\t', (byte)'~')
                ? $"a packet of {size} bytes, and the limits are {HeaderBytes} and {MostBytes}"
                : "text in place of SFTP; a login script there may be printing it");
        }
        if (!Fill(input, header[4..]))
            return null;
        var (type, length) = ((PacketType)header[4], (int)size - HeaderBytes);
        var body = IsPooled(type) ? ArrayPool<byte>.Shared.Rent(length) : new byte[length];
        return Fill(input, body.AsSpan(0, length))
            ? new Reply(type, BinaryPrimitives.ReadUInt32BigEndian(header[5..]), body, length)
            : null;
    }

    public void ExpectOk(string path)
    {
        if (Status != StatusCode.Ok)
            throw Failure(path);
    }

    public byte[] AsHandle(string path) =>
        Expect(PacketType.Handle, path).Bytes() is { Length: <= LongestHandle } handle
            ? handle.ToArray()
            : throw new BadPacketException($"a handle of more than {LongestHandle} bytes");

    public Attributes AsAttributes(string path)
    {
        var fields = Expect(PacketType.Attributes, path);
        return Attributes.Read(ref fields);
    }

    /// <summary>Null for a refusal.</summary>
    public Attributes? TryAttributes() => Type == PacketType.Status ? null : AsAttributes("");

    /// <summary>Good until <see cref="Release"/>.</summary>
    public ReadOnlyMemory<byte> AsData(string path) => buffer.AsMemory(4, Expect(PacketType.Data, path).Bytes().Length);

    public List<NameRecord> AsNames(string path)
    {
        var fields = Expect(PacketType.Name, path);
        List<NameRecord> names = [];
        for (var left = fields.UInt32(); left > 0; left--)
            names.Add(new NameRecord(fields.Text(), fields.Text(), Attributes.Read(ref fields)));
        return names;
    }

    /// <summary>The answer to REALPATH or READLINK. Some servers leave out all that follows the name.</summary>
    public string AsPath(string path)
    {
        var fields = Expect(PacketType.Name, path);
        return fields.UInt32() == 1 && fields.Text() is [_, ..] name && !name.Contains('\0')
            ? name
            : throw new BadPacketException("something other than one path");
    }

    /// <summary>The names of the extensions in a VERSION.</summary>
    public HashSet<string> AsExtensions()
    {
        HashSet<string> names = [];
        for (var fields = Expect(PacketType.Version, "SFTP"); !fields.IsAtEnd; fields.Bytes())
            names.Add(fields.Text());
        return names;
    }

    public FieldReader Expect(PacketType type, string path) => Type == type ? Fields : throw Failure(path);

    /// <summary>The refusal that it holds. Anything else is not what the request called for.</summary>
    public StoreException Failure(string path)
    {
        if (Status is not { } code || code == StatusCode.Ok)
            return new BadPacketException($"a packet of type {(int)Type}, which does not answer the request");
        var fields = Fields;
        fields.UInt32();
        var bytes = fields.IsAtEnd ? [] : fields.Bytes();
        var text = WireEncoding.Default.Decode(bytes[..Math.Min(bytes.Length, LongestMessage)]).Trim();
        var (kind, usual) = code switch
        {
            StatusCode.NoSuchFile => (StoreError.NotFound, "No such file"),
            StatusCode.PermissionDenied => (StoreError.Denied, "Permission denied"),
            StatusCode.Unsupported => (StoreError.NotSupported, "Operation not supported"),
            StatusCode.NoSpace or StatusCode.QuotaExceeded => (StoreError.NoSpace, "No space left"),
            _ => (StoreError.Refused, "Failure"),
        };
        return new StoreException(kind, $"{path}: {(text == "" ? usual : text)}");
    }

    /// <summary>Lets a large buffer be used again. Leaving this out costs only speed.</summary>
    public void Release()
    {
        if (IsPooled(Type))
            ArrayPool<byte>.Shared.Return(buffer);
        buffer = [];
    }

    private static bool IsPooled(PacketType type) => type is PacketType.Data or PacketType.Name;

    private static bool Fill(Stream input, Span<byte> bytes) =>
        input.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;
}
