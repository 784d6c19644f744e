using CsCheck;
using Ftp.Shell.Lines;

namespace Ftp.Shell.Tests.Lines;

public class WordsTests
{
    // With the no-break space, also as a byte of Windows-1252.
    private static readonly char[] Spaces = [' ', '\t', '\u00A0', '\uDCA0'];

    private static readonly Gen<string> Text =
        Keystrokes.Of("a", " ", "\t", "\"", "\\", "'", "!", "$", "é", "#", "“", "”");

    [TestCase("get a b", "get|a|b")]
    [TestCase("  get \t a  ", "get|a")]
    [TestCase("get \"my file\" x", "get|my file|x")]
    [TestCase("get one\" \"two", "get|one two")]
    [TestCase(@"get my\ file", "get|my file")]
    [TestCase("put say\\\"hi", "put|say\"hi")]
    [TestCase("user \"CORP\\ada\" \"\\\\in\\\" x", @"user|CORP\ada|\\in\|x")]
    [TestCase("get “my file” „x y“", "get|my file|x y")]
    [TestCase("put \"a \\\"b\\\"\" \"c\\d\"", "put|a \"b\"|c\\d")]
    [TestCase("get “open", "get|“open")]
    [TestCase("\u00A0get\u00A0a\u00A0b\u00A0", "get|a\u00A0b")]
    [TestCase(@"put back\\slash end\", @"put|back\slash|end\")]
    [TestCase("get 'a b'", "get|'a|b'")]
    [TestCase("get \"not closed", "get|not closed")]
    [TestCase("ls \"\" out", "ls||out")]
    [TestCase("!ls -l", "!|ls|-l")]
    [TestCase("$each a", "$|each|a")]
    [TestCase("get !a $b #c", "get|!a|$b|#c")]
    public void A_line_is_split_as_the_classic_clients_split_it(string line, string words) =>
        Assert.That(Texts(line), Is.EqualTo(words.Split('|')));

    [Test]
    public void Among_arguments_a_leading_mark_is_part_of_its_word() =>
        Assert.That(Words.Split("!a", startsWithCommand: false).Single().Text, Is.EqualTo("!a"));

    [Test]
    public void Any_words_come_back_as_they_were_quoted() => Text.Array[0, 5].ForAll(words =>
        Assert.That(Texts($"put {string.Join(' ', words.Select(word => Words.Quote(word)))}").Skip(1), Is.EqualTo(words)));

    [Test]
    public void Only_spaces_lie_between_the_words_of_any_line() => Text.ForAll(line =>
    {
        var end = 0;
        foreach (var word in Words.Split(line))
        {
            Assert.That(line[end..word.Start].Trim(Spaces), Is.Empty);
            Assert.That(word.End, Is.GreaterThan(word.Start));
            end = word.End;
        }
        Assert.That(line[end..].Trim(Spaces), Is.Empty);
    });

    private static IEnumerable<string> Texts(string line) => Words.Split(line).Select(word => word.Text);
}
