using Ftp.Platform.Descriptors;
using Ftp.Platform.Processes;
using Ftp.Server.Connections;
using Ftp.Server.Native;
using Ftp.Server.Options;

namespace Ftp.Server.Separation;

/// <summary>The login process as its parent sees it.</summary>
internal sealed class LoginChild : IDisposable
{
    private int? id;

    /// <summary>Starts it with the connection on descriptor 0, which this process then no longer holds.</summary>
    public LoginChild(IEnumerable<string> arguments)
    {
        var (ours, theirs) = MessageSocket.Pair();
        string[] command = [Daemon.OwnProgram, .. arguments, $"{OptionTable.LoginFor}={Environment.ProcessId}"];
        id = SetupException.Attempt(
            "start a login process", () => SpawnedProcess.Spawn(command, [(theirs, LoginProcess.ChannelDescriptor)]));
        Descriptor.Close(theirs);
        Daemon.Move(ours, 0);
    }

    public MessageSocket Channel { get; } = new(0);

    public void AskToEnd()
    {
        if (id is { } running)
            Daemon.AskToEnd(running);
    }

    /// <summary>Gives it a moment for its last reply, and then sees that it is gone.</summary>
    public void Dispose()
    {
        if (id is not { } running)
            return;
        id = null;
        Channel.StopSending();
        var deadline = Deadline.After(ServerLimits.LastReplyTime);
        Span<DescriptorWatch> watch = [Channel.Closed];
        while (!watch[0].IsReady && !deadline.HasPassed)
            DescriptorWatch.WaitForAny(watch, deadline.MillisecondsLeft);
        Daemon.KillAndReap(running);
    }
}
