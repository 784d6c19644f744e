using CsCheck;
using Ftp.Cli.Sites;

namespace Ftp.Shell.Tests.Fetching;

public class SecretsTests
{
    [TestCase("ftp://u:hush@host/a", "ftp://u@host/a")]
    [TestCase("ftp://u:hush@host/a@b", "ftp://u@host/a@b")]
    [TestCase("ftp://u:hush@[::1]:21/", "ftp://u@[::1]:21/")]
    [TestCase("ftp://me@here:p@ss:w/rd@host/", "ftp://me@here@host/")]
    [TestCase("\"ftp://u:two words@host\"", "\"ftp://u@host\"")]
    [TestCase("ftp://u:1@one/ http://v:2@two/", "ftp://u@one/ http://v@two/")]
    [TestCase("u:hush@proxy:3128", "u@proxy:3128")]
    public void The_password_is_dropped(string text, string shown) =>
        Assert.That(Secrets.HideInUrls(text), Is.EqualTo(shown));

    [TestCase("ftp://u@host:21/a@b")]
    [TestCase("ftp://[::1]/a@b")]
    [TestCase("ftp://host/a:b@c")]
    [TestCase("note: write to me@here")]
    public void Text_without_one_is_left_alone(string text) => Assert.That(Secrets.HideInUrls(text), Is.EqualTo(text));

    [Test]
    public void No_password_shows_whatever_it_holds()
    {
        // An @ with a / after it makes a sound URL of another host, which nothing can tell from the one that was meant.
        var filling = UrlInputs.Junk.Where(text => !(text.Contains('@') && text.Contains('/')));
        filling.ForAll(middle => Assert.That(
            Secrets.HideInUrls($"ftp://u:hush{middle}hush@host/a"), Is.EqualTo("ftp://u@host/a")), cases: 2000);
    }

    [Test]
    public void Hiding_never_adds_to_a_text() =>
        UrlInputs.Scraps.ForAll(text => Assert.That(Secrets.HideInUrls(text), Has.Length.AtMost(text.Length)));
}
