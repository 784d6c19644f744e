using System.Net.Sockets;
using Ftp.Control;

namespace Ftp.Connecting;

/// <summary>Takes a connection from nothing to the point where a user name may be sent.</summary>
internal static class Opener
{
    private const int ImplicitPort = 990;

    public static async Task<(Connection Connection, FtpReply Greeting)> OpenAsync(
        string host, int port, FtpOptions options, ServerHabits habits, CancellationToken cancel)
    {
        var connection = new Connection(await DialAsync(host, port, options, habits, cancel), host);
        try
        {
            if (options.Tls.Mode == FtpTlsMode.Implicit)
                await connection.Security.SecureControlAsync(dataByDefault: true, cancel);
            var greeting = await GreetAsync(connection.Control, port, cancel);
            var isRequired = options.Tls is { Mode: FtpTlsMode.Required } or { Mode: FtpTlsMode.Preferred, IsExpected: true };
            if (isRequired || (options.Tls.Mode == FtpTlsMode.Preferred && options.Probe && habits.Works("AUTH") != false))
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
                throw new FtpTlsException($"{host} does not offer TLS") { IsNotOffered = true };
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
            var socket = await Dialer.ConnectAsync(host, port, options with { SendBuffer = 0, ReceiveBuffer = 0 }, cancel);
            return new ControlChannel(socket, options, habits);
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

    private static async Task<FtpReply> GreetAsync(ControlChannel control, int port, CancellationToken cancel)
    {
        try
        {
            var greeting = await control.FinalAsync(control.Expect(Request.Of("greeting")), cancel);
            return greeting.Kind == FtpReplyKind.Completed
                ? greeting
                : throw new FtpConnectionException(greeting.Text) { Reply = greeting, IsPermanent = greeting.Code >= 500 };
        }
        catch (FtpConnectionException silence) when (silence.IsTimeout && control.Options.Tls.Mode != FtpTlsMode.Implicit)
        {
            var likelihood = port == ImplicitPort ? "port 990 is for" : "the port may be for";
            throw new FtpConnectionException($"{silence.Message}; {likelihood} implicit TLS", silence) { IsTimeout = true };
        }
    }
}
