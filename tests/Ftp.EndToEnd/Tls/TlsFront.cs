using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text;

namespace Ftp.EndToEnd.Tls;

/// <summary>Gives a scripted server explicit TLS on its control connection. It hears only what follows AUTH.</summary>
public sealed class TlsFront : IAsyncDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stop = new();

    public TlsFront(Script script, TestCertificate? certificate = null)
    {
        (Server, Certificate) = (script.Start(), certificate ?? Certificates.Good);
        listener.Start();
        _ = Task.Run(ServeAsync);
    }

    public ScriptedServer Server { get; }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    /// <summary>For the connections to come. With null, they go on in clear text.</summary>
    public TestCertificate? Certificate { get; set; }

    /// <summary>The only one that AUTH accepts.</summary>
    public string Mechanism { get; init; } = "TLS";

    /// <summary>The host name in the last handshake.</summary>
    public string? NameAskedFor { get; private set; }

    /// <summary>A download of this text, under TLS that ends with or without its closing alert, and then 226.</summary>
    public static Handler Send(string text, bool endsCleanly = true, TestCertificate? certificate = null) =>
        async talk =>
        {
            await talk.SayAsync("150 Sending");
            await using (var tls = new SslStream(await talk.OpenDataAsync(), leaveInnerStreamOpen: true))
            {
                using var identity = (certificate ?? Certificates.Good).Load();
                await tls.AuthenticateAsServerAsync(identity);
                await tls.WriteAsync(Encoding.UTF8.GetBytes(text));
                if (endsCleanly)
                    await tls.ShutdownAsync();
            }
            talk.CloseData();
            await talk.SayAsync("226 Transfer complete");
        };

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        listener.Dispose();
        await Server.DisposeAsync();
        stop.Dispose();
    }

    private async Task ServeAsync()
    {
        while (true)
            _ = TalkAsync(await listener.AcceptTcpClientAsync(stop.Token));
    }

    private async Task TalkAsync(TcpClient client)
    {
        using var near = client;
        using var far = new TcpClient(Server.Host, Server.Port);
        Stream outer = near.GetStream(), inner = far.GetStream();
        await outer.WriteAsync(await ReadLineAsync(inner));
        try
        {
            if (Certificate is { } certificate)
                outer = await NegotiateAsync(outer, certificate);
        }
        catch (Exception failure) when (failure is IOException or AuthenticationException)
        {
            return;
        }
        await Task.WhenAny(outer.CopyToAsync(inner, stop.Token), inner.CopyToAsync(outer, stop.Token));
    }

    private async Task<Stream> NegotiateAsync(Stream clear, TestCertificate certificate)
    {
        while (Encoding.ASCII.GetString(await ReadLineAsync(clear)) != $"AUTH {Mechanism}\r\n")
            await clear.WriteAsync("504 Not that\r\n"u8.ToArray());
        await clear.WriteAsync("234 Go on\r\n"u8.ToArray());
        var tls = new SslStream(clear);
        await tls.AuthenticateAsServerAsync(certificate.Load());
        NameAskedFor = tls.TargetHostName;
        return tls;
    }

    private async Task<byte[]> ReadLineAsync(Stream stream)
    {
        List<byte> line = [];
        for (var next = new byte[1]; next[0] != '\n'; line.Add(next[0]))
            await stream.ReadExactlyAsync(next, stop.Token);
        return [.. line];
    }
}
