using CsCheck;
using Ftp.Cli;
using Ftp.Cli.Sites;

namespace Ftp.Shell.Tests.Fetching;

public class FtpUrlTests
{
    [TestCase("ftp://host", "host", null, null, null)]
    [TestCase("FTP://host:/", "host", null, null, null)]
    [TestCase("ftp://u@host:2121/a", "host", 2121, "u", null)]
    [TestCase("ftp://u:@host/a", "host", null, "u", "")]
    [TestCase("ftp://me@here:p@s:s@host/a@b", "host", null, "me@here", "p@s:s")]
    [TestCase("ftp://[::1]:21/", "::1", 21, null, null)]
    [TestCase("ftp://[fe80::1%25eth0]/", "fe80::1%eth0", null, null, null)]
    [TestCase("me@here@host:a", "host", null, "me@here", null)]
    [TestCase("u@[::1]:a", "::1", null, "u", null)]
    public void The_site_is_read(string text, string host, int? port, string? user, string? password)
    {
        var site = FtpUrl.Parse(text).Site;

        Assert.That((site.Host, site.Port, site.User, site.Password), Is.EqualTo((host, port, user, password)));
    }

    [TestCase("ftp://h/a/b/c", "a|b", "c")]
    [TestCase("ftp://h//a//../", "a|..", "")]
    [TestCase("ftp://h/%2Fa/b%2Fc;type=A", "/a", "b/c")]
    [TestCase("ftp://h/a/b*/c", "a", "b*/c")]
    [TestCase("h:", "", "")]
    [TestCase("h:/a", "/", "a")]
    [TestCase("h:a/b%20/c", "a/b%20", "c")]
    [TestCase("h:/a/b*/c", "/a", "b*/c")]
    public void The_path_is_split_into_folders_and_a_file(string text, string folders, string file)
    {
        var url = FtpUrl.Parse(text);

        Assert.That((string.Join('|', url.Folders), url.File), Is.EqualTo((folders, file)));
    }

    [TestCase("ftp://h/%2A", null)]
    [TestCase("ftp://h/%2A%20*", @"\* *")]
    [TestCase("ftp://h/{a,b}", "{a,b}")]
    [TestCase("h:a?", "a?")]
    public void Only_a_wildcard_that_is_not_escaped_makes_a_pattern(string text, string? pattern) =>
        Assert.That(FtpUrl.Parse(text).Pattern, Is.EqualTo(pattern));

    [TestCase("host:", true)]
    [TestCase("u@host:a", true)]
    [TestCase("host:version@2", true)]
    [TestCase("[::1]:21", true)]
    [TestCase("host", false)]
    [TestCase("::1", false)]
    [TestCase("u@fe80::1", false)]
    [TestCase("[::1]", false)]
    public void A_host_with_a_path_is_told_from_a_host_alone(string text, bool isClassic) =>
        Assert.That(FtpUrl.IsClassic(text), Is.EqualTo(isClassic));

    [TestCase("ftp:///a", "no host")]
    [TestCase("u@:a", "no host")]
    [TestCase("ftp://h:0/", "port")]
    [TestCase("ftp://h:65536/", "port")]
    [TestCase("ftp://::1/", "brackets")]
    [TestCase("ftp://h/a;type=d", "a or i")]
    [TestCase("gopher://h/a", "ftps:// or sftp://")]
    public void A_bad_URL_is_refused_with_the_reason(string text, string reason) =>
        Assert.That(() => FtpUrl.Parse(text), Throws.TypeOf<Failure>().With.Message.Contains(reason));

    [Test]
    public void Any_bytes_can_be_spelt_in_each_part()
    {
        var word = UrlInputs.Junk.Where(text => text != "");
        Gen.Select(word, word, word, word).ForAll(parts =>
        {
            var (user, password, folder, file) = parts;
            string[] escaped = [.. ((string[])[user, password, folder, file]).Select(UrlInputs.Escape)];

            var url = FtpUrl.Parse($"ftp://{escaped[0]}:{escaped[1]}@host/{escaped[2]}/{escaped[3]}");

            Assert.That((url.Site.User, url.Site.Password, url.Folders.Single(), url.File), Is.EqualTo(parts));
            Assert.That(url.Pattern, Is.Null);
        });
    }

    [Test]
    public void Any_text_is_a_URL_with_a_host_or_a_usage_error() => UrlInputs.Scraps.ForAll(text =>
    {
        try
        {
            _ = FtpUrl.IsClassic(text);
            Assert.That(FtpUrl.Parse(text).Site.Host, Is.Not.Empty);
        }
        catch (Failure failure)
        {
            Assert.That(failure.Code, Is.EqualTo(ExitCode.Usage));
        }
    }, cases: 3000);
}
