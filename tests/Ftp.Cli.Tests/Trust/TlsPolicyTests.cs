using System.Text;
using CsCheck;
using Ftp.Cli.Trust;

namespace Ftp.Cli.Tests.Trust;

public class TlsPolicyTests
{
    [TestCase("verbose", FtpTlsMode.Preferred, false)]
    [TestCase("verify=0", FtpTlsMode.Preferred, false)]
    [TestCase("nossl", FtpTlsMode.Off, false)]
    [TestCase("secure", FtpTlsMode.Required, true)]
    [TestCase("certrequired", FtpTlsMode.Required, true)]
    [TestCase("verify=3", FtpTlsMode.Required, true)]
    [TestCase("verify=0 secure", FtpTlsMode.Required, false)]
    [TestCase("implicit secure", FtpTlsMode.Implicit, true)]
    [TestCase("secure SSL", FtpTlsMode.Implicit, true)]
    [TestCase("nossl secure", FtpTlsMode.Required, true)]
    public void Options_add_up_to_a_mode_and_a_strictness(string options, FtpTlsMode mode, bool isStrict)
    {
        var policy = options.Split(' ').Aggregate(new TlsPolicy(), (sum, option) => sum.With(option));

        Assert.That((policy.Options.Mode, policy.IsStrict), Is.EqualTo((mode, isStrict)));
    }

    [Test]
    public void Pins_add_up_and_require_TLS()
    {
        var colons = string.Join(':', Enumerable.Repeat("AB", 32));

        var policy = new TlsPolicy().With($"pin=SHA256:{colons}").With($"pin={new string('0', 64)}");

        Assert.That(policy.Pins, Is.EqualTo([string.Concat(Enumerable.Repeat("ab", 32)), new string('0', 64)]));
        Assert.That(policy.Options.Mode, Is.EqualTo(FtpTlsMode.Required));
    }

    [Test]
    public void A_path_outlasts_a_change_of_folder() =>
        Assert.That(new TlsPolicy().With("cacert=a=b").Options.CaFile, Is.EqualTo(Path.GetFullPath("a=b")));

    [TestCase("")]
    [TestCase("secure=no")]
    [TestCase("verify")]
    [TestCase("verify=-1")]
    [TestCase("cert=")]
    [TestCase("pin=abc")]
    public void A_bad_option_is_refused(string option) =>
        Assert.That(() => new TlsPolicy().With(option), Throws.TypeOf<Failure>().With.Message.StartsWith("-z "));

    [Test]
    public void No_value_of_another_option_turns_TLS_off() =>
        Gen.Select(Gen.OneOf("", "cert=", "pin=", "verify=", "cipher="), Gen.Byte.Array[0, 12]).ForAll(input =>
        {
            try
            {
                var policy = new TlsPolicy().With("secure").With(input.Item1 + Encoding.Latin1.GetString(input.Item2));
                Assert.That(policy.Options.Mode, Is.EqualTo(FtpTlsMode.Required));
            }
            catch (Failure failure)
            {
                Assert.That(failure.Code, Is.EqualTo(ExitCode.Usage));
            }
        });
}
