using System.Security.Cryptography;
using Ftp.Cli.Sites;

namespace Ftp.Cli.Trust;

/// <summary>Applies the policy and what is remembered to one host, for all connections to it. It never asks.</summary>
internal sealed class CertificateValidator(string host, int port, TlsPolicy policy, KnownCertificates store)
{
    private readonly Lock turn = new();

    // Also kept here, so that later connections are held to the first even when nothing can be written down.
    private KnownCertificate? known = policy.Options.Mode == FtpTlsMode.Off ? null : store.Find(host, port);

    public TlsPolicy Policy => policy;

    /// <summary>The certificate that this validator accepted on first use, if it did.</summary>
    public FtpCertificate? FirstUse { get; private set; }

    /// <summary>Why the certificate could not be written down, if it could not.</summary>
    public string? WhyForgotten { get; private set; }

    /// <summary>What a person should hear of a first use; nothing if there was none.</summary>
    public string[] FirstUseNotice => FirstUse is null ? [] :
    [
        $"The certificate of {host} {FirstUse.Problem}. " + (WhyForgotten is null
            ? "It is remembered now, and a change will be refused."
            : $"It cannot be remembered: {WhyForgotten}."),
        $"SHA-256: {FirstUse.Fingerprint}",
    ];

    public FtpTlsOptions Options => policy.Options with { AcceptCertificate = Accepts, IsExpected = known is not null };

    private string Where => port == Site.UsualPort ? host : $"{host} {port}";

    /// <summary>The failure's message, with what can be done about it.</summary>
    public string Explain(FtpTlsException failure) =>
        failure.Certificate is { } refused ? Refusal(refused) : failure.Message + Hint(failure);

    private bool Accepts(FtpCertificate certificate)
    {
        var fingerprint = certificate.Fingerprint;
        if (policy.Pins.Count > 0)
            return policy.Pins.Contains(fingerprint);
        lock (turn)
        {
            var level = certificate.IsVerified ? TrustLevel.Verified : TrustLevel.Seen;
            var shown = new KnownCertificate(host, port, fingerprint, level)
            {
                Names = CertificateText.IssuedNames(certificate),
            };
            if (known?.Fingerprint == fingerprint)
            {
                // An entry of version 1, or of tls trust, gets its names when the certificate is next seen.
                if (shown.Names is not null && known.Names is null)
                    known = Remember(known with { Names = shown.Names });
                return certificate.IsVerified || !policy.IsStrict || known.TrustLevel == TrustLevel.Trusted;
            }
            if (!certificate.IsVerified && (policy.IsStrict || !MayReplace(shown, known)))
                return false;
            var isFirst = known is null;
            known = Remember(shown);
            FirstUse = isFirst && known == shown && level == TrustLevel.Seen ? certificate : null;
            return known.Fingerprint == fingerprint;
        }
    }

    // A shared host's certificate names the hoster's machine. Only the hoster can have it renewed for the same names.
    private static bool MayReplace(KnownCertificate entry, KnownCertificate? old) =>
        old is null || entry.TrustLevel == TrustLevel.Verified
        || (entry.Names is not null && (old.Fingerprint == entry.Fingerprint || old.Names == entry.Names));

    // Another client may have met the host since we looked; what it wrote down then stands.
    private KnownCertificate Remember(KnownCertificate entry)
    {
        try
        {
            store.Update(host, port, old => entry = MayReplace(entry, old) ? entry : old!);
        }
        catch (Failure failure) when (failure.Code == ExitCode.Local)
        {
            // With no place to remember it in, the connection goes ahead.
            WhyForgotten = failure.Message;
        }
        return entry;
    }

    private string Refusal(FtpCertificate certificate)
    {
        var fingerprint = certificate.Fingerprint;
        if (policy.Pins.Count > 0)
            return CertificateText.NotPinned(host, certificate);
        var hasChanged = known is not null && known.Fingerprint != fingerprint;
        if (hasChanged && !policy.IsStrict)
        {
            return $"the certificate of {host} has changed, and the new one ({fingerprint}) {certificate.Problem}. "
                + "Someone may be intercepting the connection. "
                + $"If its owner confirms the change, run: tls trust {Where}";
        }
        var change = hasChanged ? "has changed and " : "";
        return $"the certificate of {host} {change}{CertificateText.ProblemAndHint(certificate)} or: tls trust {Where}";
    }

    private string Hint(FtpTlsException failure) => failure.Cause switch
    {
        FtpTlsCause.NotOffered when policy.Options.Mode == FtpTlsMode.Preferred =>
            ", but it did before. Someone may be intercepting the connection. "
            + $"If its owner turned TLS off, run: tls forget {Where}",
        FtpTlsCause.NotOffered => ", which was asked for. Without ftps:// and -z, the password would go in the clear",
        FtpTlsCause.Demanded => "; connect with -z secure, and without -z nossl or -c",
        FtpTlsCause.ClearText when policy.Options.Mode == FtpTlsMode.Implicit =>
            ". This port is not for implicit TLS: use -z secure in place of -z implicit",
        FtpTlsCause.ClearText => ". Someone may be intercepting the connection",
        FtpTlsCause.ClientCertificate when policy.Options is { Mode: FtpTlsMode.Preferred, CertificateFile: null } =>
            $". {policy.ClientCertificateHint}; -z nossl would send the password in the clear",
        FtpTlsCause.ClientCertificate => $". {policy.ClientCertificateHint}",
        FtpTlsCause.Handshake when policy.Options.Ciphers is not null => ". The server may lack what -z cipher= names",
        FtpTlsCause.Handshake => ". The server needs TLS 1.2 or newer; -z nossl would send the password in the clear",
        FtpTlsCause.DataConnection =>
            "; TLS may be the cause, as a firewall cannot read PASV or PORT under it. "
            + "Try ccc after the login, or -z nossl, which sends the password in the clear",
        FtpTlsCause.BetweenServers => ". Use get and put, or prot clear for an unprotected copy",
        _ when failure.InnerException?.InnerException is CryptographicException =>
            $". The password is taken from {TlsPolicy.PasswordVariable}",
        _ => "",
    };
}
