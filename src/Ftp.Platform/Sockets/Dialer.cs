using System.Net;
using System.Net.Sockets;

namespace Ftp.Platform.Sockets;

/// <summary>How a TCP connection is made. A buffer size of 0 lets the kernel tune it.</summary>
internal sealed record DialOptions(TimeSpan Timeout, AddressFamily AddressFamily, IPAddress? LocalAddress, Uri? Proxy)
{
    public int SendBuffer { get; init; }

    public int ReceiveBuffer { get; init; }

    public Action<IPEndPoint>? OnConnecting { get; init; }
}

/// <summary>Makes TCP connections, directly or through the proxy. A failure is an IOException with its cause.</summary>
internal static class Dialer
{
    // An address that swallows packets must not use up the time of the ones after it.
    private static readonly TimeSpan AddressTimeout = TimeSpan.FromSeconds(5);

    public static async Task<Socket> ConnectAsync(string host, int port, DialOptions options, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(options.Timeout);
        try
        {
            return options.Proxy is { } proxy
                ? await TunnelAsync(proxy, host, port, options, limit.Token)
                : await DialAsync(host, port, options, limit.Token);
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new IOException("Connection timed out", new TimeoutException());
        }
        catch (SocketException failure)
        {
            throw new IOException(failure.Message, failure);
        }
    }

    public static Socket NewSocket(AddressFamily family, DialOptions options)
    {
        var socket = new Socket(family, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        if (options.SendBuffer > 0)
            socket.SendBufferSize = options.SendBuffer;
        if (options.ReceiveBuffer > 0)
            socket.ReceiveBufferSize = options.ReceiveBuffer;
        return socket;
    }

    public static async Task<IPAddress[]> ResolveAsync(string host, AddressFamily family, CancellationToken cancel)
    {
        IPAddress[] found;
        try
        {
            found = IPAddress.TryParse(host, out var literal)
                ? [literal]
                : await Dns.GetHostAddressesAsync(host, cancel).WaitAsync(cancel);
        }
        catch (ArgumentException failure)
        {
            throw new IOException("Not a valid host name", failure);
        }
        var usable = Array.FindAll(found, address => family == default || address.AddressFamily == family);
        return usable.Length > 0
            ? Array.ConvertAll(usable, address => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address)
            : throw new IOException($"No {(family == AddressFamily.InterNetworkV6 ? "IPv6" : "IPv4")} address");
    }

    private static async Task<Socket> TunnelAsync(
        Uri proxy, string host, int port, DialOptions options, CancellationToken cancel)
    {
        Socket? socket = null;
        try
        {
            var proxyPort = proxy.Port > 0 ? proxy.Port : ProxyTunnel.SocksPort;
            socket = await DialAsync(proxy.IdnHost, proxyPort, options, cancel);
            await ProxyTunnel.OpenAsync(
                new NetworkStream(socket), proxy, host, port, options.AddressFamily, cancel);
            return socket;
        }
        catch (Exception failure)
        {
            socket?.Dispose();
            var reason = failure is EndOfStreamException ? "it closed the connection" : failure.Message;
            if (failure is IOException or SocketException)
                throw new IOException($"proxy {proxy.Authority}: {reason}", failure);
            throw;
        }
    }

    private static async Task<Socket> DialAsync(string host, int port, DialOptions options, CancellationToken cancel)
    {
        var addresses = await ResolveAsync(host, options.LocalAddress?.AddressFamily ?? options.AddressFamily, cancel);
        foreach (var address in addresses[..^1])
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            limit.CancelAfter(options.Timeout > TimeSpan.Zero && options.Timeout / 2 < AddressTimeout
                ? options.Timeout / 2
                : AddressTimeout);
            try
            {
                return await DialAsync(new IPEndPoint(address, port), options, limit.Token);
            }
            catch (Exception failure) when (failure is SocketException or OperationCanceledException)
            {
                cancel.ThrowIfCancellationRequested();
            }
        }
        return await DialAsync(new IPEndPoint(addresses[^1], port), options, cancel);
    }

    private static async Task<Socket> DialAsync(IPEndPoint end, DialOptions options, CancellationToken cancel)
    {
        options.OnConnecting?.Invoke(end);
        var socket = NewSocket(end.AddressFamily, options);
        try
        {
            if (options.LocalAddress is { } local)
                socket.Bind(new IPEndPoint(local, 0));
            await socket.ConnectAsync(end, cancel);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
