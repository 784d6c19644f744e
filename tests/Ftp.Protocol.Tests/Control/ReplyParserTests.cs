using CsCheck;
using Ftp.Control;

namespace Ftp.Protocol.Tests.Control;

public class ReplyParserTests
{
    [TestCase("220 Ready", 220, "Ready", FtpReplyKind.Completed)]
    [TestCase("150", 150, "", FtpReplyKind.Preliminary)]
    [TestCase("331  two", 331, " two", FtpReplyKind.Intermediate)]
    [TestCase("421 Bye", 421, "Bye", FtpReplyKind.TransientFailure)]
    [TestCase("550 No", 550, "No", FtpReplyKind.PermanentFailure)]
    [TestCase("631 Sealed", 631, "Sealed", FtpReplyKind.Unknown)]
    public void One_line_is_a_reply(string line, int code, string text, FtpReplyKind kind)
    {
        var reply = Parse(line).Single();
        Assert.That((reply.Code, reply.Text, reply.Kind, reply.IsFailure), Is.EqualTo((code, text, kind, code >= 400)));
    }

    [Test]
    public void Only_its_own_code_and_a_space_end_a_reply() => Assert.That(
        Parse("230-Hi", "2301 guests", "550 is no end", "", "230-more", " 230 nor this", "230 End").Single().Body,
        Is.EqualTo(["2301 guests", "550 is no end", "", "more", " 230 nor this"]));

    [Test]
    public void Lines_between_replies_are_passed_over() => Assert.That(
        Parse("", "Welcome", "220 a", "099 b", "٢٢٠ c", "331 d").Select(reply => reply.ToString()),
        Is.EqualTo(["220 a", "331 d"]));

    [TestCase("230-welcome")]
    [TestCase("no code")]
    [TestCase("")]
    public void Lines_without_end_are_refused(string line) =>
        Assert.That(() => Parse(Enumerable.Repeat(line, Limits.ReplyBytes)), Throws.TypeOf<InvalidDataException>());

    [Test]
    public void The_limit_is_for_each_reply() =>
        Assert.That(Parse(Enumerable.Repeat("200 " + new string('x', 1000), 2000)), Has.Count.EqualTo(2000));

    [Test]
    public void Replies_come_back_as_they_were_sent()
    {
        var replies = Gen.Select(Gen.Int[100, 599], Inputs.Junk.Array[0, 4], (code, texts) => (string[])
        [
            .. texts.Select((text, i) => i % 2 == 0 ? $"{code}-{text}" : $"{code + 1} {text}"), $"{code} End",
        ]);
        replies.Array[0, 5].ForAll(sent =>
            Assert.That(Parse(sent.SelectMany(lines => lines)).Select(reply => reply.Lines), Is.EqualTo(sent)));
    }

    [Test]
    public void Whatever_comes_a_reply_starts_and_ends_with_its_code() =>
        Gen.OneOf(Inputs.Junk, Inputs.Damaged("220 a", "220-a", "220", "550 b")).Array[0, 20].ForAll(lines =>
        {
            foreach (var reply in Parse(lines))
                Assert.That(new[] { reply.Lines[0], reply.Lines[^1] }, Has.All.StartsWith($"{reply.Code}"));
        });

    internal static List<FtpReply> Parse(params IEnumerable<string> lines) =>
        [.. lines.Select(new ReplyParser().Add).OfType<FtpReply>()];
}
