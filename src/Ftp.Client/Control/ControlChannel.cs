using System.Buffers;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Ftp.Platform.Sockets;
using Ftp.Platform.Tls;
using Ftp.Quirks;

namespace Ftp.Control;

/// <summary>
/// The one gate for commands: it sends, logs, times out, and pairs each reply with its command. Posted commands go
/// out together when a reply is awaited, so pipelining is only a matter of posting before awaiting.
/// </summary>
internal sealed class ControlChannel : IDisposable
{
    private readonly Socket? socket;
    private readonly Unanswered unanswered = new();
    private readonly ArrayBufferWriter<byte> unsent = new();
    private readonly List<byte> telnetRefusals = [];
    private readonly Stream network;
    private Stream stream;
    private ReplyReader reader;
    private (Encoding For, WireEncoding Wire) encoding = (Encoding.UTF8, WireEncoding.Default);

    public ControlChannel(Socket socket, FtpOptions options, ServerCapabilities capabilities)
        : this(new NetworkStream(socket, ownsSocket: true), options, capabilities)
    {
        this.socket = socket;
        (Local, Remote) = ((IPEndPoint)socket.LocalEndPoint!, (IPEndPoint)socket.RemoteEndPoint!);
        SocketTuning.KeepAlive(socket);
    }

    /// <summary>A dialogue over any stream, with no addresses for data connections.</summary>
    public ControlChannel(Stream network, FtpOptions options, ServerCapabilities capabilities)
    {
        (Options, Capabilities) = (options, capabilities);
        stream = this.network = network;
        reader = NewReader();
    }

    public FtpOptions Options { get; set; }

    public ServerCapabilities Capabilities { get; }

    public IPEndPoint Local { get; } = new(IPAddress.None, 0);

    public IPEndPoint Remote { get; } = new(IPAddress.None, 0);

    public bool IsOpen { get; private set; } = true;

    public bool IsIdle => unanswered.Count == 0;

    public WireEncoding Wire =>
        (encoding.For == Options.Encoding ? encoding : encoding = (Options.Encoding, new(Options.Encoding))).Wire;

    /// <summary>Sends a command and returns its final reply, whatever that says.</summary>
    public Task<FtpReply> SendAsync(Request request, CancellationToken cancel) => FinalAsync(Post(request), cancel);

    /// <summary>Sends a command, and throws unless its final reply is of the given kind.</summary>
    public async Task<FtpReply> ExpectAsync(Request request, FtpReplyKind kind, CancellationToken cancel)
    {
        var reply = await SendAsync(request, cancel);
        return reply.Kind == kind ? reply : throw new FtpRefusedException(reply);
    }

    /// <summary>Queues a command.</summary>
    public Exchange Post(Request request)
    {
        if (IsIdle)
            DiscardUnasked();
        Write(request);
        return Expect(request);
    }

    /// <summary>Queues a command whose reply, if one comes, another command's reader will deal with.</summary>
    public void Write(Request request)
    {
        var line = Wire.Encode(request.Line);
        if (line.Length > Limits.LineBytes)
            throw new ArgumentException($"a command longer than {Limits.Spell(Limits.LineBytes)} cannot be sent");
        Options.Logger.Sent(request);
        unsent.Write(Capabilities.TakesRawIac ? line : Telnet.Escape(line));
        unsent.Write("\r\n"u8);
    }

    /// <summary>Waits for replies to a command that needs no sending: the greeting is one.</summary>
    public Exchange Expect(Request request)
    {
        var exchange = new Exchange(request);
        unanswered.Add(exchange);
        // STAT replies hold whole listings.
        if (request.Verb == "STAT")
            reader.LimitReplies(Limits.StatusReplyBytes);
        return exchange;
    }

    public async Task<FtpReply> FinalAsync(Exchange exchange, CancellationToken cancel)
    {
        for (var count = 0; count < Limits.StrayReplies; count++)
        {
            if (await NextAsync(exchange, Options.Timeout, cancel) is { Kind: not FtpReplyKind.Preliminary } reply)
                return reply;
        }
        throw Lose(new InvalidDataException("replies without end"));
    }

    /// <summary>The next reply to a command. Silence for the given time loses the connection.</summary>
    public async Task<FtpReply> NextAsync(Exchange exchange, TimeSpan timeout, CancellationToken cancel)
    {
        if (await TryNextAsync(exchange, timeout, cancel) is { } reply)
            return reply;
        // It may have been lost behind another command; a new connection must not run into that again.
        if (unanswered.Count > 1 || exchange.Request.Verb is "EPSV" or "PASV" || exchange.IsEarly)
            Capabilities.Pipelines = false;
        Dispose();
        throw new FtpConnectionException($"no reply from the server for {timeout.TotalSeconds:0.#} s")
        {
            IsTimeout = true,
        };
    }

    /// <summary>The next reply to a command, or null after silence for the given time.</summary>
    public async Task<FtpReply?> TryNextAsync(Exchange exchange, TimeSpan timeout, CancellationToken cancel)
    {
        await FlushAsync(cancel);
        for (var strays = 0; exchange.Replies.Count == 0;)
        {
            if (!await ArrivesAsync(timeout, cancel))
                return null;
            if (!Deliver(Take(nothingHappened: false)) && ++strays > Limits.StrayReplies)
                throw Lose(new InvalidDataException("replies without end"));
        }
        return exchange.Replies.Dequeue();
    }

    /// <summary>Waits until every posted command has been answered; false if the server fell silent first.</summary>
    public async Task<bool> TrySettleAsync(TimeSpan timeout, CancellationToken cancel)
    {
        while (!IsIdle)
        {
            if (await TryNextAsync(unanswered.Newest, timeout, cancel) is null)
                return false;
        }
        return true;
    }

    /// <summary>Gets back in step when it is unknown how many replies are still to come: all before PWD's go.</summary>
    public async Task ResynchronizeAsync(TimeSpan timeout, CancellationToken cancel)
    {
        Post(Request.Of("PWD"));
        for (var count = 0; count < Limits.StrayReplies; count++)
        {
            unanswered.Clear();
            if ((await NextAsync(Expect(Request.Of("PWD")), timeout, cancel)).Code == 257)
                return;
        }
        throw Lose(new InvalidDataException("replies without end"));
    }

    /// <summary>Posts ABOR behind Telnet's interrupt and synch, which wake a server that is busy sending.</summary>
    public void PostAbort()
    {
        // Urgent data would break a TLS record, and a proxy drops it.
        if (socket is not null && stream == network && Options.Proxy is null && unsent.WrittenCount == 0)
        {
            socket.Send([Telnet.Iac, Telnet.InterruptProcess, Telnet.Iac], SocketFlags.OutOfBand, out _);
            socket.Send([Telnet.DataMark], SocketFlags.None, out _);
        }
        Post(Request.Of("ABOR"));
    }

    /// <summary>Lets a listener use this connection's own port, which is RFC 959's default data port.</summary>
    public IPEndPoint ShareLocalPort()
    {
        socket?.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
        return Local;
    }

    public async Task<TlsStream> EncryptAsync(Func<Stream, Task<TlsStream>> handshake)
    {
        // They could be replies forged by someone on the path, waiting to be read as if they were protected.
        if (reader.HasUnreadBytes)
            throw new ClearTextException("the server sent more clear text after accepting AUTH");
        var secured = await handshake(stream);
        stream = secured;
        reader = NewReader();
        return secured;
    }

    /// <summary>Goes back to clear text, once TLS has been ended on both sides.</summary>
    public void StopEncrypting()
    {
        stream = network;
        reader = NewReader();
    }

    public async Task FlushAsync(CancellationToken cancel)
    {
        if (unsent.WrittenCount == 0)
            return;
        try
        {
            await stream.WriteAsync(unsent.WrittenMemory, CancellationToken.None).AsTask()
                .WaitAsync(Options.Timeout, cancel);
            unsent.ResetWrittenCount();
        }
        catch (Exception failure) when (failure is IOException or ObjectDisposedException or TimeoutException)
        {
            throw Lose(failure);
        }
        catch (OperationCanceledException)
        {
            // Half a command may have gone out.
            Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        IsOpen = false;
        stream.Dispose();
    }

    private async Task<bool> ArrivesAsync(TimeSpan timeout, CancellationToken cancel)
    {
        var next = reader.Next;
        while (!next.IsCompleted)
        {
            var activity = reader.Activity;
            await next.WaitAsync(timeout, cancel).Ended();
            cancel.ThrowIfCancellationRequested();
            if (!next.IsCompleted && reader.Activity == activity)
                return false;
        }
        return true;
    }

    private bool Deliver(FtpReply reply)
    {
        if (!unanswered.Deliver(reply))
        {
            Options.Logger.IgnoredReply(reply.Code);
            return false;
        }
        if (IsIdle)
            reader.LimitReplies(Limits.ReplyBytes);
        return true;
    }

    // Also finds a connection that the server has closed, before a command is risked on it.
    private void DiscardUnasked()
    {
        for (var count = 0; !IsOpen || reader.Next.IsCompleted; count++)
        {
            Deliver(Take(nothingHappened: true));
            if (count > Limits.StrayReplies)
                throw Lose(new InvalidDataException("replies without end"));
        }
    }

    private FtpReply Take(bool nothingHappened)
    {
        FtpReply reply;
        try
        {
            reply = IsOpen ? reader.Take() : throw new IOException("the connection is closed");
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException or ObjectDisposedException)
        {
            throw Lose(failure, nothingHappened);
        }
        Options.Logger.Received(reply);
        lock (telnetRefusals)
        {
            unsent.Write(telnetRefusals.ToArray());
            telnetRefusals.Clear();
        }
        if (reply.Code != 421)
            return reply;
        Dispose();
        throw new FtpConnectionException(reply.Text.Length > 0 ? reply.Text : "the server closed the connection")
        {
            Reply = reply,
            NothingHappened = nothingHappened,
        };
    }

    private FtpConnectionException Lose(Exception cause, bool nothingHappened = false)
    {
        Dispose();
        var reason = cause is InvalidDataException ? $"the server went past a limit: {cause.Message}"
            : cause.InnerException is SocketException network ? network.Message : cause.Message;
        return new FtpConnectionException(reason, cause)
        {
            NothingHappened = nothingHappened,
            IsPermanent = cause is InvalidDataException,
        };
    }

    private ReplyReader NewReader() => new(stream, Decode)
    {
        BeforeRead = () =>
        {
            if (socket is not null)
                SocketTuning.AcknowledgeAtOnce(socket);
        },
    };

    private string Decode(byte[] line)
    {
        lock (telnetRefusals)
            return Wire.Decode(Telnet.Unescape(line, telnetRefusals));
    }
}
