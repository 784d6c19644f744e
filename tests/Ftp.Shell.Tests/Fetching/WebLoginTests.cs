using Ftp.Shell.Fetching;

namespace Ftp.Shell.Tests.Fetching;

public class WebLoginTests
{
    [TestCase("http://u:p@host/a", "http://HOST:80/b", true)]
    [TestCase("http://u:p@host/a", "https://host/a", true)]
    [TestCase("https://u:p@host/a", "http://host/a", false)]
    [TestCase("http://u:p@host/a", "https://host:8443/a", false)]
    [TestCase("http://u:p@host/a", "http://www.host/a", false)]
    public void A_login_stays_with_its_site_and_never_loses_TLS(string origin, string next, bool isSent)
    {
        var login = new WebLogin(new Uri(origin), null!, null!);
        login.TryFind(new Uri(origin), ["Basic"], default);

        Assert.That(login.For(new Uri(next)), Is.EqualTo(isSent ? "u:p" : null));
    }

    [Test]
    public void A_password_goes_only_to_a_server_that_has_asked_for_Basic()
    {
        var address = new Uri("http://u:p@host/a");
        var login = new WebLogin(address, null!, null!);

        Assert.That(
            (login.TryFind(address, ["Digest"], default), login.For(address)), Is.EqualTo((false, (string?)null)));
    }
}
