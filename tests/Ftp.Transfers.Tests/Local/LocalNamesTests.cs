using System.Text;
using CsCheck;
using Ftp.Control;
using Ftp.Transfers.Local;

namespace Ftp.Transfers.Tests.Local;

public class LocalNamesTests
{
    [TestCase("a b", true)]
    [TestCase("...", true)]
    [TestCase("", false)]
    [TestCase(".", false)]
    [TestCase("..", false)]
    [TestCase("a/b", false)]
    [TestCase("a\0b", false)]
    public void Only_one_plain_step_is_safe(string name, bool isSafe) =>
        Assert.That(LocalNames.IsSafe(name), Is.EqualTo(isSafe));

    [Test]
    public void A_byte_that_is_not_UTF8_is_spelt_out() =>
        Assert.That(LocalNames.For(WireEncoding.Default.Decode([0x63, 0xE9, .. "😀"u8])), Is.EqualTo("c%E9😀"));

    [Test]
    public void Any_bytes_give_a_name_that_is_UTF8() => Gen.Byte.Array[0, 40].ForAll(bytes =>
    {
        var name = LocalNames.For(WireEncoding.Default.Decode(bytes));
        Assert.That(Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(name)), Is.EqualTo(name));
    });

    [Test]
    public void The_parts_of_the_longest_names_fit_and_differ()
    {
        var start = string.Concat(Enumerable.Repeat("😀", 63));
        var (one, other) = (LocalNames.WithSuffix($"in/{start}1"), LocalNames.WithSuffix($"in/{start}2"));

        Assert.That(one, Does.StartWith("in/😀").And.EndWith(".ftp-part").And.Not.EqualTo(other));
        Assert.That(Encoding.UTF8.GetByteCount(Path.GetFileName(one)), Is.LessThanOrEqualTo(255));
    }

    [Test]
    public void Unique_names_end_at_99()
    {
        Assert.That(LocalNames.Unique("a", name => name != "a.99"), Is.EqualTo("a.99"));
        Assert.That(() => LocalNames.Unique("a", _ => true), Throws.TypeOf<Failure>().With.Message.Contains(".99"));
    }
}
