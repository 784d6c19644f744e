using System.Security.Cryptography;

namespace Ftp.EndToEnd.Tls;

/// <summary>What the tests of TLS share.</summary>
[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public abstract class TlsFixture : IDisposable
{
    protected const int TlsFailure = 5;
    protected const string Store = ".local/state/ftp/certificates";

    protected static string[] Secure => ["-z", "secure", "-z", $"CAfile={Certificates.AuthorityFile}"];

    protected FtpProgram Program { get; } = new();

    public void Dispose()
    {
        Program.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static string FingerprintOf(TestCertificate certificate)
    {
        using var loaded = certificate.Load();
        return Convert.ToHexStringLower(SHA256.HashData(loaded.RawData));
    }

    /// <summary>A scripted server with one file, that obeys the commands of RFC 4217.</summary>
    protected static Script Protecting() => Script.Greets().With("a", "text").On("PBSZ|PROT", "200 Fine");

    protected RunResult Ftp(RealServer server, string script, params string[] flags) =>
        Program.Script(server, script, flags).Wait();

    protected RunResult Ftp(TlsFront front, string script, params string[] flags) =>
        Program.Script("127.0.0.1", front.Port, "u p", script, flags).Wait();

    protected static void AssertRefused(RunResult result, params string[] words)
    {
        Assert.That(result.Status, Is.EqualTo(TlsFailure), result.ToString());
        foreach (var word in words)
            Assert.That(result.Error, Does.Contain(word));
    }
}
