using CsCheck;

namespace Ftp.Terminal.Tests;

internal sealed class TextTests
{
    [TestCase(0, "0 B")]
    [TestCase(1023, "1023 B")]
    [TestCase(1023.6, "1.00 KiB")]
    [TestCase(1_048_575, "1.00 MiB")]
    [TestCase(1_572_864, "1.50 MiB")]
    [TestCase(long.MaxValue, "8.00 EiB")]
    public void Sizes_take_the_largest_unit(double bytes, string text) =>
        Assert.That(Quantities.Bytes(bytes), Is.EqualTo(text));

    [TestCase(-1, "00:00")]
    [TestCase(65, "01:05")]
    [TestCase(3723, "1:02:03")]
    [TestCase(90_000, "25:00:00")]
    public void Durations_show_hours_when_there_are_any(int seconds, string text) =>
        Assert.That(Quantities.Duration(TimeSpan.FromSeconds(seconds)), Is.EqualTo(text));

    [TestCase("abc", 3)]
    [TestCase("日本", 4)]
    [TestCase("e\u0301", 1)]
    [TestCase("👩\u200d💻", 2)]
    public void Width_is_in_columns(string text, int width) => Assert.That(TextWidth.Of(text), Is.EqualTo(width));

    [Test]
    public void What_could_steer_a_terminal_is_spelled_out() =>
        Assert.That(Printable.Escape("\e[2J\r\x7f\u009b\u202e\udce9."), Is.EqualTo(@"^[[2J^M^?\x9b\u202e\xe9."));

    [TestCase("plain")]
    [TestCase("tab\t日本 💩")]
    public void Clean_text_is_not_copied(string text) => Assert.That(Printable.Escape(text), Is.SameAs(text));

    [Test]
    public void Escaped_text_is_clean() =>
        Gen.OneOf(Gen.String, Typing.AwkwardText).ForAll(text =>
        {
            var escaped = Printable.Escape(text);
            Assert.That(escaped.Where(character => char.IsControl(character) && character != '\t'), Is.Empty);
            Assert.That(Printable.Escape(escaped), Is.SameAs(escaped));
        });

    [Test]
    public void Columns_read_downwards_and_line_up() =>
        Assert.That(Columns.Lay(["a", "日本", "ccc", "d", "e"], 16), Is.EqualTo(new[] { "a     ccc   e", "日本  d" }));

    [Test]
    public void Columns_show_every_item_once_and_fit() =>
        Gen.Select(Gen.String[Gen.Char["ab日"], 1, 12].Array[0, 40], Gen.Int[0, 100]).ForAll(input =>
        {
            var (items, width) = input;
            var rows = Columns.Lay(items, width).ToList();
            Assert.That(rows.SelectMany(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
                Is.EquivalentTo(items));
            Assert.That(rows.Where(row => row.Contains(' ')).Select(TextWidth.Of), Is.All.AtMost(width));
        });
}
