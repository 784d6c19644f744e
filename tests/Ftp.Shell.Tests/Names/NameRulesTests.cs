using CsCheck;
using Ftp.Shell.Names;

namespace Ftp.Shell.Tests.Names;

public class NameRulesTests
{
    [TestCase("README.TXT", "readme.txt")]
    [TestCase("ReadMe.TXT", "ReadMe.TXT")]
    [TestCase("ÄRGER_1", "ärger_1")]
    public void Case_lowers_only_downloads_with_no_small_letter(string remote, string local)
    {
        var rules = new NameRules { LowersCase = true };

        Assert.That(rules.ForDownload(remote), Is.EqualTo(local));
        Assert.That(rules.ForUpload(remote), Is.EqualTo(remote));
    }

    [TestCase("ab", "xy", "cabbage", "cxyyxge")]
    [TestCase(" ;", "_", "my file;1", "my_file1")]
    [TestCase("ab", "ba", "ab", "ba")]
    [TestCase("aa", "xy", "a", "x")]
    [TestCase("😀é", "+", "a😀bé😁", "a+b😁")]
    public void Ntrans_replaces_or_drops_characters(string from, string to, string name, string translated)
    {
        var rules = new NameRules { Translation = (from, to) };

        Assert.That(rules.ForDownload(name), Is.EqualTo(translated));
        Assert.That(rules.ForUpload(name), Is.EqualTo(translated));
    }

    [Test]
    public void Case_comes_first_and_the_map_last()
    {
        var rules = new NameRules { LowersCase = true, Translation = ("a", "."), Map = new("$1.$2", "$2-$1A") };

        Assert.That(rules.ForDownload("XAY"), Is.EqualTo("y-xA"));
    }

    [Test]
    public void Translating_characters_to_themselves_changes_no_name() =>
        Gen.Select(Keystrokes.Junk, Keystrokes.Junk).ForAll(texts => Assert.That(
            new NameRules { Translation = (texts.Item1, texts.Item1) }.ForUpload(texts.Item2),
            Is.EqualTo(texts.Item2)));

    [Test]
    public void Dropping_all_its_characters_leaves_nothing_of_any_name() => Keystrokes.Junk.ForAll(name =>
        Assert.That(new NameRules { Translation = (name, "") }.ForUpload(name), Is.Empty));
}
