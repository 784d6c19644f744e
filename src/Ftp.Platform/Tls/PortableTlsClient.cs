using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Ftp.Platform.Tls;

/// <summary>
/// TLS through SslStream, where OpenSSL 3 is missing. At best, the system keeps one session to resume for each host
/// name.
/// </summary>
internal sealed class PortableTlsClient : TlsClient
{
    private readonly string host;
    private readonly X509Certificate2? identity;
    private readonly X509ChainPolicy? authorities;

    public PortableTlsClient(TlsClientSettings settings, string host)
    {
        this.host = host;
        if (settings.Ciphers is not null)
            throw new AuthenticationException("a cipher list needs OpenSSL 3, which this system lacks");
        try
        {
            if (settings.CertificateFile is { } archive && Pkcs12File.IsOne(archive))
                identity = Pkcs12File.Load(archive, settings.Password?.Invoke()).Own;
            else if (settings.CertificateFile is { } certificate)
                identity = LoadPem(certificate, settings.KeyFile);
            if ((settings.CaFile ?? settings.CaPath) is not null)
                authorities = Trusting(settings.CaFile, settings.CaPath);
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new AuthenticationException($"cannot read a certificate or its key: {failure.Message}", failure);
        }
    }

    public override void Dispose() => identity?.Dispose();

    protected override async Task<TlsStream> ShakeHandsAsync(TlsTransport transport, CancellationToken cancel)
    {
        var fault = CertificateFault.Other;
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = host,
            CertificateChainPolicy = authorities?.Clone(),
            // A callback to choose it would tell when the server asks, but .NET then resumes no session.
            ClientCertificates = identity is null ? null : [identity],
#pragma warning disable CA5359 // The fault is handed to the caller, who judges it before anything is sent.
            RemoteCertificateValidationCallback = (_, _, chain, errors) =>
            {
                fault = FaultOf(errors, chain);
                return true;
            },
#pragma warning restore CA5359
        };
        var alerts = new AlertWatch(transport);
        var ssl = new SslStream(alerts);
        try
        {
            await ssl.AuthenticateAsClientAsync(options, cancel);
            if (ssl.SslProtocol < SslProtocols.Tls12)
                throw new AuthenticationException("unsupported protocol");
        }
        catch
        {
            await ssl.DisposeAsync();
            throw;
        }
        alerts.IsOn = true;
        WasAskedForCertificate |= ssl.IsMutuallyAuthenticated;
        var protocol = ssl.SslProtocol == SslProtocols.Tls13 ? "TLSv1.3" : "TLSv1.2";
        return new Connection(ssl, transport, new TlsFacts(protocol, ssl.NegotiatedCipherSuite.ToString(), false,
            ssl.RemoteCertificate?.GetRawCertData(), fault, "the system does not trust it"));
    }

    // Windows cannot sign with a key that exists only in memory, as one read from PEM does.
    private static X509Certificate2 LoadPem(string certificate, string? key)
    {
        using var read = X509Certificate2.CreateFromPemFile(certificate, key);
        return X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), null);
    }

    private static X509ChainPolicy Trusting(string? file, string? folder)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        if (file is not null)
            policy.CustomTrustStore.ImportFromPemFile(file);
        foreach (var member in folder is null ? [] : Directory.GetFiles(folder))
            policy.CustomTrustStore.ImportFromPemFile(member);
        return policy;
    }

    private static CertificateFault FaultOf(SslPolicyErrors errors, X509Chain? chain)
    {
        var flags = chain?.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (all, one) => all | one.Status) ?? 0;
        if ((flags & (X509ChainStatusFlags.UntrustedRoot | X509ChainStatusFlags.PartialChain)) != 0)
            return CertificateFault.UnknownIssuer;
        if (flags.HasFlag(X509ChainStatusFlags.NotTimeValid))
        {
            var isEarly = chain!.ChainElements.Any(link => link.Certificate.NotBefore > DateTime.Now);
            return isEarly ? CertificateFault.NotYetValid : CertificateFault.Expired;
        }
        return errors switch
        {
            SslPolicyErrors.None => CertificateFault.None,
            SslPolicyErrors.RemoteCertificateNameMismatch => CertificateFault.WrongName,
            _ => CertificateFault.Other,
        };
    }

    private sealed class Connection(SslStream ssl, TlsTransport transport, TlsFacts facts) : TlsStream
    {
        public override TlsFacts Facts => facts;

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default)
        {
            var count = await ssl.ReadAsync(buffer, cancel);
            HasReceived |= count > 0;
            // SslStream stops at a closing alert, so only a cut makes it meet the end of the transport.
            EndedCleanly = count == 0 && !buffer.IsEmpty && !transport.HasEnded;
            return count;
        }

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
