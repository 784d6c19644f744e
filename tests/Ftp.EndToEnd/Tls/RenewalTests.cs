using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Ftp.EndToEnd.Tls;

/// <summary>A shared host shows the hoster's certificate, which a trusted authority renews now and then.</summary>
public class RenewalTests : TlsFixture
{
    private static readonly string[] Trusting = ["-z", $"CAfile={Certificates.AuthorityFile}"];

    private readonly TestCertificate first = Certificates.Issue("box.invalid", "*.box.invalid");

    [Test]
    public async Task A_renewal_for_the_same_names_is_accepted_but_not_under_secure()
    {
        await using var front = new TlsFront(Protecting(), first);
        Ftp(front, "", Trusting).Check();
        front.Certificate = Certificates.Issue("*.box.invalid", "BOX.invalid");

        AssertRefused(Ftp(front, "", Secure), "wrong name");
        Ftp(front, "", Trusting).Check();

        Assert.That(Program.Home.ReadText(Store), Is.EqualTo("ftp-certificates 2\n"
            + $"127.0.0.1 {front.Port} {FingerprintOf(front.Certificate)} seen *.box.invalid,box.invalid\n"));
    }

    [TestCase("box.invalid")]
    [TestCase("other.invalid")]
    public async Task A_certificate_for_other_names_is_a_change(string name)
    {
        await using var front = new TlsFront(Protecting(), first);
        Ftp(front, "", Trusting).Check();
        front.Certificate = Certificates.Issue(name);

        AssertRefused(Ftp(front, "", Trusting), "has changed");
    }

    [Test]
    public async Task So_is_one_that_names_the_authority_but_lacks_its_signature()
    {
        await using var front = new TlsFront(Protecting(), first);
        Ftp(front, "", Trusting).Check();
        front.Certificate = SignedByItsOwnKey(first);

        AssertRefused(Ftp(front, "", Trusting), "has changed", "signature");
    }

    [Test]
    public async Task A_file_of_version_1_gains_the_names_and_keeps_its_other_lines()
    {
        await using var front = new TlsFront(Protecting(), first);
        var others = $"# mine\nnas 21 {new string('1', 64)} trusted\n";
        var entry = $"127.0.0.1 {front.Port} {FingerprintOf(first)} seen";
        Program.Home.Write(Store, $"ftp-certificates 1\n{others}{entry}\n");

        Ftp(front, "", Trusting).Check();

        Assert.That(Program.Home.ReadText(Store),
            Is.EqualTo($"ftp-certificates 2\n{others}{entry} *.box.invalid,box.invalid\n"));
    }

    private TestCertificate SignedByItsOwnKey(TestCertificate model)
    {
        using var real = model.Load();
        using var key = real.GetECDsaPrivateKey()!;
        var request = new CertificateRequest(real.SubjectName, key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(real.Extensions.OfType<X509SubjectAlternativeNameExtension>().Single());
        using var copy = request.Create(
            real.IssuerName, X509SignatureGenerator.CreateForECDsa(key), real.NotBefore, real.NotAfter, [7]);
        return model with { File = Program.Home.Write("copy.crt", copy.ExportCertificatePem()) };
    }
}
