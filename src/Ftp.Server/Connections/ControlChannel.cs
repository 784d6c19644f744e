using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using Ftp.Control;
using Ftp.Platform.Descriptors;
using Ftp.Platform.Tls;
using Ftp.Server.Logging;
using Ftp.Server.Native;
using Ftp.Server.Options;

namespace Ftp.Server.Connections;

/// <summary>
/// The control connection: requests in, replies out, and the clocks that limit both. When it can carry no more, its
/// methods throw a SessionEndedException.
/// </summary>
internal sealed class ControlChannel : IDisposable
{
    private const int PacketBytes = 1400;

    private readonly Link link;
    private readonly SignalPipe stop;
    private readonly EventLog log;
    private readonly CommandReader commands = new();
    private readonly IdleHeap heap = new();
    private readonly byte[] input = new byte[4096];
    private byte[] held = [];
    private Deadline deadline;
    private bool mayNotWait, isMidReply;

    public ControlChannel(Socket socket, ConnectionEnds ends, ServerOptions options, SignalPipe stop, EventLog log)
    {
        (this.stop, this.log) = (stop, log);
        (Local, Remote) = ends;
        IdleTime = TimeSpan.FromSeconds(options.IdleSeconds);
        LoginDeadline = Deadline.After(TimeSpan.FromSeconds(options.LoginSeconds));
        link = new Link(socket, Wait);
    }

    public IPAddress Local { get; }

    public IPAddress Remote { get; }

    public TimeSpan IdleTime { get; set; }

    /// <summary>Null once the client has logged in.</summary>
    public Deadline? LoginDeadline { get; set; }

    public Link Link => link;

    /// <summary>What has been received but not yet cut into commands.</summary>
    public ReadOnlyMemory<byte> Unread { get; set; }

    /// <summary>Whether the client will send no more. It may still be listening.</summary>
    public bool InputHasEnded { get; private set; }

    public bool AbortIsWaiting => commands.HoldsAbort;

    private bool WantsInput =>
        !InputHasEnded && !commands.HasOverflowed && commands.Count < ServerLimits.WaitingCommands;

    /// <summary>The next request, or null for a line that cannot be one.</summary>
    public Request? Read()
    {
        deadline = Deadline.After(IdleTime);
        ThrowIfOver();
        while (commands.Count == 0)
        {
            if (commands.HasOverflowed)
                throw Ending($"Command line longer than {Limits.Spell(ServerLimits.LineBytes)}");
            if (InputHasEnded)
                throw new SessionEndedException("the client closed the connection");
            if (!TryFill())
            {
                heap.TrimUnlessWoken([link.Readable, stop.Watch]);
                Wait(link.Readable);
            }
            ThrowIfOver();
        }
        var request = commands.Take();
        if (log.Debugs)
            log.Debug($"command: {request}");
        return request;
    }

    public void Send(Reply reply)
    {
        Hold(reply);
        Flush();
    }

    /// <summary>Sends a command's last reply. If the next one is about to follow, the two share a packet.</summary>
    public void Conclude(Reply reply)
    {
        Hold(reply);
        if (!commands.NextIsQuick || held.Length > PacketBytes)
            Flush();
    }

    /// <summary>
    /// Waits for something else while reading commands ahead, and returns whether that is ready. It comes back early
    /// when a command arrives.
    /// </summary>
    public bool WaitBeside(DescriptorWatch other, int milliseconds)
    {
        Span<DescriptorWatch> watches = [other, WantsInput ? link.Readable : new(-1), stop.Watch];
        DescriptorWatch.WaitForAny(watches, milliseconds);
        ThrowIfStopped();
        // TLS may hold more than one read takes, and poll cannot see that.
        while (watches[1].IsReady && WantsInput && TryFill())
            continue;
        return watches[0].IsReady;
    }

    public bool TakeStatusQuery() => commands.TakeStatusQuery();

    /// <exception cref="AuthenticationException">The handshake failed.</exception>
    public void Secure(OpenSslEngine engine)
    {
        // Anyone on the path can add to what came in the clear; it must not pass for having come through TLS.
        commands.Clear();
        Unread = default;
        try
        {
            link.Secure(engine);
        }
        catch (AuthenticationException)
        {
            link.DiscardInput();
            throw;
        }
        catch (SocketException failure)
        {
            throw Lost(failure);
        }
    }

    /// <summary>Says goodbye if that can be done without waiting.</summary>
    public void Close(Reply? farewell)
    {
        mayNotWait = true;
        try
        {
            if (isMidReply)
                return;
            if (farewell is not null)
                Hold(farewell);
            Flush();
            link.AnnounceEnd();
            link.DiscardInput();
        }
        catch (Exception failure) when (failure is SocketException or SessionEndedException)
        {
            // Nobody is listening.
        }
    }

    /// <summary>Runs a conversation, and tells the client if it ends in an exception.</summary>
    public void CloseOnFailure(Action conversation)
    {
        try
        {
            conversation();
        }
        catch
        {
            Close(Reply.Unavailable);
            throw;
        }
    }

    public void Dispose() => link.Dispose();

    private bool TryReceive()
    {
        int count;
        try
        {
            count = link.TryReceive(input);
        }
        catch (SocketException failure)
        {
            throw Lost(failure);
        }
        if (count == Link.NotReady)
            return false;
        InputHasEnded = count == 0;
        Unread = input.AsMemory(0, count);
        return true;
    }

    private bool TryFill()
    {
        if (Unread.IsEmpty && !TryReceive())
            return false;
        // Until the login, one line at a time: what follows may be for another process.
        var lineLength = LoginDeadline is null ? 0 : Unread.Span.IndexOf((byte)'\n') + 1;
        var length = lineLength > 0 ? lineLength : Unread.Length;
        commands.Add(Unread[..length]);
        Unread = Unread[length..];
        if (commands.TakeTelnetRefusals() is { Length: > 0 } refusals)
        {
            held = [.. held, .. refusals];
            Flush();
        }
        return true;
    }

    private void Hold(Reply reply)
    {
        foreach (var line in log.Debugs ? reply.Lines() : [])
            log.Debug($"reply: {line}");
        held = [.. held, .. reply.Encode()];
    }

    private void Flush()
    {
        (var bytes, held) = (held, []);
        deadline = Deadline.After(IdleTime);
        try
        {
            isMidReply = true;
            link.Send(bytes);
            isMidReply = false;
        }
        catch (SocketException failure)
        {
            throw Lost(failure);
        }
    }

    private void Wait(DescriptorWatch watch)
    {
        if (mayNotWait)
            throw new SessionEndedException("the client is not reading");
        var time = Math.Min(deadline.MillisecondsLeft, LoginDeadline?.MillisecondsLeft ?? int.MaxValue);
        DescriptorWatch.WaitForAny([watch, stop.Watch], time);
        ThrowIfOver();
    }

    private void ThrowIfOver()
    {
        ThrowIfStopped();
        if (LoginDeadline is { HasPassed: true })
            throw Ending("No login in the time allowed");
        if (deadline.HasPassed)
            throw Ending($"Idle for {IdleTime.TotalSeconds} seconds");
    }

    private void ThrowIfStopped()
    {
        if (stop.WasRaised)
            throw Ending("The server is shutting down");
    }

    private static SessionEndedException Ending(string reason) => new(reason, new(421, $"{reason}; closing."));

    private static SessionEndedException Lost(SocketException failure) => new($"connection lost: {failure.Message}");
}
