using CsCheck;
using Ftp.Sftp.Packets;
using Ftp.Transfers;

namespace Ftp.Sftp.Tests;

public sealed class PacketTests
{
    private static readonly Gen<Attributes> AnyAttributes = Gen.Select(
        Gen.Long[0, long.MaxValue].Nullable(), Gen.UInt.Nullable(), Gen.UInt.Nullable(),
        (size, mode, time) => new Attributes { Size = size, Mode = mode, Modified = time });

    private static readonly Gen<(byte[] Name, Attributes Attributes)[]> AnyNames =
        Gen.Select(Gen.Byte.Array[0, 40], AnyAttributes).Array[0, 6];

    private static readonly Action<Reply>[] Readings =
    [
        reply => reply.ExpectOk("f"), reply => reply.AsHandle("f"), reply => reply.AsAttributes("f").ToEntry("f"),
        reply => reply.AsData("f"), reply => reply.AsNames("f"), reply => reply.AsPath("f"),
        reply => reply.AsExtensions(),
    ];

    [Test]
    public void Names_of_any_bytes_and_their_attributes_come_through_unchanged() => AnyNames.ForAll(names =>
    {
        var read = Reply.Read(new MemoryStream(NamePacket(names)))!.AsNames("f");

        Assert.That(read.Select(record => record.Attributes), Is.EqualTo(names.Select(name => name.Attributes)));
        Assert.That(
            read.Select(record => new Request(PacketType.Stat, record.Name).Bytes[13..].ToArray()),
            Is.EqualTo(names.Select(name => name.Name)));
    });

    [Test]
    public void A_damaged_packet_is_read_or_refused_and_nothing_else() =>
        Gen.Select(AnyNames, Gen.Enum<PacketType>(), Gen.Select(Gen.Int[0, 999], Gen.Byte).Array[0, 4]).ForAll(
            input =>
            {
                var (names, type, changes) = input;
                var packet = NamePacket(names);
                packet[4] = (byte)type;
                foreach (var (place, value) in changes)
                    packet[place % packet.Length] = value;

                var failures = Readings.Select(reading => FailureOf(packet, reading));

                Assert.That(failures, Is.All.Null.Or.InstanceOf<StoreException>());
            },
            cases: 2000);

    [Test]
    public void A_packet_that_is_cut_short_is_never_delivered() => Gen.Select(AnyNames, Gen.Int[0, 999]).ForAll(input =>
    {
        var packet = NamePacket(input.Item1);

        Assert.That(Reply.Read(new MemoryStream(packet[..(input.Item2 % packet.Length)])), Is.Null);
    });

    [TestCase("00100001", "a packet of 1048577 bytes")]
    [TestCase("FFFFFFFF", "a packet of 4294967295 bytes")]
    [TestCase("00000004", "a packet of 4 bytes")]
    [TestCase("57656C63", "a login script")]
    public void A_length_past_the_limits_is_refused_before_anything_more_is_read(string header, string message) =>
        Assert.That(
            () => Reply.Read(new MemoryStream(Convert.FromHexString(header))),
            Throws.TypeOf<BadPacketException>().With.Message.Contains(message));

    [Test]
    public void Attributes_are_read_in_the_order_of_the_draft()
    {
        var fields = new FieldReader(Convert.FromHexString(
            "8000000F" + "0000000100000002" + "000003E8000003E9" + "000081A4" + "000000015F5E1000"
            + "00000001" + "0000000161" + "0000000162"));

        var attributes = Attributes.Read(ref fields);

        Assert.That(fields.IsAtEnd);
        Assert.That(attributes, Is.EqualTo(
            new Attributes { Size = 0x1_0000_0002, Owner = (1000, 1001), Mode = 0x81A4, Modified = 1_600_000_000 }));
    }

    private static Exception? FailureOf(byte[] packet, Action<Reply> reading)
    {
        try
        {
            if (Reply.Read(new MemoryStream(packet)) is { } reply)
                reading(reply);
            return null;
        }
        catch (Exception failure)
        {
            return failure;
        }
    }

    private static byte[] NamePacket((byte[] Name, Attributes Attributes)[] names)
    {
        var packet = new Request(PacketType.Name).Add((uint)names.Length);
        foreach (var (name, attributes) in names)
            packet.Add(name).Add("a line").Add(attributes);
        packet.Seal(7);
        return packet.Bytes.ToArray();
    }
}
