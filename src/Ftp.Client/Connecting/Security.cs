using System.Security.Authentication;
using Ftp.Control;
using Ftp.Platform.Tls;

namespace Ftp.Connecting;

/// <summary>TLS for one control connection and its data connections (RFC 4217).</summary>
internal sealed class Security(ControlChannel control, string host) : IDisposable
{
    private TlsClient? tls;

    // The last level asked for, so that a refusal is not asked for again before every transfer.
    private bool? protectionAsked;

    public FtpTlsInfo? Info { get; private set; }

    public bool ProtectsData { get; private set; }

    public bool RefusesProtection => protectionAsked == true && !ProtectsData;

    /// <summary>Whether falling back to clear text is ruled out.</summary>
    public bool IsRequired => Options.Mode is FtpTlsMode.Required or FtpTlsMode.Implicit;

    private FtpTlsOptions Options => control.Options.Tls;

    /// <summary>Offers AUTH. Once the server has accepted it, there is no way back to clear text.</summary>
    public async Task NegotiateAsync(CancellationToken cancel)
    {
        foreach (var mechanism in (string[])["TLS", "SSL"])
        {
            var reply = await control.SendAsync(Request.Of("AUTH", mechanism), cancel);
            control.Options.Logger.Negotiated(mechanism, reply.Code);
            if (reply.Code is 234 or 334)
            {
                await SecureControlAsync(dataByDefault: mechanism == "SSL", cancel);
                return;
            }
            // "Log in first" is about AUTH, not about the mechanism.
            if (reply.Code == 530)
                break;
        }
    }

    /// <summary>The forms older than RFC 4217 encrypt data without being told to.</summary>
    public async Task SecureControlAsync(bool dataByDefault, CancellationToken cancel)
    {
        try
        {
            tls = TlsClient.Create(
                new(Options.CaFile, Options.CaPath, Options.CertificateFile, Options.KeyFile, Options.Ciphers), host);
        }
        catch (AuthenticationException failure)
        {
            throw new FtpTlsException(failure.Message, failure);
        }
        TlsStream stream;
        try
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            limit.CancelAfter(control.Options.Timeout);
            stream = await control.EncryptAsync(transport => tls.HandshakeAsync(transport, limit.Token));
        }
        catch (Exception failure) when (failure is AuthenticationException or IOException
            || (failure is OperationCanceledException && !cancel.IsCancellationRequested))
        {
            var reason = failure is OperationCanceledException ? "the server did not answer" : failure.Message;
            throw new FtpTlsException($"the TLS handshake failed: {reason}", failure);
        }
        var facts = stream.Facts;
        control.Options.Logger.Secured("control", facts.Protocol, facts.Cipher, facts.Resumed);
        var certificate = new FtpCertificate(
            facts.Certificate ?? throw new FtpTlsException("the server showed no certificate"), facts.Fault, facts.FaultText);
        if (!(Options.AcceptCertificate?.Invoke(certificate) ?? certificate.IsVerified))
        {
            throw new FtpTlsException($"the certificate of {host} {certificate.Problem ?? "was not accepted"}")
            {
                Certificate = certificate,
            };
        }
        (Info, ProtectsData) = (new FtpTlsInfo(facts.Protocol, facts.Cipher, certificate), dataByDefault);
    }

    /// <summary>Brings the data protection into line with the options.</summary>
    public async Task ApplyProtectionAsync(CancellationToken cancel)
    {
        if (Info is null || protectionAsked == Options.ProtectData)
            return;
        var reply = await ProtectAsync(Options.ProtectData, cancel);
        if (reply.Code == 530 || (Options.ProtectData && !ProtectsData && IsRequired))
        {
            protectionAsked = null;
            throw reply.Code == 530
                ? new FtpRefusedException(reply)
                : new FtpTlsException($"the server will not encrypt data connections: {reply}");
        }
    }

    public async Task<FtpReply> ProtectAsync(bool encrypt, CancellationToken cancel)
    {
        Request[] requests = [Request.Of("PBSZ", "0"), Request.Of("PROT", encrypt ? "P" : "C")];
        var reply = (await control.SendAllAsync(protectionAsked is null ? requests : requests[1..], cancel))[^1];
        protectionAsked = encrypt;
        if (reply.Kind == FtpReplyKind.Completed)
            ProtectsData = encrypt;
        return reply;
    }

    /// <summary>A new login may have reset the level.</summary>
    public void ForgetProtection() => protectionAsked = null;

    /// <summary>The data connection must lead to the same server: the same certificate, or one that verifies too.</summary>
    public async Task<TlsStream> SecureDataAsync(Stream transport, CancellationToken cancel)
    {
        var stream = await tls!.HandshakeAsync(transport, cancel);
        var facts = stream.Facts;
        control.Options.Logger.Secured("data", facts.Protocol, facts.Cipher, facts.Resumed);
        if (Info!.Certificate.Is(facts.Certificate) || (facts.Certificate is { } der
            && Options.AcceptCertificate is null && new FtpCertificate(der, facts.Fault, facts.FaultText).IsVerified))
        {
            return stream;
        }
        await stream.DisposeAsync();
        throw new FtpTlsException("the data connection showed another certificate than the control connection");
    }

    public void Dispose() => tls?.Dispose();
}
