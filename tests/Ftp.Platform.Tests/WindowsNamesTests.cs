using CsCheck;
using Ftp.Platform.Windows;

namespace Ftp.Platform.Tests;

public class WindowsNamesTests
{
    private static readonly Gen<string> Names =
        Gen.OneOf("a", "CON", "nul", "com1", ".", " ", ":", "\\", "*", "\"", "\n", "$", "\u00E9").Array[1, 6]
            .Select(pieces => string.Concat(pieces)).Where(name => name is not ("." or ".."));

    [TestCase("report.txt", "report.txt")]
    [TestCase("console", "console")]
    [TestCase("COM10", "COM10")]
    [TestCase("100%", "100%")]
    [TestCase("CON", "%43ON")]
    [TestCase("nul.tar.gz", "%6Eul.tar.gz")]
    [TestCase("aux .txt", "%61ux .txt")]
    [TestCase("LPT\u00B9", "%4CPT\u00B9")]
    [TestCase("a:b", "a%3Ab")]
    [TestCase(@"..\up", "..%5Cup")]
    [TestCase("end.", "end%2E")]
    [TestCase("end ", "end%20")]
    public void A_name_is_changed_only_as_far_as_it_must_be(string name, string escaped) =>
        Assert.That(WindowsNames.Escape(name), Is.EqualTo(escaped));

    [Test]
    public void Any_name_becomes_an_ordinary_one() => Names.ForAll(name =>
    {
        var escaped = WindowsNames.Escape(name);

        Assert.That(escaped, Does.Not.Match(@"[<>:""\\|?*\x00-\x1F]|[. ]\z|(?i)\A(con|nul|com1) *(\.|\z)"));
        Assert.That(WindowsNames.Escape(escaped), Is.EqualTo(escaped));
        Assert.That(Uri.UnescapeDataString(escaped), Is.EqualTo(name));
    });
}
