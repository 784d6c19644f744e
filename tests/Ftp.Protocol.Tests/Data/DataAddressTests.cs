using System.Net;
using CsCheck;
using Ftp.Data;

namespace Ftp.Protocol.Tests.Data;

public class DataAddressTests
{
    [TestCase("Entering Passive Mode (127,0,0,1,4,1)", "127.0.0.1:1025")]
    [TestCase("=127,0,0,2,255,255", "127.0.0.2:65535")]
    [TestCase("Mode 2 (127, 0, 0, 1, 004, 1).", "127.0.0.1:1025")]
    [TestCase("(127,0,0,1,4)", null)]
    [TestCase("(127,0,0,1,4,1,9)", null)]
    [TestCase("(127,0,0,1,256,1)", null)]
    [TestCase("(127,0,0,1,0,0)", null)]
    public void The_short_form(string text, string? end) =>
        Assert.That(DataAddress.ParseShort(text)?.ToString(), Is.EqualTo(end));

    [TestCase("(4,4,127,0,0,1,2,4,1)", "127.0.0.1:1025")]
    [TestCase("(6,16,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1,2,4,1)", "[::1]:1025")]
    [TestCase("(6,16,127,0,0,1,2,4,1)", null)]
    [TestCase("(4,4,127,0,0,1,1,4)", null)]
    public void The_long_form(string text, string? end) =>
        Assert.That(DataAddress.ParseLong(text)?.ToString(), Is.EqualTo(end));

    [TestCase("|1|127.0.0.1|1025|", "127.0.0.1:1025")]
    [TestCase("!2!::1!1025!", "[::1]:1025")]
    [TestCase("|1|::1|1025|", null)]
    [TestCase("|1|localhost|1025|", null)]
    [TestCase("|1|127.0.0.1|65536|", null)]
    [TestCase("|1|127.0.0.1|1025", null)]
    [TestCase("", null)]
    public void The_extended_form(string text, string? end) =>
        Assert.That(DataAddress.ParseExtended(text)?.ToString(), Is.EqualTo(end));

    [TestCase("Entering Extended Passive Mode (|||1025|)", 1025)]
    [TestCase("(!!!1025!).", 1025)]
    [TestCase("(|1|127.0.0.2|1025|)", 1025)]
    [TestCase("(|||0|)", null)]
    [TestCase("(|||65536|)", null)]
    [TestCase("(||1025|)", null)]
    public void The_port_of_EPSV(string text, int? port) =>
        Assert.That(DataAddress.ParseExtendedPort(text), Is.EqualTo(port));

    [Test]
    public void A_scope_is_not_sent() =>
        Assert.That(DataAddress.FormatExtended(IPEndPoint.Parse("[fe80::1%2]:1025")), Is.EqualTo("|2|fe80::1|1025|"));

    [Test]
    public void Each_form_comes_back([Values(4, 16)] int length) =>
        Gen.Select(Gen.Byte.Array[length], Gen.Int[1, 65535], (host, port) => new IPEndPoint(new IPAddress(host), port))
            .ForAll(end =>
            {
                Assert.That(DataAddress.ParseLong(DataAddress.FormatLong(end)), Is.EqualTo(end));
                Assert.That(DataAddress.ParseExtended(DataAddress.FormatExtended(end)), Is.EqualTo(end));
                Assert.That(DataAddress.ParseExtendedPort(DataAddress.FormatExtended(end)), Is.EqualTo(end.Port));
                Assert.That(DataAddress.ParseShort(DataAddress.FormatShort(end)), Is.EqualTo(length == 4 ? end : null));
            });

    [Test]
    public void Nonsense_never_gives_an_unusable_port() => Gen
        .OneOf(Inputs.Junk, Inputs.Damaged("(127,0,0,1,0,1)", "(4,4,127,0,0,1,2,0,1)", "|2|::1|1|", "(|||1|)"))
        .ForAll(
            text =>
            {
                int?[] ports =
                [
                    DataAddress.ParseShort(text)?.Port, DataAddress.ParseLong(text)?.Port,
                    DataAddress.ParseExtended(text)?.Port, DataAddress.ParseExtendedPort(text),
                ];
                Assert.That(ports.OfType<int>(), Has.All.InRange(1, 65535));
            },
            cases: 5000);
}
