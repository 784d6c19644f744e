using System.Text;
using Ftp.Terminal.Keys;

namespace Ftp.Terminal.Tests;

internal sealed class KeyDecoderTests
{
    [TestCase("^[[H ^[OH ^[[1~ ^[[7~", "^[[H")]
    [TestCase("^[[F ^[OF ^[[4~ ^[[8~", "^[[F")]
    [TestCase("^[[A ^[OA", "^[[A")]
    [TestCase("^[[1;5D ^[Od ^[[5D", "^[[1;5D")]
    [TestCase("^[[1;3C ^[^[[C ^[[1;9C", "^[[1;3C")]
    public void Every_spelling_of_a_key_is_the_same_key(string spellings, string key) =>
        Assert.That(spellings.Split(' ').Select(Keys), Is.All.EqualTo(key));

    [TestCase("a日😀", "a 日 😀")]
    [TestCase("^[bx", "^[b x")]
    [TestCase("^[[200~a^[[201~", "^[[200~ a ^[[201~")]
    [TestCase("^[[[Ax^[[2$y", "^[[[A x ^[[2$ y")]
    [TestCase("^[[1\nx", "^[[1 ^J x")]
    [TestCase("^[\n", "^[ ^J")]
    public void Input_is_cut_into_keys(string input, string keys) => Assert.That(Keys(input), Is.EqualTo(keys));

    [TestCase(new byte[] { 0x1B })]
    [TestCase(new byte[] { 0x1B, 0x5B, 0x31 })]
    [TestCase(new byte[] { 0xE6, 0x97 })]
    public void Half_a_key_waits_for_the_rest(byte[] bytes) =>
        Assert.That(KeyDecoder.Decode(bytes, mayContinue: true).Length, Is.Zero);

    [Test]
    public void A_byte_that_is_not_UTF8_is_kept() =>
        Assert.That(KeyDecoder.DecodeAll([0xE9, 0x61]).Select(key => key.Text), Is.EqualTo(new[] { "\udce9", "a" }));

    [Test]
    public void Bytes_that_come_one_by_one_give_the_same_keys_and_no_newline_is_held_back() =>
        Typing.AnyInput.ForAll(bytes =>
        {
            List<Key> keys = [];
            List<byte> held = [];
            foreach (var next in bytes)
            {
                held.Add(next);
                while (KeyDecoder.Decode([.. held], mayContinue: true) is (var key, > 0 and var length))
                {
                    keys.Add(key);
                    held.RemoveRange(0, length);
                }
                Assert.That(held, Does.Not.Contain((byte)'\n'));
            }
            Assert.That(keys.Concat(KeyDecoder.DecodeAll([.. held])), Is.EqualTo(KeyDecoder.DecodeAll(bytes)));
        });

    private static string Keys(string input) => string.Join(' ',
        KeyDecoder.DecodeAll(Encoding.UTF8.GetBytes(input.Replace("^[", "\e")))
            .Select(key => Printable.Escape(key.Text)));
}
