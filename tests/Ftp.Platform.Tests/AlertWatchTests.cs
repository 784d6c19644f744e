using CsCheck;
using Ftp.Platform.Tls;

namespace Ftp.Platform.Tests;

public class AlertWatchTests
{
    private const byte Alert = 21, Data = 23;

    [Test]
    public void The_stream_ends_after_an_alert_and_not_before() =>
        Gen.Select(Gen.Int[0, 600].Array[0, 4], Gen.Int[1, 40]).ForAll(sample =>
        {
            var (lengths, piece) = sample;
            byte[] records = [.. lengths.SelectMany(length => Record(Data, length)), .. Record(Alert, 2)];
            using var watch = new AlertWatch(new MemoryStream([.. records, .. Record(Data, 9)])) { IsOn = true };

            for (var left = records.Length; left > 0; left -= piece)
                Assert.That(Read(watch, Math.Min(left, piece)), Is.EqualTo(Math.Min(left, piece)));
            Assert.That(Read(watch, piece), Is.Zero);
        });

    [Test]
    public void A_warning_in_the_handshake_ends_nothing()
    {
        using var watch = new AlertWatch(new MemoryStream([.. Record(Alert, 2), .. Record(Data, 9)]));

        Assert.That((Read(watch, 7), Read(watch, 99)), Is.EqualTo((7, 14)));
    }

    // The body looks like alerts, to catch a watch that has lost its place.
    private static byte[] Record(byte type, int length) =>
        [type, 3, 3, (byte)(length >> 8), (byte)length, .. Enumerable.Repeat(Alert, length)];

    private static int Read(Stream stream, int count) => stream.ReadAsync(new byte[count]).AsTask().Result;
}
