using System.Net.Sockets;
using Ftp.Platform.Descriptors;
using Ftp.Server.Connections;
using Ftp.Server.Native;

namespace Ftp.Server.Separation;

/// <summary>Decrypts commands for a session and encrypts its replies. The session keeps all the clocks.</summary>
/// <param name="client">The control connection.</param>
/// <param name="session">The same in the clear.</param>
/// <param name="ticketRequests">Each message here asks for a session ticket to go with the next reply.</param>
internal sealed class TlsRelay(Link client, Socket session, MessageSocket ticketRequests)
{
    private readonly byte[] commands = new byte[4096], replies = new byte[16 << 10];
    private ReadOnlyMemory<byte> unsent;
    private bool inputHasEnded;

    public void Run()
    {
        session.Blocking = false;
        client.Wait = WaitForClient;
        try
        {
            do
            {
                ForwardCommands();
                var events = (short)(Descriptor.Readable | (unsent.IsEmpty ? 0 : Descriptor.Writable));
                var input = unsent.IsEmpty && !inputHasEnded ? client.Readable : new(-1);
                DescriptorWatch.WaitForAny([input, new((int)session.Handle, events)], -1);
            }
            while (ForwardReplies());
            client.AnnounceEnd();
            client.DiscardInput();
        }
        catch (SocketException)
        {
            // The client is gone, which the session learns when this process ends.
        }
    }

    // This never waits: the session may itself be waiting for its replies to be taken.
    private void ForwardCommands()
    {
        while (!inputHasEnded)
        {
            if (unsent.IsEmpty)
            {
                var count = client.TryReceive(commands);
                if (count == 0)
                    EndInput();
                if (count <= 0)
                    return;
                unsent = commands.AsMemory(0, count);
            }
            unsent = unsent[session.Send(unsent.Span, SocketFlags.None, out var error)..];
            if (error == SocketError.WouldBlock)
                return;
            if (error != SocketError.Success)
                EndInput();
        }
    }

    private void EndInput()
    {
        inputHasEnded = true;
        unsent = default;
        session.Shutdown(SocketShutdown.Send);
    }

    private bool ForwardReplies()
    {
        var count = session.Receive(replies, SocketFlags.None, out var error);
        if (count <= 0)
            return error == SocketError.WouldBlock;
        while (ticketRequests.HasMessage && ticketRequests.Receive() is not null)
            OpenSslServer.IssueTicket(client.Tls!);
        client.Send(replies.AsSpan(0, count));
        return true;
    }

    private void WaitForClient(DescriptorWatch watch)
    {
        Span<DescriptorWatch> watches = [watch, new((int)session.Handle, 0)];
        DescriptorWatch.WaitForAny(watches, -1);
        if (watches[1].IsReady && !watches[0].IsReady)
            throw new SocketException((int)SocketError.TimedOut);
    }
}
