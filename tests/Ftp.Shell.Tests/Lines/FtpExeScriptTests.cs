using CsCheck;
using Ftp.Shell.Lines;

namespace Ftp.Shell.Tests.Lines;

public class FtpExeScriptTests
{
    [TestCase("ls *.txt list", "nlist *.txt list")]
    [TestCase("BIN", "binary")]
    [TestCase("rm old", "rmdir old")]
    [TestCase("lcd", @"lcd ""C:\My jobs""")]
    [TestCase(@"lcd ..\in", @"lcd ..\in")]
    [TestCase("mirror pub", "mirror pub")]
    [TestCase("!dir", "!dir")]
    public void A_line_gets_the_meaning_that_it_has_there(string line, string reworded) =>
        Assert.That(FtpExeScript.Reword(line, @"C:\My jobs"), Is.EqualTo(reworded));

    [Test]
    public void Rewording_leaves_the_arguments_alone() => Keystrokes.Only("a", " ", "\\", "\"", "ls").ForAll(rest =>
        Assert.That(FtpExeScript.Reword($"ge {rest}", "/"), Is.EqualTo($"get {rest}")));

    [TestCase(@"put C:\in\a.txt \\host\share\b", @"put|C:\in\a.txt|\\host\share\b")]
    [TestCase(@"lcd ""C:\My files\""", @"lcd|C:\My files\")]
    [TestCase(@"get a\ b", @"get|a\|b")]
    [TestCase(@"get a\""b", @"get|a""b")]
    public void A_backslash_is_part_of_a_path(string line, string words) =>
        Assert.That(Split(line), Is.EqualTo(words.Split('|')));

    // Windows has no quotes in its names, but a server may.
    [Test]
    public void A_quoted_name_is_read_back_as_one_word() =>
        Gen.OneOf(Keystrokes.Only("a", " ", "\\", "#", "'"), Keystrokes.Only("a", " ", "\"", "#")).ForAll(name =>
            Assert.That(Split($"get {Words.Quote(name, hasDosPaths: true)} x"), Is.EqualTo(new[] { "get", name, "x" })));

    private static string[] Split(string line) => [.. Words.Split(line, hasDosPaths: true).Select(word => word.Text)];
}
