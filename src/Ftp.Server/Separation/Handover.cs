using Ftp.Server.Connections;

namespace Ftp.Server.Separation;

/// <summary>What the client set up before its login. The session reads this only after it has given up root.</summary>
/// <param name="Unread">Commands that were sent ahead.</param>
/// <param name="Facts">The choice of OPTS MLST.</param>
/// <param name="Checksum">The choice of OPTS HASH.</param>
/// <param name="Tls">Null if the control connection is in the clear.</param>
internal sealed record Handover(byte[] Unread, string Facts, string Checksum, TlsState? Tls)
{
    public static Handover Decode(byte[] message)
    {
        var reader = new MessageReader(message);
        var handover = new Handover(reader.Bytes(), reader.Text(), reader.Text(), reader.Flag() ? Read(reader) : null);
        reader.RequireEnd();
        return handover;
    }

    public byte[] Encode()
    {
        var writer = new MessageWriter().Bytes(Unread).Text(Facts).Text(Checksum).Flag(Tls is not null);
        if (Tls is { } tls)
        {
            writer.Text(tls.Description).Certificate(tls.Certificate).Flag(tls.HasBufferSize).Flag(tls.ProtectsData);
            writer.Bytes(tls.Resumption.TicketKeys).Bytes(tls.Resumption.Session);
        }
        return writer.ToArray();
    }

    private static TlsState Read(MessageReader reader) => new(
        reader.Text(), reader.Certificate(), reader.Flag(), reader.Flag(), new(reader.Bytes(), reader.Bytes()));
}
