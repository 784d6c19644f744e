using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text;
using Ftp.Connecting;
using Ftp.Platform;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Transfers;

namespace Ftp.Shell.Fetching;

/// <summary>Sends one HTTP request by the way that the proxy settings choose, and names the cause if that fails.</summary>
internal sealed class WebClients(ShellSettings settings)
{
    private readonly Dictionary<(string Authority, Uri? Forwarder), (HttpMessageInvoker Client, WebTrust Trust)> open = [];

    public static Uri Parse(string url) => Uri.TryCreate(url, UriKind.Absolute, out var address) && address.Host.Length > 0
        ? address
        : throw UrlText.Bad(url, "not a valid URL");

    /// <summary>Without the login.</summary>
    public static string Show(Uri address) => $"{address.Scheme}://{address.Authority}{address.PathAndQuery}";

    public async Task<HttpResponseMessage> SendAsync(
        Uri address, HttpMethod method, Action<HttpRequestHeaders> fill, CancellationToken cancel)
    {
        var proxies = settings.Proxies;
        var setting = address.Scheme switch { "https" => proxies.Https, "ftp" => proxies.Ftp, _ => proxies.Http };
        var own = Proxies.Choose(setting, proxies, address.IdnHost, address.Port);
        // An HTTP proxy is handed a plain request whole. Anything else goes through a tunnel.
        var forwarder = own?.Scheme == "http" && address.Scheme != "https" ? own : null;
        var tunnel = forwarder is not null ? null : own ?? Proxies.Tunnel(proxies, address.IdnHost, address.Port);
        var (client, trust) = ClientFor(address, forwarder, tunnel);

        var asked = address.Scheme == "ftp" ? new UriBuilder(address) { Scheme = "http", Port = address.Port }.Uri : address;
        using var request = new HttpRequestMessage(method, asked);
        fill(request.Headers);
        request.Headers.ConnectionClose = address.Scheme == "ftp" ? true : null;
        if (forwarder is { UserInfo.Length: > 0 })
        {
            var login = Encoding.UTF8.GetBytes(Uri.UnescapeDataString(forwarder.UserInfo));
            request.Headers.ProxyAuthorization = new("Basic", Convert.ToBase64String(login));
        }

        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(settings.Options.Timeout);
        try
        {
            return await client.SendAsync(request, limit.Token);
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new FtpConnectionException($"no answer from {(forwarder ?? address).Authority}") { IsTimeout = true };
        }
        catch (HttpRequestException failure)
        {
            throw Explain(failure, address, forwarder, trust);
        }
    }

    private static Exception Explain(HttpRequestException failure, Uri address, Uri? forwarder, WebTrust trust)
    {
        var reason = failure.GetBaseException().Message;
        if (failure.HttpRequestError == HttpRequestError.SecureConnectionError || failure.InnerException is AuthenticationException)
            return new Failure(ExitCode.Tls, trust.Refusal ?? $"the TLS handshake with {address.Host} failed: {reason}");
        if (failure.InnerException is not Unreachable unreachable)
            return new FtpConnectionException($"{address.Authority}: {reason}", failure);
        var end = forwarder ?? address;
        return new FtpConnectionException($"cannot connect to {end.Host} port {end.Port}: {unreachable.Message}", failure)
        {
            NothingHappened = true,
        };
    }

    private (HttpMessageInvoker Client, WebTrust Trust) ClientFor(Uri address, Uri? forwarder, Uri? tunnel)
    {
        var key = ($"{address.Scheme}://{address.Authority}", forwarder);
        if (open.TryGetValue(key, out var known))
            return known;
        var trust = new WebTrust(settings.Tls, address.IdnHost);
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = forwarder is not null,
            Proxy = forwarder is null ? null : new WebProxy($"http://{forwarder.Authority}"),
            ConnectCallback = (context, cancel) => DialAsync(context.DnsEndPoint, tunnel, cancel),
        };
        if (address.Scheme == "https")
            handler.SslOptions = trust.Options();
        if (address.Scheme == "ftp")
            handler.PlaintextStreamFilter = (context, _) => new(new AskingForFtp(context.PlaintextStream));
        return open[key] = (new HttpMessageInvoker(handler), trust);
    }

    private async ValueTask<Stream> DialAsync(DnsEndPoint end, Uri? tunnel, CancellationToken cancel)
    {
        try
        {
            var socket = await Dialer.ConnectAsync(end.Host.Trim('[', ']'), end.Port, settings.Options with { Proxy = tunnel }, cancel);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch (IOException failure)
        {
            throw new Unreachable(failure.Message);
        }
    }

    private sealed class Unreachable(string reason) : IOException(reason);

    // HttpClient will not ask for an ftp:// URL, so it asks for http:// and the scheme is changed on the way out.
    private sealed class AskingForFtp(Stream proxy) : SequentialStream
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default) =>
            proxy.ReadAsync(buffer, cancel);

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
        {
            var at = buffer.Span.IndexOf(" http://"u8);
            byte[] request = at < 0 ? buffer.ToArray() : [.. buffer.Span[..at], .. " ftp://"u8, .. buffer.Span[(at + 8)..]];
            return proxy.WriteAsync(request, cancel);
        }

        protected override void Dispose(bool disposing)
        {
            proxy.Dispose();
            base.Dispose(disposing);
        }
    }
}
