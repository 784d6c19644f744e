using CsCheck;
using Ftp.Shell.Interactive;
using Ftp.Shell.Lines;

namespace Ftp.Shell.Tests.Interactive;

internal sealed class PathChoicesTests
{
    private static readonly Gen<string> Names = Keystrokes
        .Of("a", "é", " ", "\"", "'", "\\", "*", "?", "[", "]", "$", "`", ";", "&", "(", "#", "!", "~", "=")
        .Select(name => "x" + string.Concat(name.Where(c => c != '/' && !char.IsControl(c) && !char.IsSurrogate(c))));

    [TestCase("|rm", "./|rm")]
    [TestCase("-", "./-")]
    [TestCase("~root", "./~root")]
    public void A_name_that_would_mean_something_else_gets_its_folder(string name, string word) =>
        Assert.That(Spelt(new PathChoices(""), name), Is.EqualTo(word));

    [Test]
    public void A_name_with_a_control_character_is_not_offered() =>
        Assert.That(new PathChoices("a").Among([("a\e[2J", false), ("a\nbye", false)]), Is.Empty);

    [Test]
    public void A_pattern_that_Tab_began_can_be_finished() =>
        Assert.That(Spelt(new PathChoices("a[[]1") { IsPattern = true }, "a[1].jpg"), Is.EqualTo("a[[]1].jpg"));

    [Test]
    public void Any_name_is_read_back_as_itself() => Names.ForAll(name =>
        Assert.That(Words.Split(Spelt(new PathChoices(""), name)).Single().Text, Is.EqualTo(name)));

    [Test]
    public void Any_name_as_a_pattern_matches_itself() => Names.Select(name => name + "[1]").ForAll(name =>
    {
        var pattern = Words.Split(Spelt(new PathChoices("") { IsPattern = true }, name)).Single().Text;
        Assert.That(Wildcard.Matches(pattern, name), pattern);
    });

    [Test]
    public void The_local_shell_reads_any_name_back_as_itself() => Names.Array[50].ForAll(names =>
    {
        var words = names.Select(name => Spelt(new PathChoices("") { IsForShell = true }, name));
        var printed = Run.Program("sh", "-c", $"printf '%s\\n' {string.Join(' ', words)}").Wait().Check().Out;
        Assert.That(printed.Split('\n')[..^1], Is.EqualTo(names));
    }, cases: 5);

    private static string Spelt(PathChoices paths, string name) => paths.Among([(name, false)]).Single().Insert;
}
