using System.Text;
using CsCheck;
using Ftp.Control;

namespace Ftp.Protocol.Tests.Control;

public class LineSplitterTests
{
    [Test]
    public void A_line_ends_in_LF_and_loses_one_CR() => Assert.That(
        Split(new LineSplitter(), [.. "a\r\nb\n\nc\rd\r\r\nrest"u8]), Is.EqualTo(["a", "b", "", "c\rd\r"]));

    [Test]
    public void A_line_may_be_as_long_as_the_limit() =>
        Assert.That(Split(new LineSplitter(4), [.. "abcd\nefgh\n"u8]), Is.EqualTo(["abcd", "efgh"]));

    [Test]
    public void A_longer_line_is_refused_before_it_ends() => Assert.That(
        () => Split(new LineSplitter(4), [.. "abc"u8], [.. "de"u8]), Throws.TypeOf<InvalidDataException>());

    [Test]
    public void The_reads_may_fall_anywhere() => Gen.OneOf(Inputs.Bytes, Inputs.Lines).Cut().ForAll(input =>
    {
        var expected = Encoding.Latin1.GetString(input.Whole).Replace("\r\n", "\n").Split('\n');
        var splitter = new LineSplitter();
        var lines = Split(splitter, input.Pieces);
        Assert.That(lines.Append(Encoding.Latin1.GetString(splitter.Rest)), Is.EqualTo(expected));
    });

    private static List<string> Split(LineSplitter splitter, params byte[][] pieces)
    {
        List<string> lines = [];
        foreach (var piece in pieces)
        {
            ReadOnlyMemory<byte> unread = piece;
            while (splitter.Next(ref unread) is { } line)
                lines.Add(Encoding.Latin1.GetString(line));
        }
        return lines;
    }
}
