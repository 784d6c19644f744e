using System.Net.Sockets;
using Ftp.Platform.Descriptors;
using Ftp.Server.Connections;

namespace Ftp.Server.Transfers;

/// <summary>
/// One transfer's connection. Every wait on it also listens to the control connection, so ABOR and STAT need no second
/// thread. A transfer that cannot go on throws a RefusalException or a SocketException.
/// </summary>
internal sealed class DataConnection(ControlChannel control) : IDisposable
{
    private Link? link;
    private Deadline? openingDeadline;
    private bool isFinished;

    /// <summary>The bytes that have crossed so far.</summary>
    public long Bytes { get; set; }

    public Link Link => link ?? throw new InvalidOperationException("The data connection is not open.");

    /// <summary>Whether the client has hung up, with no TLS to tell that it had sent everything.</summary>
    public bool MayHaveBeenAbandoned => control.InputHasEnded && Link.Tls is null;

    public void Open(DataPort port, SessionTls tls)
    {
        openingDeadline = Deadline.After(TimeSpan.FromTicks(
            Math.Min(ServerLimits.DataConnectTime.Ticks, control.IdleTime.Ticks)));
        link = new Link(port.Connect(Wait), Wait);
        if (tls.ProtectsData)
        {
            // The handshake and the closing alert are small writes, which must not wait for each other.
            link.Socket.NoDelay = true;
            if (!tls.SecureData(link))
            {
                TurnAway();
                throw new RefusalException(
                    522, "The data connection must resume the control connection's TLS session.");
            }
        }
        openingDeadline = null;
    }

    public void Send(ReadOnlySpan<byte> bytes)
    {
        Attend();
        Link.Send(bytes);
        Bytes += bytes.Length;
    }

    /// <summary>Returns the length read, or 0 at the end.</summary>
    public int Receive(Span<byte> buffer)
    {
        var count = Link.Receive(buffer);
        Bytes += count;
        // After the read, so that an ABOR that came before the close is not taken for a whole file.
        Attend();
        return Link.WasCut && count == 0
            ? throw new RefusalException(426, "The data ended without a TLS close; the file may be cut short.")
            : count;
    }

    /// <summary>Returns when the watch is ready.</summary>
    public void Wait(DescriptorWatch watch)
    {
        var deadline = openingDeadline ?? Deadline.After(control.IdleTime);
        bool isReady;
        do
        {
            isReady = control.WaitBeside(watch, control.AbortIsWaiting ? 0 : deadline.MillisecondsLeft);
            AnswerUrgentCommands();
            var isAbandoned = !isReady && link is null && control.InputHasEnded;
            if (openingDeadline is not null && (deadline.HasPassed || isAbandoned))
                throw new RefusalException(425, "The data connection was not made in time.");
            if (!isReady && deadline.HasPassed)
                throw new RefusalException(426, $"No data moved for {control.IdleTime.TotalSeconds} seconds.");
        }
        while (!isReady);
    }

    /// <summary>Looks at the control connection without waiting.</summary>
    public void Attend()
    {
        control.WaitBeside(new DescriptorWatch(-1), 0);
        AnswerUrgentCommands();
    }

    public void FinishSending()
    {
        Link.AnnounceEnd();
        Link.DiscardInput();
        Close();
    }

    public void FinishReceiving()
    {
        try
        {
            Link.AnnounceEnd();
        }
        catch (SocketException)
        {
            // The whole file is here; a client need not stay for our half of the goodbye.
        }
        Close();
    }

    /// <summary>An unfinished connection is reset, since a plain close would say that the file ends here.</summary>
    public void Dispose()
    {
        if (!isFinished)
            link?.Socket.Close(timeout: 0);
        link?.Dispose();
    }

    // A client whose data connection is reset reports that, and never reads the reply that gives the reason.
    private void TurnAway()
    {
        var deadline = Deadline.After(ServerLimits.RefusedDataTime);
        openingDeadline = deadline;
        try
        {
            Link.AnnounceEnd();
            Link.Socket.Shutdown(SocketShutdown.Send);
            Span<byte> unwanted = stackalloc byte[16 << 10];
            while (!deadline.HasPassed && Link.Receive(unwanted) > 0)
                continue;
            Close();
        }
        catch (Exception failure) when (failure is SocketException or RefusalException)
        {
            // The client gets its reset after all.
        }
    }

    private void Close()
    {
        isFinished = true;
        Link.Dispose();
    }

    // The ABOR itself stays in the queue, and gets its own reply in turn.
    private void AnswerUrgentCommands()
    {
        while (control.TakeStatusQuery())
            control.Send(new Reply(213, $"Transfer in progress: {Bytes} bytes so far."));
        if (control.AbortIsWaiting)
            throw new RefusalException(426, "Transfer aborted.");
    }
}
