using System.Net.Sockets;
using Ftp.Control;
using Ftp.Platform.Sockets;
using Ftp.Platform.Tls;
using Ftp.Quirks;

namespace Ftp.Connecting;

/// <summary>Takes a connection from nothing to the point where a user name may be sent.</summary>
internal static class Opener
{
    public const int UsualPort = 21, ImplicitPort = 990;

    // Silence there has one likely cause, which should not take the whole timeout to be named.
    private static readonly TimeSpan ImplicitPortTimeout = TimeSpan.FromSeconds(5);

    public static async Task<(Connection Connection, FtpReply Greeting)> OpenAsync(
        string host, int port, FtpOptions options, ServerCapabilities capabilities, CancellationToken cancel)
    {
        // Loading libssl takes about as long as connecting to a server nearby.
        if (options.Tls.Mode != FtpTlsMode.Off)
            _ = Task.Run(() => SystemCrypto.IsAvailable, cancel);
        var connection = new Connection(await DialAsync(host, port, options, capabilities, cancel), host);
        try
        {
            if (options.Tls.Mode == FtpTlsMode.Implicit)
                await connection.Security.SecureControlAsync(dataByDefault: true, cancel);
            var greeting = await GreetAsync(connection, host, port, cancel);
            capabilities.InflatesBadly |= Signatures.IsProFtpd(greeting);
            capabilities.NeverCapsListings = Signatures.IsVsftpd(greeting);
            var isPreferred = options.Tls.Mode == FtpTlsMode.Preferred;
            var isRequired = options.Tls.Mode == FtpTlsMode.Required || (isPreferred && options.Tls.IsExpected);
            if (isPreferred && !SystemCrypto.IsAvailable)
                capabilities.TlsFailure = SystemCrypto.Missing;
            var mayWork = capabilities.Works("AUTH") != false && capabilities.TlsFailure is null;
            if (isRequired || (isPreferred && options.Probe && mayWork))
            {
                try
                {
                    await connection.Security.NegotiateAsync(cancel);
                }
                catch (FtpException failure) when (!isRequired && AllowsClearText(failure, options.Tls))
                {
                    // Nobody knows what state this connection is in, so clear text gets a new one.
                    connection.Dispose();
                    capabilities.Learn("AUTH", false);
                    capabilities.TlsFailure = (failure as FtpTlsException)?.Message;
                    options.Logger.GaveUpTls(failure.Message);
                    return await OpenAsync(host, port, options, capabilities, cancel);
                }
                capabilities.Learn("AUTH", connection.Security.Info is not null);
            }
            if (isRequired && connection.Security.Info is null)
                throw new FtpTlsException($"{host} does not offer TLS") { Cause = FtpTlsCause.NotOffered };
            return (connection, greeting);
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    // Whoever can break a handshake can also refuse AUTH, so going on without TLS gives nothing more away. But a user
    // who names a certificate or ciphers wants to hear that they did not work.
    private static bool AllowsClearText(FtpException failure, FtpTlsOptions tls) => failure switch
    {
        FtpConnectionException { IsPermanent: false, NothingHappened: false } => true,
        FtpTlsException { Cause: FtpTlsCause.Handshake or FtpTlsCause.ClearText } =>
            tls is { CertificateFile: null, Ciphers: null },
        _ => false,
    };

    private static async Task<ControlChannel> DialAsync(
        string host, int port, FtpOptions options, ServerCapabilities capabilities, CancellationToken cancel)
    {
        try
        {
            var usualBuffers = options.Dialing with { SendBuffer = 0, ReceiveBuffer = 0 };
            return new ControlChannel(
                await Dialer.ConnectAsync(host, port, usualBuffers, cancel), options, capabilities);
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            throw new FtpConnectionException($"cannot connect to {host} port {port}: {failure.Message}", failure)
            {
                IsTimeout = failure.InnerException is TimeoutException,
                NothingHappened = true,
            };
        }
    }

    private static async Task<FtpReply> GreetAsync(
        Connection connection, string host, int port, CancellationToken cancel)
    {
        var (control, options) = (connection.Control, connection.Control.Options);
        var isClear = connection.Security.Info is null;
        var isLong = options.Timeout < TimeSpan.Zero || options.Timeout > ImplicitPortTimeout;
        if (isClear && port == ImplicitPort && isLong)
            control.Options = options with { Timeout = ImplicitPortTimeout };
        FtpReply greeting;
        try
        {
            greeting = await control.FinalAsync(control.Expect(Request.Of("greeting")), cancel);
        }
        catch (FtpConnectionException silence) when (silence.IsTimeout && isClear)
        {
            var likelihood = port == ImplicitPort ? "port 990 is" : "the port may be";
            throw new FtpConnectionException($"{silence.Message}; {likelihood} for implicit TLS", silence)
            {
                IsTimeout = true,
                MayNeedImplicitTls = true,
            };
        }
        catch (FtpConnectionException lost) when (lost.InnerException is SshBannerException)
        {
            var url = $"sftp://{(host.Contains(':') ? $"[{host}]" : host)}:{port}";
            throw new FtpConnectionException($"{host} port {port} speaks SSH, not FTP; for SFTP, use {url}", lost)
            {
                IsPermanent = true,
            };
        }
        catch (FtpConnectionException lost) when (connection.Security.LateRefusal(lost) is { } refusal)
        {
            throw refusal;
        }
        control.Options = options;
        return greeting.Kind == FtpReplyKind.Completed
            ? greeting
            : throw new FtpConnectionException(greeting.Text) { Reply = greeting, IsPermanent = greeting.Code >= 500 };
    }
}
