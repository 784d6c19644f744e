using CsCheck;
using Ftp.Cli;
using Ftp.Shell.Names;

namespace Ftp.Shell.Tests.Names;

public class NameMapTests
{
    private static readonly Gen<string> Pattern = Keystrokes.Of("$1", "$2", "$0", "$", ".", "[", "]", ",", "\\", "a");

    [TestCase("$1.$2.$3", "[$1,$2].[$2,file]", "notes.md", "notes.md")]
    [TestCase("$1.$2.$3", "[$1,$2].[$2,file]", "notes.md.old", "notes.md")]
    [TestCase("$1.$2.$3", "[$1,$2].[$2,file]", "notes", "notes.file")]
    [TestCase("$1.$2.$3", "[$1,$2].[$2,file]", ".notes", "notes.notes")]
    [TestCase("$1.$2", "$2-$1.$0", "a.txt", "txt-a.a.txt")]
    [TestCase("$1.$2", "$1", "a.tar.gz", "a")]
    [TestCase("$1;$2", "$1", "LOGIN.COM;12", "LOGIN.COM")]
    [TestCase("in_$1", "$1", "in_x", "x")]
    [TestCase("in_$1", "$1", "other", "other")]
    [TestCase(@"$1\$$2", @"\[$2\]\$$1", "a$b", "[b]$a")]
    [TestCase("$1", "[$2,$3,last] copy", "a", "last copy")]
    public void A_name_is_taken_apart_and_built_anew(string input, string output, string name, string mapped) =>
        Assert.That(new NameMap(input, output).Apply(name), Is.EqualTo(mapped));

    [Test]
    public void A_bracket_that_is_not_closed_is_refused_at_once() =>
        Assert.That(() => new NameMap("$1", "[$1,x"), Throws.TypeOf<Failure>().With.Message.Contains("not closed"));

    [Test]
    public void Any_patterns_are_refused_or_map_a_name_to_a_name() =>
        Gen.Select(Pattern, Pattern, Pattern).ForAll(texts => Keystrokes.IsReadOrRefused(() =>
            Assert.That(new NameMap(texts.Item1, texts.Item2).Apply(texts.Item3 + "x"), Is.Not.Empty)));

    [Test]
    public void The_whole_name_is_kept_whatever_the_first_pattern() => Gen.Select(Pattern, Pattern).ForAll(texts =>
        Assert.That(new NameMap(texts.Item1, "$0").Apply(texts.Item2), Is.EqualTo(texts.Item2)));

    [TestCase("*")]
    [TestCase("a  b; echo $(id) `id` 'c'")]
    public void A_name_reaches_a_mapped_command_as_one_plain_word(string name)
    {
        var (script, arguments) = new NameMap("$1", "|printf '<%s>' $1").CommandFor(name);

        Assert.That(Run.Program("sh", ["-c", script, "sh", .. arguments]).Wait().Out, Is.EqualTo($"<{name}>"));
    }
}
