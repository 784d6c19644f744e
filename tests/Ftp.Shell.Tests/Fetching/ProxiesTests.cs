using CsCheck;
using Ftp.Cli;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;

namespace Ftp.Shell.Tests.Fetching;

public class ProxiesTests
{
    [TestCase("proxy:3128", "http://proxy:3128/")]
    [TestCase(" HTTP://proxy/ ", "http://proxy/")]
    [TestCase("ftp://proxy:3128/", "http://proxy:3128/")]
    [TestCase("socks://proxy:1080", "socks5://proxy:1080/")]
    [TestCase("socks5h://u:p@[::1]", "socks5h://u:p@[::1]/")]
    [TestCase(" ", null)]
    public void A_setting_is_read_as_a_URL(string setting, string? url) =>
        Assert.That(Choose(setting)?.AbsoluteUri, Is.EqualTo(url));

    [TestCase("https://u:hush@proxy")]
    [TestCase("u:hush@proxy:port")]
    [TestCase("http://u:12/hush@proxy")]
    [TestCase("http://u:so hush@")]
    public void A_bad_setting_is_refused_without_its_password(string setting) =>
        Assert.That(() => Choose(setting), Throws.TypeOf<Failure>().With.Message.Not.Contains("hush"));

    [TestCase("*", "host", true)]
    [TestCase("one, Example.org", "ftp.example.org.", true)]
    [TestCase(".example.org", "example.org", true)]
    [TestCase("*.example.org", "ftp.example.org", true)]
    [TestCase("example.org", "badexample.org", false)]
    [TestCase("host:21", "host", true)]
    [TestCase("host:80", "host", false)]
    [TestCase("10.0.0.0/8", "10.1.2.3", true)]
    [TestCase("10.0.0.0/8", "::1", false)]
    [TestCase("2.3", "10.1.2.3", false)]
    [TestCase("[0::1]:21", "::1", true)]
    [TestCase("::1", "::1", true)]
    [TestCase(".,", "host.", false)]
    public void Exceptions_are_hosts_domains_and_networks(string list, string host, bool expected) =>
        Assert.That(Proxies.IsException(list, host, 21), Is.EqualTo(expected));

    [Test]
    public void No_junk_in_the_list_hides_a_sound_entry() => UrlInputs.Scraps.ForAll(junk =>
        Assert.That(Proxies.IsException($"{junk},host", "host", 21), Is.True));

    [Test]
    public void Any_setting_is_a_usable_proxy_or_a_usage_error() =>
        UrlInputs.Scraps.Where(text => !string.IsNullOrWhiteSpace(text)).ForAll(setting =>
        {
            try
            {
                var proxy = Choose(setting)!;
                Assert.That(proxy.Scheme, Is.AnyOf("http", "socks5", "socks5h"));
                Assert.That(proxy.IdnHost, Is.Not.Empty);
            }
            catch (Failure failure)
            {
                Assert.That(failure.Code, Is.EqualTo(ExitCode.Usage));
            }
        }, cases: 3000);

    private static Uri? Choose(string setting) => Proxies.Choose(setting, new ProxySettings(), "host", 21);
}
