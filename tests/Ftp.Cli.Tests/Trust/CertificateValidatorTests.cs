using System.IO.Abstractions;
using CsCheck;
using Ftp.Cli.Trust;
using Ftp.Platform.Files;

namespace Ftp.Cli.Tests.Trust;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class CertificateValidatorTests : IDisposable
{
    private readonly Scratch scratch = new();

    private KnownCertificates Store => new(new Disk(new FileSystem()), scratch.PathOf("certificates"));

    public void Dispose() => scratch.Dispose();

    // Certificate 1 may be remembered; "after" is the number and trust level of the one that is remembered afterwards.
    [TestCase("verbose", null, 1, false, true, "1 Seen")]
    [TestCase("verbose", null, 1, true, true, "1 Verified")]
    [TestCase("verbose", "Seen", 1, false, true, "1 Seen")]
    [TestCase("verbose", "Seen", 2, false, false, "1 Seen")]
    [TestCase("verbose", "Seen", 2, true, true, "2 Verified")]
    [TestCase("verbose", "Verified", 2, false, false, "1 Verified")]
    [TestCase("verbose", "Verified", 1, false, true, "1 Verified")]
    [TestCase("secure", null, 1, false, false, null)]
    [TestCase("secure", "Seen", 1, false, false, "1 Seen")]
    [TestCase("secure", "Verified", 1, false, false, "1 Verified")]
    [TestCase("secure", "Trusted", 1, false, true, "1 Trusted")]
    [TestCase("secure", "Trusted", 2, false, false, "1 Trusted")]
    public void The_policy_and_the_memory_decide(
        string option, string? before, byte shown, bool verifies, bool isAccepted, string? after)
    {
        if (before is not null)
            Store.Update("host", 21, _ => new("host", 21, Certificate(1).Fingerprint, Enum.Parse<TrustLevel>(before)));

        var verdict = Accepts(Validator(option, Store), Certificate(shown, verifies));

        var known = Store.Find("host", 21);
        var number = known?.Fingerprint == Certificate(1).Fingerprint ? 1 : 2;
        Assert.That((verdict, known is null ? null : $"{number} {known.TrustLevel}"), Is.EqualTo((isAccepted, after)));
    }

    [Test]
    public void Of_two_clients_that_meet_a_host_at_once_the_first_to_write_decides()
    {
        var (one, other) = (Validator("verbose", Store), Validator("verbose", Store));

        Assert.That((Accepts(one, Certificate(1)), Accepts(other, Certificate(2))), Is.EqualTo((true, false)));
        Assert.That(other.FirstUse, Is.Null);
    }

    [Test]
    public void A_remembered_host_is_expected_to_have_TLS()
    {
        Assert.That(Validator("verbose", Store).Options.IsExpected, Is.False);

        Accepts(Validator("verbose", Store), Certificate(1));

        Assert.That(Validator("verbose", Store).Options.IsExpected, Is.True);
    }

    [Test]
    public void Even_with_no_file_only_one_certificate_that_does_not_verify_is_ever_accepted() =>
        Gen.Byte[1, 4].Array[1, 10].ForAll(shown =>
        {
            var validator = Validator("verbose", new KnownCertificates(new Disk(new FileSystem()), path: null));

            var accepted = shown.Where(number => Accepts(validator, Certificate(number))).ToList();

            Assert.That(accepted, Is.EqualTo(shown.Where(number => number == shown[0])));
        });

    [Test]
    public void A_pin_alone_decides() => Gen.Select(Gen.Byte[1, 3], Gen.Bool).ForAll(shown =>
    {
        var validator = Validator($"pin={Certificate(1).Fingerprint}", Store);

        Assert.That(Accepts(validator, Certificate(shown.Item1, shown.Item2)), Is.EqualTo(shown.Item1 == 1));
    }, cases: 30);

    [TestCase(true, "It is remembered now")]
    [TestCase(false, "It cannot be remembered")]
    public void The_notice_of_a_first_use_promises_only_what_holds(bool hasFile, string words)
    {
        var store = hasFile ? Store : new KnownCertificates(new Disk(new FileSystem()), path: null);
        var validator = Validator("verbose", store);

        Accepts(validator, Certificate(1));

        Assert.That(validator.FirstUseNotice[0], Does.Contain(words));
    }

    private static FtpCertificate Certificate(byte number, bool verifies = false) =>
        new([number], verifies ? FtpCertificateFault.None : FtpCertificateFault.UnknownIssuer, "");

    private static CertificateValidator Validator(string option, KnownCertificates store) =>
        new("host", 21, new TlsPolicy().With(option), store);

    private static bool Accepts(CertificateValidator validator, FtpCertificate certificate) =>
        validator.Options.AcceptCertificate!(certificate);
}
