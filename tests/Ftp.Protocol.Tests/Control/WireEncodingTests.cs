using System.Text;
using CsCheck;
using Ftp.Control;

namespace Ftp.Protocol.Tests.Control;

public class WireEncodingTests
{
    [TestCase("utf-8", "636166C3A9F09F92A9", "café💩")]
    [TestCase("iso-8859-1", "636166E9", "café")]
    [TestCase("shift_jis", "955C8EA6", "表示")]
    [TestCase("gbk", "CEC4BCFE", "文件")]
    public void Valid_names_are_plain_text(string encoding, string bytes, string text)
    {
        Assert.That(Named(encoding).Decode(Convert.FromHexString(bytes)), Is.EqualTo(text));
        Assert.That(Convert.ToHexString(Named(encoding).Encode(text)), Is.EqualTo(bytes));
    }

    [Test]
    public void Only_the_invalid_bytes_of_UTF8_are_escaped() =>
        Assert.That(WireEncoding.Default.Decode([0xC3, 0xA9, 0xE9, 0x41]), Is.EqualTo("é\uDCE9A"));

    [Test]
    public void Half_of_a_surrogate_pair_is_no_escape()
    {
        Assert.That(WireEncoding.EscapedByte("💩", 1), Is.Null);
        Assert.That(WireEncoding.EscapedByte("a\uDCA9", 1), Is.EqualTo(0xA9));
    }

    [Test]
    public void A_character_that_the_encoding_lacks_is_refused() =>
        Assert.That(() => Named("iso-8859-1").Encode("表"), Throws.ArgumentException.With.Message.Contains("8859-1"));

    [Test]
    public void Any_bytes_come_back(
        [Values("utf-8", "us-ascii", "iso-8859-1", "windows-1252", "shift_jis", "gbk", "euc-kr")] string name)
    {
        var encoding = Named(name);
        Gen.OneOf(Inputs.Bytes, Gen.Byte.Array[0, 4]).ForAll(
            bytes => Assert.That(encoding.Encode(encoding.Decode(bytes)), Is.EqualTo(bytes)), cases: 2000);
    }

    private static WireEncoding Named(string name) =>
        new(CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name));
}
