using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Ftp.Platform.Tls;

/// <summary>TLS through SslStream, where OpenSSL 3 is missing. It resumes sessions only as the system sees fit.</summary>
internal sealed class PortableTlsClient : TlsClient
{
    private readonly string host;
    private readonly X509Certificate2Collection? identity;
    private readonly X509ChainPolicy? authorities;

    public PortableTlsClient(TlsClientSettings settings, string host)
    {
        this.host = host;
        if (settings.Ciphers is not null)
            throw new AuthenticationException("a cipher list needs OpenSSL 3, which this system lacks");
        try
        {
            if (settings.CertificateFile is { } certificate)
                identity = [X509Certificate2.CreateFromPemFile(certificate, settings.KeyFile)];
            if (settings.CaFile is null && settings.CaPath is null)
                return;
            authorities = new() { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
            foreach (var file in settings.CaPath is null ? [] : Directory.GetFiles(settings.CaPath))
                authorities.CustomTrustStore.ImportFromPemFile(file);
            if (settings.CaFile is not null)
                authorities.CustomTrustStore.ImportFromPemFile(settings.CaFile);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw new AuthenticationException($"cannot read a certificate: {failure.Message}", failure);
        }
    }

    public override async Task<TlsStream> HandshakeAsync(Stream transport, CancellationToken cancel)
    {
        var fault = CertificateFault.None;
        var ssl = new SslStream(transport);
        await ssl.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
        {
            TargetHost = host,
            ClientCertificates = identity,
            CertificateChainPolicy = authorities?.Clone(),
#pragma warning disable CA5359 // The fault is handed to the caller, who judges it before anything is sent.
            RemoteCertificateValidationCallback = (_, _, chain, errors) =>
            {
                fault = FaultOf(errors, chain);
                return true;
            },
#pragma warning restore CA5359
        }, cancel);
        var protocol = ssl.SslProtocol == SslProtocols.Tls13 ? "TLSv1.3" : "TLSv1.2";
        return new Connection(ssl, new TlsFacts(protocol, ssl.NegotiatedCipherSuite.ToString(), false,
            ssl.RemoteCertificate?.GetRawCertData(), fault, "the system does not trust it"));
    }

    public override void Dispose() => identity?[0].Dispose();

    private static CertificateFault FaultOf(SslPolicyErrors errors, X509Chain? chain)
    {
        var flags = chain?.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (all, one) => all | one.Status) ?? 0;
        if ((flags & (X509ChainStatusFlags.UntrustedRoot | X509ChainStatusFlags.PartialChain)) != 0)
            return CertificateFault.UnknownIssuer;
        if (flags.HasFlag(X509ChainStatusFlags.NotTimeValid))
            return CertificateFault.Expired;
        return errors switch
        {
            SslPolicyErrors.None => CertificateFault.None,
            SslPolicyErrors.RemoteCertificateNameMismatch => CertificateFault.WrongName,
            _ => CertificateFault.Other,
        };
    }

    private sealed class Connection(SslStream ssl, TlsFacts facts) : TlsStream
    {
        public override TlsFacts Facts => facts;

        // SslStream does not tell an announced end from a cut, so the reply and the size have to decide.
        public override bool EndedCleanly => false;

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default) =>
            ssl.ReadAsync(buffer, cancel);

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default) =>
            ssl.WriteAsync(buffer, cancel);

        public override Task ShutdownAsync(CancellationToken cancel) => ssl.ShutdownAsync().WaitAsync(cancel);

        protected override void Dispose(bool disposing)
        {
            ssl.Dispose();
            base.Dispose(disposing);
        }
    }
}
