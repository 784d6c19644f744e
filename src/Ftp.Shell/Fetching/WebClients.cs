using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Platform;
using Ftp.Platform.Sockets;
using Ftp.Shell.Lines;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Transfers;

namespace Ftp.Shell.Fetching;

/// <summary>Sends one HTTP request as the proxy settings say, and names the cause if that fails.</summary>
internal sealed class WebClients(ShellSettings settings, Dialogue dialogue)
{
    private readonly Dictionary<string, Route> routes = [];

    public static Uri Parse(string url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var address) && UrlText.HasHost(address)
            ? address
            : throw UrlText.Bad(url, "not a valid URL");

    /// <summary>Without the login.</summary>
    public static string Show(Uri address) => $"{address.Scheme}://{address.Authority}{address.PathAndQuery}";

    /// <summary>Whether a body that has no length of its own may have ended before its end.</summary>
    public bool MayBeCut(Uri address) => routes.GetValueOrDefault(OriginOf(address))?.Trust?.MayBeCut == true;

    public async Task<HttpResponseMessage> SendAsync(
        Uri address, Action<HttpRequestHeaders> fill, CancellationToken cancel)
    {
        var origin = OriginOf(address);
        if (!routes.TryGetValue(origin, out var route))
            route = routes[origin] = RouteTo(address, ProxyFor(address));
        if (route.Proxy is not { UserInfo: "" } proxy || !dialogue.HasPerson)
            return await SendAsync(route, address, fill, cancel);
        try
        {
            var response = await SendAsync(route, address, fill, cancel);
            if (route.Forwarder is null || response.StatusCode != HttpStatusCode.ProxyAuthenticationRequired)
                return response;
            response.Dispose();
        }
        catch (StoreException failure) when (failure.GetBaseException() is ProxyLoginException)
        {
            // The same answer, to a request for a tunnel.
        }
        routes[origin] = RouteTo(address, WithTypedLogin(proxy, cancel));
        return await SendAsync(routes[origin], address, fill, cancel);
    }

    private async Task<HttpResponseMessage> SendAsync(
        Route route, Uri address, Action<HttpRequestHeaders> fill, CancellationToken cancel)
    {
        using var request = RequestFor(address, route.Forwarder);
        fill(request.Headers);

        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(settings.Options.Timeout);
        var end = route.Forwarder ?? address;
        try
        {
            return await route.Client.SendAsync(request, limit.Token);
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new StoreException(StoreError.ConnectionLost, $"no answer from {end.Authority}") { TimedOut = true };
        }
        catch (HttpRequestException failure) when (failure.InnerException is Unreachable { Message: var reason })
        {
            throw new StoreException(
                StoreError.ConnectionLost, $"cannot connect to {end.Host} port {end.Port}: {reason}", failure);
        }
        catch (HttpRequestException failure)
        {
            if ((failure.InnerException as Failure ?? route.Trust?.LateRefusal) is { } refusal)
                throw refusal;
            throw new StoreException(
                StoreError.ConnectionLost, $"{end.Authority}: {failure.GetBaseException().Message}", failure);
        }
    }

    private static string OriginOf(Uri address) => $"{address.Scheme}://{address.Authority}";

    // HttpClient is always asked for http://. It knows no ftp://, and TLS is ours, so that every -z option holds.
    private static HttpRequestMessage RequestFor(Uri address, Uri? forwarder)
    {
        var host = address.HostNameType == UriHostNameType.IPv6 ? address.Host : address.IdnHost;
        var request = new HttpRequestMessage(HttpMethod.Get, $"http://{host}:{address.Port}{address.PathAndQuery}");
        request.Headers.TryAddWithoutValidation("Host", address.IsDefaultPort ? host : $"{host}:{address.Port}");
        request.Headers.ConnectionClose = address.Scheme == "ftp" ? true : null;
        if (forwarder is not null && ProxyTunnel.BasicLogin(forwarder) is { } login)
            request.Headers.ProxyAuthorization = new("Basic", login);
        return request;
    }

    private Uri? ProxyFor(Uri address)
    {
        var proxies = settings.Proxies;
        var setting = address.Scheme switch { "https" => proxies.Https, "ftp" => proxies.Ftp, _ => proxies.Http };
        return Proxies.Choose(setting, proxies, address.IdnHost, address.Port)
            ?? Proxies.Tunnel(proxies, address.IdnHost, address.Port);
    }

    private Uri WithTypedLogin(Uri proxy, CancellationToken cancel) => new UriBuilder(proxy)
    {
        UserName = Uri.EscapeDataString(dialogue.AskName($"Name (proxy {proxy.Host}): ", cancel) ?? ""),
        Password = Uri.EscapeDataString(dialogue.AskSecret("Password", cancel) ?? ""),
    }.Uri;

    private Route RouteTo(Uri address, Uri? proxy)
    {
        var isSecure = address.Scheme == "https";
        // An HTTP proxy is handed a plain request whole. Anything else goes through a tunnel.
        var (forwarder, tunnel) = proxy?.Scheme == "http" && !isSecure ? (proxy, null) : ((Uri?)null, proxy);
        var trust = isSecure ? new WebTrust(settings.Tls, address.IdnHost) : null;
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = forwarder is not null,
            Proxy = forwarder is null ? null : new WebProxy($"http://{forwarder.Authority}"),
            ConnectCallback = async (context, cancel) =>
            {
                var stream = await DialAsync(context.DnsEndPoint, tunnel, cancel);
                if (trust is not null)
                    return await trust.SecureAsync(stream, cancel);
                return address.Scheme == "ftp" ? new AskingForFtp(stream) : stream;
            },
        };
        return new Route(new HttpMessageInvoker(handler), proxy, forwarder, trust);
    }

    private async Task<Stream> DialAsync(DnsEndPoint end, Uri? tunnel, CancellationToken cancel)
    {
        try
        {
            var ftp = settings.Options;
            var options = new DialOptions(ftp.Timeout, ftp.AddressFamily, ftp.LocalAddress, tunnel)
            {
                SendBuffer = ftp.SendBuffer,
                ReceiveBuffer = ftp.ReceiveBuffer,
            };
            var socket = await Dialer.ConnectAsync(end.Host.Trim('[', ']'), end.Port, options, cancel);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch (IOException failure)
        {
            throw new Unreachable(failure);
        }
    }

    private sealed record Route(HttpMessageInvoker Client, Uri? Proxy, Uri? Forwarder, WebTrust? Trust);

    private sealed class Unreachable(IOException cause) : IOException(cause.Message, cause);

    // Gives a request to a proxy its true scheme.
    private sealed class AskingForFtp(Stream proxy) : SequentialStream
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default) =>
            proxy.ReadAsync(buffer, cancel);

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
        {
            var at = buffer.Span.IndexOf(" http://"u8);
            if (at < 0)
                return proxy.WriteAsync(buffer, cancel);
            byte[] request = [.. buffer.Span[..at], .. " ftp://"u8, .. buffer.Span[(at + " http://".Length)..]];
            return proxy.WriteAsync(request, cancel);
        }

        protected override void Dispose(bool disposing)
        {
            proxy.Dispose();
            base.Dispose(disposing);
        }
    }
}
