using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Shell.Fetching;

namespace Ftp.Shell.Tests.Fetching;

public class UrlTextTests
{
    [TestCase("HTTP://h", "http")]
    [TestCase("h:a://b", null)]
    [TestCase("://h", null)]
    public void The_scheme_is_found(string text, string? scheme) =>
        Assert.That(UrlText.SchemeOf(text), Is.EqualTo(scheme));

    [TestCase("a%20b+c", "a b+c")]
    [TestCase("%c3%A9", "é")]
    [TestCase("%2541", "%41")]
    [TestCase("100% %4", "100% %4")]
    public void Escapes_are_decoded_once(string text, string decoded) =>
        Assert.That(UrlText.Decode(text), Is.EqualTo(decoded));

    [Test]
    public void Any_bytes_survive_being_escaped() =>
        UrlInputs.Junk.ForAll(text => Assert.That(UrlText.Decode(UrlInputs.Escape(text)), Is.EqualTo(text)));

    [Test]
    public void A_web_host_that_cannot_be_spelt_is_a_usage_error() =>
        Assert.That(() => WebClients.Parse("http://a\uDC81/"), Throws.TypeOf<Failure>());

    [TestCase("/")]
    [TestCase("/a/..")]
    [TestCase("/a\0b")]
    public void A_path_with_no_name_asks_for_one(string path) =>
        Assert.That(() => UrlText.LocalName(path, "url"), Throws.TypeOf<Failure>().With.Message.Contains("-o"));

    [Test]
    public void A_local_name_never_leads_out_of_the_folder() => UrlInputs.Scraps.ForAll(text =>
    {
        try
        {
            var name = UrlText.LocalName(UrlText.Decode(text), text);
            Assert.That(Path.GetDirectoryName(Path.GetFullPath(name, "/here")), Is.EqualTo("/here"));
        }
        catch (Failure failure)
        {
            Assert.That(failure.Code, Is.EqualTo(ExitCode.Usage));
        }
    });
}
