using Ftp.Cli.Trust;
using Ftp.Shell.Sites;

namespace Ftp.Shell.Tests.Fetching;

public class SecureDiallingTests
{
    [TestCase(null, "closed", "990 Implicit, 21 Required")]
    [TestCase(null, "certificate", "990 Implicit")]
    [TestCase(21, "closed", "21 Required")]
    [TestCase(2121, "clear", "2121 Implicit, 2121 Required")]
    [TestCase(2121, "closed", "2121 Implicit")]
    public void Explicit_TLS_follows_only_where_there_is_no_implicit_server(int? port, string fate, string expected)
    {
        List<string> tries = [];
        FtpException failure = fate switch
        {
            "closed" => new FtpConnectionException("refused"),
            "clear" => new FtpTlsException("text") { Cause = FtpTlsCause.ClearText },
            _ => new FtpTlsException("expired"),
        };

        var dialling = SecureDialling.ConnectAsync(port, new TlsPolicy().With("nossl"), (chosen, policy) =>
        {
            tries.Add($"{chosen} {policy.Options.Mode}");
            return Task.FromException<bool>(failure);
        });

        Assert.That(dialling.Exception?.InnerException, Is.SameAs(failure));
        Assert.That(string.Join(", ", tries), Is.EqualTo(expected));
    }
}
