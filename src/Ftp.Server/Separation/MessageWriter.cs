using System.Buffers;
using Ftp.Control;
using Ftp.Server.Native;

namespace Ftp.Server.Separation;

/// <summary>Builds a message between ftpd's processes: a row of fields, each after its length in four bytes.</summary>
internal sealed class MessageWriter
{
    private readonly ArrayBufferWriter<byte> message = new();

    public MessageWriter Bytes(ReadOnlySpan<byte> field)
    {
        message.Write(BitConverter.GetBytes(field.Length));
        message.Write(field);
        return this;
    }

    public MessageWriter Text(string text) => Bytes(WireEncoding.Default.Encode(text));

    public MessageWriter Number(int number) => Bytes(BitConverter.GetBytes(number));

    public MessageWriter Flag(bool flag) => Number(flag ? 1 : 0);

    public MessageWriter Certificate(ClientCertificate? certificate)
    {
        Flag(certificate is not null);
        if (certificate is null)
            return this;
        Bytes(certificate.Der).Text(certificate.Subject).Number(certificate.Fields.Count);
        foreach (var (type, value) in certificate.Fields)
            Text(type).Text(value);
        return this;
    }

    public byte[] ToArray() => message.WrittenSpan.ToArray();
}
