using CsCheck;
using Ftp.Control;

namespace Ftp.Protocol.Tests.Control;

public class ReplyValuesTests
{
    [TestCase("257 \"/a b\" is current", "/a b")]
    [TestCase("257 \"/say \"\"hi\"\"\" is \"current\"", "/say \"hi\"")]
    [TestCase("257-Note\n257 \"/pub\"", "/pub")]
    [TestCase("257 Now in /pub today", "/pub")]
    [TestCase("257 \"/never closed", null)]
    [TestCase("257 Fine", null)]
    public void Folder(string reply, string? folder) =>
        Assert.That(ReplyValues.Folder(Reply(reply)), Is.EqualTo(folder));

    [TestCase("213 9000000000", 9_000_000_000)]
    [TestCase("213  12 bytes", 12)]
    [TestCase("213 -1", null)]
    [TestCase("213 99999999999999999999", null)]
    [TestCase("213", null)]
    [TestCase("550 12", null)]
    public void Size(string reply, long? size) => Assert.That(ReplyValues.Size(Reply(reply)), Is.EqualTo(size));

    [TestCase("213 20200913122640", "2020-09-13 12:26:40Z")]
    [TestCase("213 20200913122640.999 name", "2020-09-13 12:26:40Z")]
    [TestCase("213 191200913122640", "2020-09-13 12:26:40Z")]
    [TestCase("213 20200230122640", null)]
    [TestCase("213 yesterday", null)]
    [TestCase("550 20200913122640", null)]
    public void Time(string reply, string? time) =>
        Assert.That(ReplyValues.Time(Reply(reply))?.ToString("u"), Is.EqualTo(time));

    [TestCase("150 Opening for f (12 bytes).", 12)]
    [TestCase("150 Opening for (3 bytes) (12 bytes)", 12)]
    [TestCase("150 Opening for (3 bytes).txt", null)]
    [TestCase("150 (99999999999999999999 bytes)", null)]
    public void AnnouncedSize(string reply, long? size) =>
        Assert.That(ReplyValues.AnnouncedSize(Reply(reply)), Is.EqualTo(size));

    [TestCase("150 FILE: a b.1", "a b.1")]
    [TestCase("150-FILE: x\n150 Accepted", "x")]
    [TestCase("150 Go on", null)]
    public void UniqueName(string reply, string? name) =>
        Assert.That(ReplyValues.UniqueName(Reply(reply)), Is.EqualTo(name));

    [TestCase("226-Options: -l\n226 Output truncated to 10000 matches", true)]
    [TestCase("226 Transfer done (but failed to open directory).", true)]
    [TestCase("226 Directory send OK.", false)]
    public void AdmitsIncompleteListing(string reply, bool admits) =>
        Assert.That(ReplyValues.AdmitsIncompleteListing(Reply(reply)), Is.EqualTo(admits));

    [TestCase("550 No files found.", true)]
    [TestCase("450 No files found", true)]
    [TestCase("550 No data sets found.", true)]
    [TestCase("550 Directory is empty", true)]
    [TestCase("450 Empty folder", true)]
    [TestCase("550 No such file or directory", false)]
    [TestCase("550 empty: Permission denied", false)]
    [TestCase("550 /srv/empty: No such file or directory", false)]
    [TestCase("451 No files could be read", false)]
    public void MeansNoFiles(string reply, bool means) =>
        Assert.That(ReplyValues.MeansNoFiles(Reply(reply)), Is.EqualTo(means));

    [Test]
    public void A_quoted_folder_comes_back() => Gen.OneOf(Inputs.Junk, Inputs.Text(6, "\"", " ", "/a")).ForAll(folder =>
    {
        var reply = FtpReply.Of(257, $"{ReplyValues.Quote(folder)} is \"it\"");
        Assert.That(ReplyValues.Folder(reply), Is.EqualTo(folder));
    });

    [Test]
    public void A_time_comes_back_from_any_zone() => Gen.Select(Inputs.Times, Gen.Int[-12, 14]).ForAll(input =>
    {
        var time = input.Item1.ToOffset(TimeSpan.FromHours(input.Item2));
        Assert.That(ReplyValues.Time(ReplyValues.Format(time)), Is.EqualTo(time));
    });

    [Test]
    public void Nonsense_gives_no_impossible_value() =>
        Gen.OneOf(Inputs.Junk, Inputs.Damaged("20200913122640.5", "f (12 bytes)", "\"a\"\"b\"", "FILE: x")).ForAll(
            text =>
            {
                var reply = FtpReply.Of(213, text);
                Assert.That(ReplyValues.Size(reply) ?? ReplyValues.AnnouncedSize(reply) ?? 0, Is.Not.Negative);
                Assert.That(ReplyValues.Time(reply)?.Offset ?? TimeSpan.Zero, Is.EqualTo(TimeSpan.Zero));
                Assert.That(ReplyValues.Folder(reply)?.Length ?? 0, Is.AtMost(text.Length));
                Assert.That(text, Does.EndWith(ReplyValues.UniqueName(reply) ?? "").Using(StringComparison.Ordinal));
            },
            cases: 5000);

    private static FtpReply Reply(string text) => ReplyParserTests.Parse(text.Split('\n')).Single();
}
