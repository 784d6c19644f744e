using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Ftp.Testing;

/// <summary>The PEM files of a certificate: itself, its key, and both in one.</summary>
public sealed record TestCertificate(string File, string KeyFile, string CombinedFile)
{
    /// <summary>The certificate with its private key.</summary>
    public X509Certificate2 Load() => X509Certificate2.CreateFromPemFile(File, KeyFile);
}

/// <summary>A certificate authority for this test run, and what it has signed. Any user may read the files.</summary>
public static class Certificates
{
    private static readonly string[] Loopback = ["localhost", "127.0.0.1", "::1"];
    private static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;
    private static readonly Scratch Folder = FolderForThisRun();
    private static readonly X509Certificate2 Issuer = MakeAuthority();

    /// <summary>The file to trust.</summary>
    public static string AuthorityFile { get; } = Folder.Write("authority.pem", Issuer.ExportCertificatePem() + "\n");

    /// <summary>For localhost, 127.0.0.1 and ::1.</summary>
    public static TestCertificate Good { get; } = Issue(Loopback);

    public static TestCertificate Expired { get; } = Make(Loopback, Now.AddDays(-1), Issuer);

    public static TestCertificate WrongName { get; } = Issue("elsewhere.invalid");

    /// <summary>Good, except that it is on the revocation list.</summary>
    public static TestCertificate Revoked { get; } = Issue(Loopback);

    public static TestCertificate Client { get; } = Issue("client");

    public static string RevocationListFile { get; } = MakeRevocationList();

    /// <summary>A new certificate from the authority, for these host names and addresses.</summary>
    public static TestCertificate Issue(params string[] names) => Make(names, Now.AddDays(30), Issuer);

    /// <summary>A new certificate for the loopback names, with a new key, that nobody vouches for.</summary>
    public static TestCertificate SelfSigned() => Make(Loopback, Now.AddDays(30), issuer: null);

    private static Scratch FolderForThisRun()
    {
        var folder = new Scratch();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Dispose();
        return folder;
    }

    private static X509Certificate2 MakeAuthority()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Test authority", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        request.CertificateExtensions.Add(
            new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign | X509KeyUsageFlags.CrlSign, critical: true));
        return request.CreateSelfSigned(Now.AddDays(-60), Now.AddDays(60));
    }

    private static TestCertificate Make(string[] names, DateTimeOffset expiry, X509Certificate2? issuer)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={names[0]}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(AlternativeNames(names));
        var serial = Guid.NewGuid();
        using var certificate = issuer is null
            ? request.CreateSelfSigned(Now.AddDays(-30), expiry)
            : request.Create(issuer, Now.AddDays(-30), expiry, [1, .. serial.ToByteArray()]);
        var (publicText, keyText) = (certificate.ExportCertificatePem() + "\n", key.ExportPkcs8PrivateKeyPem() + "\n");
        return new TestCertificate(
            Folder.Write($"{serial}.crt", publicText),
            Folder.Write($"{serial}.key", keyText),
            Folder.Write($"{serial}.pem", keyText + publicText));
    }

    private static X509Extension AlternativeNames(string[] names)
    {
        var builder = new SubjectAlternativeNameBuilder();
        foreach (var name in names)
        {
            if (IPAddress.TryParse(name, out var address))
                builder.AddIpAddress(address);
            else
                builder.AddDnsName(name);
        }
        return builder.Build();
    }

    private static string MakeRevocationList()
    {
        using var revoked = Revoked.Load();
        var builder = new CertificateRevocationListBuilder();
        builder.AddEntry(revoked, Now.AddDays(-1));
        var list = builder.Build(Issuer, 1, Now.AddDays(30), HashAlgorithmName.SHA256, thisUpdate: Now.AddDays(-1));
        return Folder.Write("revoked.crl", PemEncoding.WriteString("X509 CRL", list) + "\n");
    }
}
