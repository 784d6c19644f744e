using CsCheck;
using Ftp.Control;

namespace Ftp.Protocol.Tests.Control;

public class TelnetTests
{
    private static readonly Gen<byte[]> RichInCommands =
        Gen.OneOf<byte>(Gen.Byte, Gen.Byte[240, 255], Gen.Const(Telnet.Iac)).Array[0, 40];

    [Test]
    public void Iac_is_doubled() => Assert.That(Telnet.Escape([1, 255, 2]), Is.EqualTo([1, 255, 255, 2]));

    [TestCase("41FFFF42", "41FF42", "", Description = "doubled")]
    [TestCase("41FF42FF", "41FF42FF", "", Description = "in a name, not doubled")]
    [TestCase("FFF4FFF241", "41", "", Description = "interrupt and data mark")]
    [TestCase("FFFB0141", "41", "FFFE01", Description = "WILL gets DONT")]
    [TestCase("FFFD0341", "41", "FFFC03", Description = "DO gets WONT")]
    [TestCase("FFFC01FFFE0141", "41", "", Description = "refusals get no answer")]
    [TestCase("41FFFD", "41", "", Description = "cut short")]
    public void Commands_are_taken_out_and_options_refused(string line, string text, string answer)
    {
        List<byte> refusals = [];
        var rest = Telnet.Unescape(Convert.FromHexString(line), refusals);
        Assert.That((Convert.ToHexString(rest), Convert.ToHexString([.. refusals])), Is.EqualTo((text, answer)));
    }

    [Test]
    public void Escaped_bytes_come_back() => RichInCommands.ForAll(bytes =>
    {
        List<byte> refusals = [];
        Assert.That(Telnet.Unescape(Telnet.Escape(bytes), refusals), Is.EqualTo(bytes));
        Assert.That(refusals, Is.Empty);
    });

    [Test]
    public void Refusals_never_start_a_negotiation_without_end() => RichInCommands.ForAll(bytes =>
    {
        List<byte> refusals = [], answers = [];
        Telnet.Unescape(bytes, refusals);
        Assert.That(Telnet.Unescape([.. refusals], answers), Is.Empty);
        Assert.That(answers, Is.Empty);
    });
}
