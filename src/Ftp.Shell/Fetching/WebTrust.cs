using System.Security.Authentication;
using Ftp.Platform.Tls;
using Ftp.Transfers;
using Ftp.Transfers.Trust;

namespace Ftp.Shell.Fetching;

/// <summary>TLS for HTTPS, by the -z options. There is no trust on first use: a web certificate must verify.</summary>
internal sealed class WebTrust(TlsPolicy policy, string host)
{
    private TlsStream? askedForCertificate;

    /// <summary>Why the last connection broke, if TLS 1.3's late refusal of a client is the likely cause.</summary>
    public Failure? LateRefusal => askedForCertificate is { HasReceived: false }
        ? new Failure(ExitCode.Tls, $"{host} hung up after the TLS handshake. {policy.ClientCertificateCure}")
        : null;

    public async Task<Stream> SecureAsync(Stream transport, CancellationToken cancel)
    {
        TlsClient? client = null;
        try
        {
            client = TlsClient.Create(policy.Options.Settings, host);
            var stream = await client.HandshakeAsync(transport, cancel);
            askedForCertificate = client.WasAskedForCertificate ? stream : null;
            if (Refusal(stream.Facts) is not { } refusal)
                return stream;
            await stream.DisposeAsync();
            throw new Failure(ExitCode.Tls, refusal);
        }
        catch (Exception failure) when (failure is AuthenticationException or IOException)
        {
            await transport.DisposeAsync();
            var cure = client is { WasAskedForCertificate: true } ? $". {policy.ClientCertificateCure}" : "";
            throw new Failure(ExitCode.Tls, $"the TLS handshake with {host} failed: {failure.Message}{cure}");
        }
        finally
        {
            client?.Dispose();
        }
    }

    private string? Refusal(TlsFacts facts)
    {
        if (FtpCertificate.Of(facts) is not { } certificate)
            return $"{host} showed no certificate";
        if (policy.Pins.Count > 0)
            return policy.Pins.Contains(certificate.Fingerprint) ? null : CertificateText.NotPinned(host, certificate);
        return certificate.IsVerified || policy.Verify == false
            ? null
            : $"the certificate of {host} {CertificateText.ProblemAndCure(certificate)}";
    }
}
