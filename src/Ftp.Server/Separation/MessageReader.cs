using Ftp.Control;
using Ftp.Server.Native;

namespace Ftp.Server.Separation;

/// <summary>Reads what a MessageWriter wrote. Anything else throws an InvalidDataException.</summary>
internal sealed class MessageReader(byte[] message)
{
    private const int MostSubjectFields = 100;

    private int offset;

    public byte[] Bytes()
    {
        var start = offset + sizeof(int);
        var length = start <= message.Length ? BitConverter.ToInt32(message, offset) : -1;
        if (length < 0 || length > message.Length - start)
            throw new InvalidDataException("a field is cut short");
        offset = start + length;
        return message[start..offset];
    }

    public string Text() => Bytes() is { Length: <= ServerLimits.LineBytes } bytes
        ? WireEncoding.Default.Decode(bytes)
        : throw new InvalidDataException("a text is too long");

    public int Number(int most) =>
        Bytes() is { Length: sizeof(int) } bytes && BitConverter.ToInt32(bytes) is >= 0 and var number && number <= most
            ? number
            : throw new InvalidDataException("a number is out of range");

    public bool Flag() => Number(most: 1) == 1;

    public ClientCertificate? Certificate()
    {
        if (!Flag())
            return null;
        var der = Bytes();
        var subject = Text();
        var fields = new (string, string)[Number(MostSubjectFields)];
        for (var i = 0; i < fields.Length; i++)
            fields[i] = (Text(), Text());
        return new ClientCertificate(der, subject, fields);
    }

    public void RequireEnd()
    {
        if (offset != message.Length)
            throw new InvalidDataException("a message has bytes left over");
    }
}
