using System.Security.Authentication;
using Ftp.Control;
using Ftp.Platform.Tls;
using Ftp.Quirks;

namespace Ftp.Connecting;

/// <summary>TLS for one control connection and its data connections (RFC 4217).</summary>
internal sealed class Security(ControlChannel control, string host) : IDisposable
{
    // Some servers end TLS after CCC without a closing alert.
    private static readonly TimeSpan ClosingAlertTimeout = TimeSpan.FromSeconds(3);

    private TlsClient? tls;
    private TlsStream? secured;

    // The last level asked for, so that a refusal is not asked for again before every transfer.
    private bool? protectionAsked;

    public FtpTlsInfo? Info { get; private set; }

    public bool ProtectsData { get; private set; }

    /// <summary>Whether CCC has ended TLS on the control connection. Data connections keep theirs.</summary>
    public bool IsControlCleared { get; private set; }

    public bool RefusesProtection { get; private set; }

    /// <summary>Whether falling back to clear text is ruled out.</summary>
    public bool IsRequired => Options.Mode is FtpTlsMode.Required or FtpTlsMode.Implicit;

    private FtpTlsOptions Options => control.Options.Tls;

    /// <summary>Offers AUTH. Once the server has accepted it, a failure ends the connection.</summary>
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
            tls = TlsClient.Create(Options.Settings, host);
        }
        catch (AuthenticationException failure)
        {
            throw new FtpTlsException(failure.Message, failure);
        }
        secured = await ShakeHandsAsync(tls, cancel);
        var facts = secured.Facts;
        control.Options.Logger.Secured("control", facts.Protocol, facts.Cipher, facts.Resumed);
        var certificate = FtpCertificate.Of(facts) ?? throw new FtpTlsException("the server showed no certificate");
        if (!Accepts(certificate))
        {
            throw new FtpTlsException($"the certificate of {host} {certificate.Problem ?? "was not accepted"}")
            {
                Certificate = certificate,
            };
        }
        (Info, ProtectsData) = (new FtpTlsInfo(facts.Protocol, facts.Cipher, certificate), dataByDefault);
    }

    /// <summary>
    /// Under TLS 1.3 a server that turns a client away does so after the handshake, in place of its first reply.
    /// Returns the failure for that, or null if the connection was lost in another way.
    /// </summary>
    public FtpTlsException? LateRefusal(FtpConnectionException lost) =>
        tls is { WasAskedForCertificate: true } && secured is { HasReceived: false } && !lost.IsTimeout
            ? new("the server asked for a client certificate, and then hung up", lost)
            {
                Cause = FtpTlsCause.ClientCertificate,
            }
            : null;

    /// <summary>The failure, if the refusal of a transfer shows that the system's TLS resumed no session.</summary>
    public FtpTlsException? CannotResume(FtpReply refusal) =>
        TlsClient.IsOfTheSystem && ProtectsData && Refusals.DemandsSessionReuse(refusal)
            ? new($"the server demands TLS session reuse ({refusal}), and this system's TLS did not resume the "
                + $"session. To cure that, {OpenSslLibrary.HowToInstall}", new FtpRefusedException(refusal))
            {
                Cause = FtpTlsCause.SessionReuse,
            }
            : null;

    /// <summary>Brings the data protection into line with the options.</summary>
    public async Task ApplyProtectionAsync(CancellationToken cancel)
    {
        var isUnmet = Options.ProtectData && !ProtectsData && IsRequired;
        if (Info is null || (protectionAsked == Options.ProtectData && !isUnmet))
            return;
        var reply = await ProtectAsync(Options.ProtectData, cancel);
        if (reply.Code == 530)
            throw new FtpRefusedException(reply);
        if (RefusesProtection && IsRequired)
            throw new FtpTlsException($"the server will not encrypt data connections: {reply}");
    }

    public async Task<FtpReply> ProtectAsync(bool encrypt, CancellationToken cancel)
    {
        Request[] requests = [Request.Of("PBSZ", "0"), Request.Of("PROT", encrypt ? "P" : "C")];
        var reply = (await control.SendAllAsync(protectionAsked is null ? requests : requests[1..], cancel))[^1];
        protectionAsked = reply.Code == 530 ? null : encrypt;
        if (reply.Kind == FtpReplyKind.Completed)
            ProtectsData = encrypt;
        RefusesProtection = encrypt && !ProtectsData;
        return reply;
    }

    /// <summary>Sends CCC, and goes on in clear text if the server agrees (RFC 4217, section 5).</summary>
    public async Task<FtpReply> ClearControlAsync(CancellationToken cancel)
    {
        // The level cannot be changed afterwards.
        await ApplyProtectionAsync(cancel);
        var reply = await control.SendAsync(Request.Of("CCC"), cancel);
        if (reply.Kind != FtpReplyKind.Completed || secured is null || IsControlCleared)
            return reply;
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(ClosingAlertTimeout);
        try
        {
            await secured.ShutdownAsync(limit.Token);
            if (await secured.ReadAsync(new byte[1], limit.Token) > 0 || !secured.EndedCleanly)
                throw new IOException("the server did not end TLS");
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            // The next command shows whether the server is in step.
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException)
        {
            control.Dispose();
            cancel.ThrowIfCancellationRequested();
            throw new FtpConnectionException($"CCC failed: {failure.Message}", failure);
        }
        control.StopEncrypting();
        IsControlCleared = true;
        return reply;
    }

    /// <summary>A new login may have reset the level.</summary>
    public void ForgetProtection() => protectionAsked = null;

    /// <summary>Data must go to the same server: one with the same certificate, or with one that verifies.</summary>
    public async Task<TlsStream> SecureDataAsync(Stream transport, CancellationToken cancel)
    {
        var stream = await tls!.HandshakeAsync(transport, cancel);
        var facts = stream.Facts;
        control.Options.Logger.Secured("data", facts.Protocol, facts.Cipher, facts.Resumed);
        if (Info!.Certificate.Is(facts.Certificate))
            return stream;
        if (FtpCertificate.Of(facts) is { IsVerified: true } other && Accepts(other))
            return stream;
        await stream.DisposeAsync();
        throw new FtpTlsException("the data connection showed another certificate than the control connection");
    }

    public void Dispose()
    {
        secured?.Dispose();
        tls?.Dispose();
    }

    private bool Accepts(FtpCertificate certificate) =>
        Options.AcceptCertificate?.Invoke(certificate) ?? certificate.IsVerified;

    private async Task<TlsStream> ShakeHandsAsync(TlsClient client, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(control.Options.Timeout);
        try
        {
            return await control.EncryptAsync(transport => client.HandshakeAsync(transport, limit.Token));
        }
        catch (OperationCanceledException failure) when (!cancel.IsCancellationRequested)
        {
            throw new FtpTlsException("the TLS handshake failed: the server did not answer", failure)
            {
                Cause = FtpTlsCause.Handshake,
            };
        }
        catch (Exception failure) when (failure is AuthenticationException or IOException)
        {
            throw new FtpTlsException($"the TLS handshake failed: {failure.Message}", failure)
            {
                Cause = failure is ClearTextException ? FtpTlsCause.ClearText
                    : client.WasAskedForCertificate ? FtpTlsCause.ClientCertificate
                    : FtpTlsCause.Handshake,
            };
        }
    }
}
