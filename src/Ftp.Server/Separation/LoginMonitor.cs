using Ftp.Platform.Descriptors;
using Ftp.Server.Connections;
using Ftp.Server.Login;
using Ftp.Server.Native;

namespace Ftp.Server.Separation;

/// <summary>
/// The privileged side of a login. It holds no connection, and takes nothing from the login process but the requests
/// of LoginProtocol. A request that breaks that protocol throws an InvalidDataException, which ends the session.
/// </summary>
internal sealed class LoginMonitor(MessageSocket channel, DescriptorWatch stop, Deadline deadline)
{
    /// <summary>Answers requests until one logs in, and returns the reply to that. Null if none does.</summary>
    public Reply? AwaitLogin(Func<LoginRequest, Reply> answer)
    {
        while (AwaitMessage() && channel.Receive() is { } message)
        {
            Reply reply;
            try
            {
                reply = answer(LoginProtocol.DecodeRequest(message));
            }
            catch (SessionEndedException end)
            {
                channel.TrySend(LoginProtocol.Encode(end.Farewell ?? Reply.Unavailable));
                return null;
            }
            if (!channel.TrySend(LoginProtocol.Encode(reply)))
                return null;
            if (reply.Code is 230 or 232)
                return reply;
        }
        return null;
    }

    /// <summary>Waits for the state of the conversation, and the socket on which it goes on.</summary>
    public (Handover State, int Socket)? AwaitHandover()
    {
        if (!AwaitMessage() || channel.Receive(out var socket) is not { } message)
            return null;
        return socket >= 0 ? (Handover.Decode(message), socket) : throw new InvalidDataException("no socket came");
    }

    private bool AwaitMessage()
    {
        Span<DescriptorWatch> watches = [channel.Readable, stop];
        while (!watches[0].IsReady && !watches[1].IsReady && !deadline.HasPassed)
            DescriptorWatch.WaitForAny(watches, deadline.MillisecondsLeft);
        return watches[0].IsReady && !watches[1].IsReady && !deadline.HasPassed;
    }
}
