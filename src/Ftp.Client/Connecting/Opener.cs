using System.Net.Sockets;
using Ftp.Control;
using Ftp.Platform.Sockets;
using Ftp.Quirks;

namespace Ftp.Connecting;

/// <summary>Takes a connection from nothing to the point where a user name may be sent.</summary>
internal static class Opener
{
    public const int UsualPort = 21, ImplicitPort = 990;

    // Silence there has one likely cause, which should not take the whole timeout to be named.
    private static readonly TimeSpan PatienceOnImplicitPort = TimeSpan.FromSeconds(5);

    public static async Task<(Connection Connection, FtpReply Greeting)> OpenAsync(
        string host, int port, FtpOptions options, ServerHabits habits, CancellationToken cancel)
    {
        var connection = new Connection(await DialAsync(host, port, options, habits, cancel), host);
        try
        {
            if (options.Tls.Mode == FtpTlsMode.Implicit)
                await connection.Security.SecureControlAsync(dataByDefault: true, cancel);
            var greeting = await GreetAsync(connection, port, cancel);
            habits.InflatesBadly |= Signatures.IsProFtpd(greeting);
            habits.NeverCapsListings = Signatures.IsVsftpd(greeting);
            var isPreferred = options.Tls.Mode == FtpTlsMode.Preferred;
            var isRequired = options.Tls.Mode == FtpTlsMode.Required || (isPreferred && options.Tls.IsExpected);
            if (isRequired || (isPreferred && options.Probe && habits.Works("AUTH") != false))
            {
                try
                {
                    await connection.Security.NegotiateAsync(cancel);
                }
                catch (FtpConnectionException lost) when (!isRequired && !lost.IsPermanent && !lost.NothingHappened)
                {
                    // It hung up on AUTH. That is a refusal like any other: no handshake had begun.
                    connection.Dispose();
                    habits.Learn("AUTH", false);
                    return await OpenAsync(host, port, options, habits, cancel);
                }
                habits.Learn("AUTH", connection.Security.Info is not null);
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

    private static async Task<ControlChannel> DialAsync(
        string host, int port, FtpOptions options, ServerHabits habits, CancellationToken cancel)
    {
        try
        {
            var usualBuffers = options.Dialing with { SendBuffer = 0, ReceiveBuffer = 0 };
            return new ControlChannel(await Dialer.ConnectAsync(host, port, usualBuffers, cancel), options, habits);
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

    private static async Task<FtpReply> GreetAsync(Connection connection, int port, CancellationToken cancel)
    {
        var (control, options) = (connection.Control, connection.Control.Options);
        var isClear = connection.Security.Info is null;
        var isLong = options.Timeout < TimeSpan.Zero || options.Timeout > PatienceOnImplicitPort;
        if (isClear && port == ImplicitPort && isLong)
            control.Options = options with { Timeout = PatienceOnImplicitPort };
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
