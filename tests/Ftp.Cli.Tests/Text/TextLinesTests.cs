using System.IO.Abstractions;
using System.Text;
using CsCheck;
using Ftp.Cli.Text;
using Ftp.Platform.Files;

namespace Ftp.Cli.Tests.Text;

public class TextLinesTests
{
    [TestCaseSource(typeof(SavedText), nameof(SavedText.Forms))]
    public void However_it_is_saved_a_text_has_the_same_lines(string form)
    {
        var bytes = SavedText.As(form, "cd pub\n\n  get café.txt \nbye\n");
        string[] lines = ["cd pub", "", "  get café.txt ", "bye"];

        Assert.That(Lines(bytes), Is.EqualTo(lines));
        Assert.That(TextLines.Of(new Trickle(bytes, 1), "text"), Is.EqualTo(lines));
    }

    [Test]
    public void Any_lines_come_back_in_pieces_of_any_size()
    {
        // The last letters hold the byte of a line feed in UTF-16.
        var line = Gen.OneOf("a", " ", "é", "😀", new string('x', 3000), "Ċ", "ਊ").Array[0, 5]
            .Select(pieces => "-" + string.Concat(pieces));
        var form = Gen.OneOf(SavedText.Forms.Where(name => name != "Latin-1").ToArray());

        Gen.Select(line.Array[1, 5], form, Gen.Int[1, 5000]).ForAll(given =>
        {
            var (lines, name, size) = given;
            var bytes = SavedText.As(name, string.Concat(lines.Select(text => $"#{text}\n")));
            Assert.That(TextLines.Of(new Trickle(bytes, size), "text"), Is.EqualTo(lines.Select(text => $"#{text}")));
        });
    }

    [Test]
    public void A_line_that_cannot_be_decoded_is_an_error() => Assert.That(
        () => Lines([.. Encoding.Unicode.GetBytes("\uFEFFpwd\n"), (byte)'a', 0, 0, 0xD8, (byte)'\n', 0]),
        Throws.TypeOf<Failure>().With.Message.StartsWith("text:2: the line is not utf-16"));

    [Test]
    public void Arbitrary_bytes_give_the_same_lines_however_they_arrive() =>
        Gen.OneOf(Gen.Byte, Gen.OneOf<byte>(0, 10, 13, 0xFE, 0xFF)).Array[0, 60].ForAll(bytes =>
        {
            // A first line that is empty cannot wait for the bytes that would tell its encoding.
            byte[] text = [(byte)'#', (byte)'#', .. bytes];
            Assert.That(LinesOrError(new Trickle(text, 1)), Is.EqualTo(LinesOrError(new MemoryStream(text))));
            Assert.That(LinesOrError(new MemoryStream(bytes)), Has.None.Contains("\n"));
        });

    [Test]
    public void A_return_inside_a_line_does_not_start_another() =>
        Assert.That(Lines("get a\rdelete b\n"u8.ToArray()), Is.EqualTo(new[] { "get a\rdelete b" }));

    [Test]
    public void Files_joined_with_cat_lose_each_mark_and_keep_each_encoding() => Assert.That(
        Lines([.. "\uFEFFé\n\uFEFFü\n"u8, 0x80, 0xE9]), Is.EqualTo(new[] { "é", "ü", "€é" }));

    [TestCase("\n", "")]
    [TestCase("y\n", "y")]
    [TestCase("ls\n", "ls")]
    public void A_line_is_returned_without_waiting_for_the_next(string typed, string line)
    {
        var source = new Trickle(Encoding.UTF8.GetBytes(typed + "later"), 1);

        Assert.That(new TextLines(source, "text").ReadLine(default), Is.EqualTo(line));
        Assert.That(source.Position, Is.EqualTo(typed.Length));
    }

    [Test]
    public async Task What_follows_a_line_can_be_read_as_bytes()
    {
        var data = Noise.Bytes(10_000);
        var text = new TextLines(new MemoryStream([.. "put - x\n"u8, .. data]), "text");
        var rest = new MemoryStream();

        text.ReadLine(default);
        await text.CopyToAsync(rest);

        Assert.That(rest.ToArray(), Is.EqualTo(data));
    }

    [Test]
    public void An_endless_line_is_refused_with_its_place() => Assert.That(
        () => Lines(Encoding.UTF8.GetBytes("one\n" + new string('x', TextLines.LongestLine + 2))),
        Throws.TypeOf<Failure>().With.Message.StartsWith("text:2: the line is longer than"));

    [TestCase("absent", "No such file or directory")]
    [TestCase("", "Is a directory")]
    public void A_file_that_cannot_be_read_is_named_with_the_cause(string name, string cause)
    {
        using var folder = new Scratch();

        Assert.That(
            () => TextLines.OfFile(new Disk(new FileSystem()), folder.PathOf(name)),
            Throws.TypeOf<Failure>().With.Message.EqualTo($"{folder.PathOf(name)}: {cause}"));
    }

    private static List<string> Lines(byte[] bytes) => TextLines.Of(new MemoryStream(bytes), "text");

    private static List<string> LinesOrError(Stream stream)
    {
        try
        {
            return TextLines.Of(stream, "text");
        }
        catch (Failure failure) when (failure.Message.EndsWith("save it all as UTF-8", StringComparison.Ordinal))
        {
            return [failure.Message];
        }
    }

    private sealed class Trickle(byte[] bytes, int size) : MemoryStream(bytes)
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            base.ReadAsync(buffer[..Math.Min(size, buffer.Length)], cancellationToken);
    }
}
