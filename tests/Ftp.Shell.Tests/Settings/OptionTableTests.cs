using Ftp.Shell.Settings;

namespace Ftp.Shell.Tests.Settings;

public class OptionTableTests
{
    private static IEnumerable<string> Names => Table().All.Select(option => option.Name);

    [TestCaseSource(nameof(Names))]
    public void An_option_reads_back_what_it_shows_and_returns_to_its_default(string name)
    {
        var option = Table().Find(name)!;
        var first = option.Get();

        foreach (var value in option.Choices.DefaultIfEmpty("7"))
        {
            option.Set(value);
            var shown = option.Get();
            option.Set(null);
            Assert.That(option.Get(), Is.EqualTo(first));
            option.Set(shown);
            Assert.That(option.Get(), Is.EqualTo(shown));
        }
    }

    [TestCase("anon", "anonpass")]
    [TestCase("PAGER", "pager")]
    [TestCase("retr", null)]
    [TestCase("colour", null)]
    public void An_option_is_found_by_a_start_that_only_it_has(string word, string? name) =>
        Assert.That(Table().Find(word)?.Name, Is.EqualTo(name));

    [Test]
    public void A_proxy_is_shown_without_its_password()
    {
        var option = Table().Find("http_proxy")!;

        option.Set("http://ada:secret@127.0.0.1:3128");

        Assert.That(option.Get(), Is.EqualTo("http://ada@127.0.0.1:3128"));
    }

    private static OptionTable Table() => new(new ShellSettings());
}
