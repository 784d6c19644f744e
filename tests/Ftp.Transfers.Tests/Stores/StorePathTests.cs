using System.Text;
using CsCheck;

namespace Ftp.Transfers.Tests.Stores;

public class StorePathTests
{
    [TestCase("a b", true)]
    [TestCase("...", true)]
    [TestCase("", false)]
    [TestCase(".", false)]
    [TestCase("..", false)]
    [TestCase("a/b", false)]
    [TestCase("a\0b", false)]
    public void Only_one_plain_step_is_safe(string name, bool isSafe) =>
        Assert.That(StorePath.IsSafeName(name), Is.EqualTo(isSafe));

    [Test]
    public void A_byte_that_is_not_UTF8_is_spelt_out() =>
        Assert.That(StorePath.ToLocalName("c\uDCE9😀"), Is.EqualTo("c%E9😀"));

    [Test]
    public void Any_bytes_give_a_name_that_is_UTF8() => Gen.Byte.Array[0, 40].ForAll(bytes =>
    {
        var name = StorePath.ToLocalName(string.Concat(bytes.Select(b => (char)(b < 0x80 ? b : 0xDC00 + b))));
        Assert.That(Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(name)), Is.EqualTo(name));
    });

    [Test]
    public void The_parts_of_the_longest_names_fit_and_differ()
    {
        var start = string.Concat(Enumerable.Repeat("😀", 63));
        var (one, other) = (PartOf($"in/{start}1"), PartOf($"in/{start}2"));

        Assert.That(one, Does.StartWith("in/😀").And.EndWith(".ftp-part").And.Not.EqualTo(other));
        Assert.That(Encoding.UTF8.GetByteCount(Path.GetFileName(one)), Is.LessThanOrEqualTo(255));
    }

    [Test]
    public void Numbered_names_end_at_99() => Assert.That(StorePath.Numbered("a").Last(), Is.EqualTo("a.99"));

    [TestCase(".", "~", "./~")]
    [TestCase(".", "~root", "./~root")]
    [TestCase("", " a", "./ a")]
    [TestCase("pub", "~", "pub/~")]
    [TestCase("/", "a", "/a")]
    public void A_name_stays_a_name(string directory, string name, string path) =>
        Assert.That(StorePath.Join(directory, name), Is.EqualTo(path));

    private static string PartOf(string path) => StorePath.WithSuffix(path, StorePath.PartSuffix);
}
