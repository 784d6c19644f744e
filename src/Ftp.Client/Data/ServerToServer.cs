using System.Net;
using System.Net.Sockets;
using Ftp.Control;
using Ftp.Platform.Sockets;
using Ftp.Queries;
using Ftp.Quirks;

namespace Ftp.Data;

/// <summary>Has one server send a file straight to another (RFC 959, section 5.2).</summary>
internal sealed class ServerToServer(
    Connection source, Connection target, FtpTransferOptions options, CancellationToken cancel)
{
    private static readonly TimeSpan OpeningTimeout = TimeSpan.FromSeconds(1);

    public async Task<FtpTransferResult> CopyAsync(string sourcePath, string targetPath, bool sourceListens)
    {
        var verb = options.StoreVerb;
        var (retrieve, store) = (Request.Of("RETR", sourcePath), Request.Of(verb, targetPath));
        var (listener, caller) = sourceListens ? (source, target) : (target, source);
        var found = options.IsExact || verb != "STOR" ? await StampQuery.AskAsync(source, sourcePath, cancel) : default;
        var risksNothing = found.Size is not null
            && (verb != "STOR" || !(await StampQuery.AskAsync(target, targetPath, cancel)).IsKnown);
        var size = options.IsExact ? found.Size : null;
        await source.PrepareTransferAsync(options.TypeCode, mayCompress: false, cancel);
        await target.PrepareTransferAsync(options.TypeCode, mayCompress: false, cancel);
        var tlsClient = await AgreeOnProtectionAsync(listener, caller);
        FtpReply? reply = null;
        try
        {
            for (var targetGoesFirst = risksNothing; reply is null; targetGoesFirst = true)
            {
                await IntroduceAsync(listener, caller);
                reply = await RunAsync(retrieve, store, targetGoesFirst);
            }
        }
        catch (FtpException failure) when (tlsClient is not null
            && failure is FtpConnectionException or FtpRefusedException { Reply.Code: 425 or 522 })
        {
            // Neither can resume a session of the other's, and each may check the other's certificate.
            throw new FtpTlsException($"the servers may have refused each other's TLS: {failure.Message}", failure)
            {
                Cause = FtpTlsCause.BetweenServers,
            };
        }
        finally
        {
            if (tlsClient is { Control.IsOpen: true })
                await tlsClient.Control.SendAsync(Request.Of("SSCN", "OFF"), CancellationToken.None);
        }
        var canCompare = size is not null && verb == "STOR";
        var stored = canCompare ? (await StampQuery.AskAsync(target, targetPath, cancel)).Size : null;
        if (stored < size)
            throw new FtpTransferException($"the other server has {stored} of {size} bytes");
        return new FtpTransferResult(size ?? 0, reply) { WasEncrypted = tlsClient is not null };
    }

    // Both servers would wait for the other to start the handshake; SSCN tells one to. Returns that one.
    private async Task<Connection?> AgreeOnProtectionAsync(Connection listener, Connection caller)
    {
        Connection[] encrypting = [.. new[] { caller, listener }.Where(side => side.Security.ProtectsData)];
        foreach (var side in encrypting.Length == 2 ? encrypting : [])
        {
            if ((await side.Control.SendAsync(Request.Of("SSCN", "ON"), cancel)).Kind == FtpReplyKind.Completed)
                return side;
        }
        if (encrypting.Any(side => side.Security.IsRequired))
        {
            throw new FtpTlsException("the data between the servers cannot be protected: both need TLS, and one SSCN")
            {
                Cause = FtpTlsCause.BetweenServers,
            };
        }
        foreach (var side in encrypting)
        {
            if (await side.Security.ProtectAsync(false, cancel) is { Kind: not FtpReplyKind.Completed } refusal)
                throw new FtpRefusedException(refusal);
        }
        return null;
    }

    private async Task IntroduceAsync(Connection listener, Connection caller)
    {
        var isIPv4 = listener.Control.Remote.AddressFamily == AddressFamily.InterNetwork;
        var reply = await listener.SendAsync(Request.Of(isIPv4 ? "PASV" : "EPSV"), cancel);
        var (host, port) = (reply.IsFailure ? null : listener.Ports.Target(reply))
            ?? throw new FtpRefusedException(reply);
        var end = new IPEndPoint((await Dialer.ResolveAsync(host, default, cancel))[0], port);
        reply = await caller.SendAsync(DataPorts.PortRequest(isIPv4 ? "PORT" : "EPRT", end), cancel);
        if (reply.Kind != FtpReplyKind.Completed)
            throw new FtpRefusedException(reply);
        if (options.Offset == 0)
            return;
        var restart = Request.Of("REST", options.Offset.ToString());
        await source.Control.ExpectAsync(restart, FtpReplyKind.Intermediate, cancel);
        await target.Control.ExpectAsync(restart, FtpReplyKind.Intermediate, cancel);
    }

    // Null if the target has emptied its file but dropped the data, which cannot happen when it goes first.
    private async Task<FtpReply?> RunAsync(Request retrieve, Request store, bool targetGoesFirst)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        try
        {
            if (targetGoesFirst)
            {
                var (receiving, giving) = (target.Control.Post(store), source.Control.Post(retrieve));
                return (await Task.WhenAll(FollowAsync(target, receiving, stop), FollowAsync(source, giving, stop)))[0];
            }

            // The source goes first, so that a file which it refuses does not cost the target its old copy.
            var sending = source.Control.Post(retrieve);
            if (await source.Control.TryNextAsync(sending, OpeningTimeout, cancel) is { } first)
                sending.Replies.Enqueue(first.IsFailure ? throw new FtpRefusedException(first) : first);
            var storing = target.Control.Post(store);
            if (await target.Control.TryNextAsync(storing, OpeningTimeout, cancel) is { } opening)
            {
                if (store.Verb == "STOR" && Signatures.HasDroppedEarlyData(opening))
                {
                    await AbortBothAsync(hurry: false);
                    return null;
                }
                storing.Replies.Enqueue(opening);
            }
            var ends = await Task.WhenAll(FollowAsync(source, sending, stop), FollowAsync(target, storing, stop));
            return ends[1];
        }
        catch (Exception)
        {
            await AbortBothAsync(hurry: true);
            throw;
        }
    }

    private Task AbortBothAsync(bool hurry) => Task.WhenAll(new[] { source.Control, target.Control }
        .Where(control => control is { IsOpen: true, IsIdle: false })
        .Select(control => control.RecoverAsync(abort: true, hurry)));

    // We cannot see the data move, so there is no stall to time out on until the source has finished.
    private async Task<FtpReply> FollowAsync(Connection side, Exchange exchange, CancellationTokenSource stop)
    {
        try
        {
            while (true)
            {
                var reply = side == target && source.Control.IsIdle
                    ? await side.Control.NextAsync(exchange, side.Control.Options.Timeout, stop.Token)
                    : await side.Control.TryNextAsync(exchange, side.Control.Options.Timeout, stop.Token);
                if (reply is null)
                    continue;
                if (reply.Kind != FtpReplyKind.Preliminary)
                    return reply.Kind == FtpReplyKind.Completed ? reply : throw new FtpRefusedException(reply);
                options.OnReply?.Invoke(reply);
            }
        }
        catch (FtpException)
        {
            await stop.CancelAsync();
            throw;
        }
    }
}
