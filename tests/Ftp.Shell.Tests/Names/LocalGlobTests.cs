using System.IO.Abstractions;
using Ftp.Cli;
using Ftp.Platform.Files;
using Ftp.Shell.Names;
using Ftp.Shell.Settings;

namespace Ftp.Shell.Tests.Names;

public sealed class LocalGlobTests
{
    private Scratch home;

    [OneTimeSetUp]
    public void MakeFiles()
    {
        home = new Scratch();
        foreach (var name in "b.txt a.txt c.bin .hidden.txt x[1].log x1.log in/d.txt out/e.txt".Split(' '))
            home.Write(name, "");
    }

    [OneTimeTearDown]
    public void RemoveFiles() => home.Dispose();

    [TestCase("*.txt", "a.txt b.txt")]
    [TestCase("?.bin", "c.bin")]
    [TestCase("[!a].*", "b.txt c.bin")]
    [TestCase(".*.txt", ".hidden.txt")]
    [TestCase("*/*.txt", "in/d.txt out/e.txt")]
    [TestCase("*/e.txt", "out/e.txt")]
    [TestCase("{c,a}.*", "c.bin a.txt")]
    [TestCase("{a,new}.txt", "a.txt new.txt")]
    [TestCase("x[1].log", "x[1].log")]
    [TestCase("x[12].log", "x1.log")]
    [TestCase("*.none", "*.none")]
    [TestCase("a.txt/*", "a.txt/*")]
    public void A_word_stands_for_these_names(string word, string names) =>
        Assert.That(Glob().Expand($"~/{word}"), Is.EqualTo(names.Split(' ').Select(home.PathOf)));

    [TestCase("~nobody-of-this-name/a")]
    [TestCase("a~/b")]
    public void A_tilde_that_names_no_home_stays(string word) => Assert.That(Glob().First(word), Is.EqualTo(word));

    [Test]
    public void Brackets_in_a_destination_never_pick_another_file() =>
        Assert.That(Glob().Destination("~/[ab].txt"), Is.EqualTo(home.PathOf("[ab].txt")));

    [Test]
    public void With_glob_off_any_word_stands_for_itself() => Keystrokes.Of("~", "/", "*", "{a,b}").ForAll(word =>
        Assert.That(Glob(isOn: false).Expand(word), Is.EqualTo(new[] { word })));

    [Test]
    public void Any_word_stands_for_at_least_one_name() =>
        Keystrokes.Of("/", "*", "?", "[", "]", "{", ",", "}", "\\", "in", "\0", "a").ForAll(word =>
            Assert.That(Glob().Expand($"~/{word}"), Is.Not.Empty));

    private LocalGlob Glob(bool isOn = true) =>
        new(new Disk(new FileSystem()), new UserFolders(_ => home.Path), new ShellSettings { Globbing = isOn });
}
