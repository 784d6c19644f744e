using System.Security.Authentication;
using Ftp.Cli;
using Ftp.Cli.Trust;
using Ftp.Platform.Tls;

namespace Ftp.Shell.Fetching;

/// <summary>TLS for HTTPS, by the -z options. There is no trust on first use: a web certificate must verify.</summary>
internal sealed class WebTrust(TlsPolicy policy, string host)
{
    private TlsStream? askedForCertificate, latest;

    /// <summary>
    /// Whether the last connection ended without TLS's closing alert, which is what a cut looks like.
    /// </summary>
    public bool MayBeCut => latest is { EndedCleanly: false };

    /// <summary>Why the last connection broke, if TLS 1.3's late refusal of a client is the likely cause.</summary>
    public Failure? LateRefusal => askedForCertificate is { HasReceived: false }
        ? new Failure(ExitCode.Tls, $"{host} hung up after the TLS handshake. {policy.ClientCertificateHint}")
        : null;

    public async Task<Stream> SecureAsync(Stream transport, CancellationToken cancel)
    {
        TlsClient? client = null;
        try
        {
            client = TlsClient.Create(policy.ClientSettings, host);
            var stream = latest = await client.HandshakeAsync(transport, cancel);
            askedForCertificate = client.WasAskedForCertificate ? stream : null;
            if (Refusal(stream.Facts) is not { } refusal)
                return stream;
            await stream.DisposeAsync();
            throw new Failure(ExitCode.Tls, refusal);
        }
        catch (Exception failure) when (failure is AuthenticationException or IOException)
        {
            await transport.DisposeAsync();
            var hint = client is { WasAskedForCertificate: true } ? $". {policy.ClientCertificateHint}" : "";
            throw new Failure(ExitCode.Tls, $"the TLS handshake with {host} failed: {failure.Message}{hint}");
        }
        finally
        {
            client?.Dispose();
        }
    }

    private string? Refusal(TlsFacts facts)
    {
        if (facts.Certificate is not { } der)
            return $"{host} showed no certificate";
        var certificate = new FtpCertificate(der, (FtpCertificateFault)facts.Fault, facts.FaultText);
        if (policy.Pins.Count > 0)
            return policy.Pins.Contains(certificate.Fingerprint) ? null : CertificateText.NotPinned(host, certificate);
        return certificate.IsVerified || policy.Verify == false
            ? null
            : $"the certificate of {host} {CertificateText.ProblemAndHint(certificate)}";
    }
}
