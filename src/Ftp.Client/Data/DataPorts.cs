using System.Net;
using System.Net.Sockets;
using Ftp.Control;
using Ftp.Platform.Sockets;
using Ftp.Quirks;

namespace Ftp.Data;

/// <summary>A data connection that is agreed on, and made or on its way.</summary>
/// <param name="Connecting">Fails with an IOException or a SocketException.</param>
/// <param name="Method">The command that set it up.</param>
/// <param name="IsEarly">We are connecting, and do not wait for that before sending the command.</param>
internal sealed record DataPort(Task<Stream> Connecting, string Method, bool IsEarly = false);

/// <summary>Agrees on data connections by the first method that works, and remembers which did not.</summary>
internal sealed class DataPorts(ControlChannel control, string host) : IDisposable
{
    private const string DefaultPort = "no PORT";

    // Firewalls that do not know EPSV swallow its connections; PASV may still work.
    private static readonly TimeSpan UntriedMethodTimeout = TimeSpan.FromSeconds(8);

    private Exchange? early;
    private EarlyCall? earlyCall;

    public static IReadOnlyList<string> AllMethods { get; } = ["EPSV", "PASV", "LPSV", "EPRT", "PORT", "LPRT"];

    /// <summary>Calls a passive port.</summary>
    public Func<string, int, DialOptions, CancellationToken, Task<Stream>> Dial { get; set; } =
        (host, port, options, cancel) => StreamOfAsync(Dialer.ConnectAsync(host, port, options, cancel));

    private FtpOptions Options => control.Options;

    private ServerCapabilities Capabilities => control.Capabilities;

    /// <summary>Cancelling <paramref name="abandon"/> closes whatever is still connecting or listening.</summary>
    public async Task<DataPort> OpenAsync(Action<FtpReply>? onReply, CancellationToken abandon)
    {
        FtpException? first = null;
        var methods = Methods();
        foreach (var method in methods)
        {
            try
            {
                return IsPassive(method)
                    ? await OpenPassiveAsync(method, isLast: method == methods[^1], onReply, abandon)
                    : await OpenActiveAsync(method, onReply, abandon);
            }
            catch (FtpException failure)
                when (failure is FtpTransferException or FtpRefusedException { Reply.Code: not 530 })
            {
                // One bad moment does not disprove a method that has worked.
                if (Capabilities.Works(method) == true && failure is not FtpRefusedException { Reply.Code: >= 500 })
                {
                    Capabilities.Forget(method);
                    throw;
                }
                Capabilities.Learn(method, false);
                // A connection that failed says more than a command that was refused.
                if (first is null || (failure is FtpTransferException && first is not FtpTransferException))
                    first = failure;
            }
        }
        foreach (var method in AllMethods)
            Capabilities.Forget(method);
        first?.HasNoDataPort = true;
        throw first ?? new FtpException("active mode cannot work through a proxy; use passive mode");
    }

    /// <summary>Asks for the next transfer's port now, to save a round trip. No data may be flowing.</summary>
    public void RequestEarly()
    {
        if (early is null && Capabilities.Pipelines == true && Methods() is [var method, ..] && IsPassive(method)
            && Capabilities.Works(method) == true)
        {
            early = control.Post(Request.Of(method));
        }
    }

    /// <summary>Starts to call the port that was asked for early, if one was, which saves a round trip.</summary>
    public async Task CallEarlyAsync(CancellationToken cancel)
    {
        if (early is not { IsAbandoned: false } || earlyCall is not null || Options.Proxy is not null)
            return;
        var reply = await control.FinalAsync(early, cancel);
        early.Replies.Enqueue(reply);
        if (reply.Kind == FtpReplyKind.Completed && Target(reply) is var (target, port))
            earlyCall = new EarlyCall(target, port, Options.Dialing with { AddressFamily = default });
    }

    public void DropEarlyRequest()
    {
        earlyCall?.Dispose();
        (early, earlyCall) = (null, null);
    }

    public void Dispose() => DropEarlyRequest();

    /// <summary>The connection failed after its command was sent; the next one will be made first.</summary>
    public void Doubt(DataPort port) => Capabilities.Forget(port.Method);

    /// <summary>The address in a passive reply, with the host that may be called; null if there is none.</summary>
    public (string Host, int Port)? Target(FtpReply reply)
    {
        var text = reply.Lines.Count == 1 ? reply.Text : string.Join(' ', reply.Lines.Select(reply.WithoutCode));
        var named = reply.Code == 229 ? null : DataAddress.ParseShort(text) ?? DataAddress.ParseLong(text);
        if ((named?.Port ?? DataAddress.ParseExtendedPort(text)) is not { } port)
            return null;
        if (named is not null && Options.TrustPassiveAddress && !named.Address.Equals(IPAddress.Any))
            return (named.Address.ToString(), port);
        return (Options.Proxy is null ? control.Remote.Address.ToString() : host, port);
    }

    private static bool IsPassive(string method) => method is "EPSV" or "PASV" or "LPSV";

    private static async Task<Stream> StreamOfAsync(Task<Socket> connecting) =>
        new NetworkStream(await connecting, ownsSocket: true);

    private List<string> Methods()
    {
        var isIPv4 = Options.Proxy is not null || control.Remote.AddressFamily == AddressFamily.InterNetwork;
        var extended = isIPv4 ? Options.ExtendedOnIPv4 : Options.ExtendedOnIPv6;
        List<string> allowed = [];
        if (Options.DataMode != FtpDataMode.Active)
            allowed.AddRange("EPSV", "PASV", "LPSV");
        if (Options.DataMode != FtpDataMode.Passive && Options.Proxy is null)
            allowed.AddRange(Options.SendPort ? ["EPRT", "PORT", "LPRT"] : (ReadOnlySpan<string>)[DefaultPort]);
        allowed.RemoveAll(method => (method[0] == 'E' && !extended) || (method[0] == 'P' && !isIPv4));
        // Only PASV can name another host.
        if (Options.TrustPassiveAddress && allowed.Remove("PASV"))
            allowed.Insert(0, "PASV");
        return allowed.FindAll(method => Capabilities.Works(method) != false) is { Count: > 0 } left ? left : allowed;
    }

    private async Task<DataPort> OpenPassiveAsync(
        string method, bool isLast, Action<FtpReply>? onReply, CancellationToken abandon)
    {
        if (early?.Request.Verb != method || early.IsAbandoned || earlyCall is { IsStale: true })
            DropEarlyRequest();
        var exchange = early ?? control.Post(Request.Of(method));
        var call = earlyCall?.TakeAsync(abandon);
        (early, earlyCall) = (null, null);
        var reply = await control.FinalAsync(exchange, abandon);
        if (reply.Kind != FtpReplyKind.Completed)
            throw new FtpRefusedException(reply);
        var (target, port) = Target(reply)
            ?? throw new FtpTransferException($"no address in the answer to {method}: {reply}");
        onReply?.Invoke(reply);

        var hasWorked = Capabilities.Works(method) == true;
        var options = Options.Dialing with { AddressFamily = default };
        if (!hasWorked && !isLast && (Options.Timeout < TimeSpan.Zero || Options.Timeout > UntriedMethodTimeout))
            options = options with { Timeout = UntriedMethodTimeout };
        var connecting = call is null ? Dial(target, port, options, abandon) : StreamOfAsync(call);
        // Through a proxy the connection takes longer than the command, which some servers do not wait for.
        if (hasWorked && !Capabilities.NeedsConnectionFirst && !connecting.IsFaulted && Options.Proxy is null)
            return new DataPort(connecting, method, IsEarly: true);
        try
        {
            await connecting;
        }
        catch (IOException failure)
        {
            throw new FtpTransferException(
                $"cannot open the data connection to port {port}: {failure.Message}", failure)
            {
                IsTimeout = failure.InnerException is TimeoutException,
            };
        }
        Capabilities.Learn(method, true);
        return new DataPort(connecting, method);
    }

    private async Task<DataPort> OpenActiveAsync(string method, Action<FtpReply>? onReply, CancellationToken abandon)
    {
        DropEarlyRequest();
        var listener = Dialer.NewSocket(control.Local.AddressFamily, Options.Dialing);
        try
        {
            listener.Bind(method == DefaultPort ? control.ShareLocalPort() : new IPEndPoint(control.Local.Address, 0));
            listener.Listen(4);
            if (method != DefaultPort)
            {
                var reply = await control.ExpectAsync(
                    PortRequest(method, (IPEndPoint)listener.LocalEndPoint!), FtpReplyKind.Completed, abandon);
                onReply?.Invoke(reply);
            }
            return new DataPort(StreamOfAsync(AcceptAsync(listener, abandon)), method);
        }
        catch (Exception failure)
        {
            listener.Dispose();
            if (failure is SocketException)
                throw new FtpTransferException($"cannot listen for the data connection: {failure.Message}", failure);
            throw;
        }
    }

    public static Request PortRequest(string method, IPEndPoint end) => Request.Of(method, method switch
    {
        "EPRT" => DataAddress.FormatExtended(end),
        "PORT" => DataAddress.FormatShort(end),
        _ => DataAddress.FormatLong(end),
    });

    // Anyone can call the port; only the server's host gets to give or take the file.
    private async Task<Socket> AcceptAsync(Socket listener, CancellationToken abandon)
    {
        using (listener)
        {
            while (true)
            {
                var caller = await listener.AcceptAsync(abandon);
                if (caller.RemoteEndPoint is IPEndPoint from && from.Address.Equals(control.Remote.Address))
                    return caller;
                Options.Logger.RefusedCaller(caller.RemoteEndPoint);
                caller.Dispose();
            }
        }
    }
}
