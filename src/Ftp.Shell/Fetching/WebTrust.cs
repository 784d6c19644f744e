using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Ftp.Transfers;
using Ftp.Transfers.Trust;

namespace Ftp.Shell.Fetching;

/// <summary>The -z options as HTTPS takes them. There is no trust on first use: a web certificate must verify.</summary>
internal sealed class WebTrust(TlsPolicy policy, string host)
{
    /// <summary>Why the last certificate was refused, with the cure.</summary>
    public string? Refusal { get; private set; }

    public SslClientAuthenticationOptions Options()
    {
        var tls = policy.Options;
        var options = new SslClientAuthenticationOptions { RemoteCertificateValidationCallback = Accepts };
        try
        {
            if ((tls.CaFile ?? tls.CaPath) is not null)
            {
                var chain = options.CertificateChainPolicy = new X509ChainPolicy
                {
                    TrustMode = X509ChainTrustMode.CustomRootTrust,
                    RevocationMode = X509RevocationMode.NoCheck,
                };
                foreach (var file in (tls.CaPath is null ? [] : Directory.GetFiles(tls.CaPath)).Append(tls.CaFile).OfType<string>())
                    chain.CustomTrustStore.ImportFromPemFile(file);
            }
            if (tls.CertificateFile is { } own)
                options.ClientCertificates = [X509Certificate2.CreateFromPemFile(own, tls.KeyFile)];
        }
        catch (Exception failure) when (failure is CryptographicException || Failure.IsOfFiles(failure))
        {
            throw new Failure(ExitCode.Tls, $"cannot read the certificates that -z names: {failure.Message}");
        }
        return options;
    }

    private bool Accepts(object sender, X509Certificate? certificate, X509Chain? chain, SslPolicyErrors errors)
    {
        var fingerprint = certificate?.GetCertHashString(HashAlgorithmName.SHA256).ToLowerInvariant() ?? "";
        if (policy.Pins.Count > 0 ? policy.Pins.Contains(fingerprint) : errors == SslPolicyErrors.None || policy.Verify == false)
            return true;
        var problem = policy.Pins.Count > 0 ? "is not the pinned one"
            : chain?.ChainStatus.Any(status => status.Status == X509ChainStatusFlags.NotTimeValid) == true ? "has expired, or is not valid yet"
            : errors.HasFlag(SslPolicyErrors.RemoteCertificateChainErrors) ? "has an unknown issuer, which -z CAfile=FILE can name"
            : "has the wrong name";
        Refusal = $"the certificate of {host} {problem}. To accept this one: -z pin={fingerprint}";
        return false;
    }
}
