using Ftp.Shell.Fetching;

namespace Ftp.Shell.Tests.Fetching;

public class WebLoginTests
{
    [TestCase("http://u:p@host/a", "http://HOST:80/b", true)]
    [TestCase("http://u:p@host/a", "https://host/a", true)]
    [TestCase("https://u:p@host/a", "http://host/a", false)]
    [TestCase("http://u:p@host/a", "https://host:8443/a", false)]
    [TestCase("http://u:p@host/a", "http://www.host/a", false)]
    public void A_login_stays_with_its_site_and_never_loses_TLS(string origin, string next, bool isSent) =>
        Assert.That(new WebLogin(new Uri(origin), null!, null!).For(new Uri(next)), Is.EqualTo(isSent ? "u:p" : null));
}
