using Ftp.Platform.Tls;

namespace Ftp.Transfers.Trust;

/// <summary>Applies the policy and what is remembered to one host, for all connections to it. It never asks.</summary>
internal sealed class CertificateJudge(string host, int port, TlsPolicy policy, KnownCertificates store)
{
    private readonly Lock turn = new();

    // Also kept here, so that later connections are held to the first even when nothing can be written down.
    private KnownCertificate? known = policy.Options.Mode == FtpTlsMode.Off ? null : store.Find(host, port);

    public TlsPolicy Policy => policy;

    /// <summary>The certificate that this judge accepted on first use, if it did.</summary>
    public FtpCertificate? FirstUse { get; private set; }

    public FtpTlsOptions Options => policy.Options with { AcceptCertificate = Accepts, IsExpected = known is not null };

    private string Where => port == 21 ? host : $"{host} {port}";

    /// <summary>The same failure, with its cure.</summary>
    public FtpTlsException Explain(FtpTlsException failure) =>
        new(failure.Certificate is { } certificate ? Refusal(certificate) : failure.Message + Cure(failure), failure)
        {
            Certificate = failure.Certificate,
        };

    private bool Accepts(FtpCertificate certificate)
    {
        var fingerprint = certificate.Fingerprint;
        lock (turn)
        {
            if (policy.Pins.Count > 0)
                return policy.Pins.Contains(fingerprint);
            var entry = new KnownCertificate(host, port, fingerprint, certificate.IsVerified ? Standing.Verified : Standing.Seen);
            if (known?.Fingerprint == fingerprint)
                return certificate.IsVerified || !policy.IsStrict || known.Standing == Standing.Trusted;
            if (!certificate.IsVerified && (policy.IsStrict || known is not null))
                return false;
            known = Remember(entry);
            FirstUse = certificate.IsVerified ? null : certificate;
            return known.Fingerprint == fingerprint;
        }
    }

    // Another client may have met the host since we looked; what it wrote down then stands.
    private KnownCertificate Remember(KnownCertificate entry)
    {
        try
        {
            store.Update(host, port, old => entry = entry.Standing == Standing.Verified ? entry : old ?? entry);
        }
        catch (Failure failure) when (failure.Code == ExitCode.Local)
        {
            // With no place to remember it in, the connection goes ahead.
        }
        return entry;
    }

    private string Refusal(FtpCertificate certificate)
    {
        var fingerprint = certificate.Fingerprint;
        if (policy.Pins.Count > 0)
            return $"the certificate of {host} is not the pinned one: its fingerprint is {fingerprint}. If it was replaced, correct -z pin=";
        if (known is not null && known.Fingerprint != fingerprint && !policy.IsStrict)
        {
            return $"the certificate of {host} has changed, and the new one ({fingerprint}) {certificate.Problem}. Someone may be "
                + $"intercepting the connection. If its owner confirms the change, run: tls trust {Where}";
        }
        var cure = certificate.Fault switch
        {
            CertificateFault.UnknownIssuer => "Name its authority with -z CAfile=FILE",
            CertificateFault.Expired => "Have it renewed, or check this machine's clock",
            CertificateFault.NotYetValid => "Check this machine's clock",
            CertificateFault.WrongName => $"Connect by a name that it is for ({string.Join(", ", CertificateText.Names(certificate))})",
            _ => "Have it replaced",
        };
        var change = known is not null && known.Fingerprint != fingerprint ? "has changed and " : "";
        return $"the certificate of {host} {change}{certificate.Problem}. {cure}, or accept this one with -z pin={fingerprint} or: tls trust {Where}";
    }

    private string Cure(FtpTlsException failure)
    {
        if (failure.IsNotOffered)
        {
            return policy.Options.Mode == FtpTlsMode.Preferred
                ? $", but it did before. Someone may be intercepting the connection. If its owner turned TLS off, run: tls forget {Where}"
                : ", which the options require. Without -z secure, the password would go in the clear";
        }
        if (!failure.Message.StartsWith("the TLS handshake", StringComparison.Ordinal))
            return "";
        if (failure.Message.Contains("certificate", StringComparison.Ordinal))
            return ". The server wants a client certificate that it trusts: -z cert=FILE -z key=FILE";
        return policy.Options.Mode == FtpTlsMode.Implicit
            ? ". If this port is not for implicit TLS, use -z secure in place of -z implicit"
            : ". The server needs TLS 1.2 or newer, and may want a client certificate (-z cert=FILE); -z nossl would send the password in the clear";
    }
}
