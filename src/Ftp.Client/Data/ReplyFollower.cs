using Ftp.Control;

namespace Ftp.Data;

/// <summary>Reads the replies to a data command, while someone else moves the data.</summary>
internal sealed class ReplyFollower : IDisposable
{
    // Bytes in flight when the server gives up are still worth having.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(250);

    private readonly ControlChannel control;
    private readonly Exchange command;
    private readonly Action<FtpReply>? onReply;
    private readonly Action<TimeSpan> stopData;
    private readonly CancellationTokenSource stopping = new();
    private readonly TaskCompletionSource opened = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <param name="control">The channel, which is the follower's until it has ended or been stopped.</param>
    /// <param name="command">What has been sent.</param>
    /// <param name="onReply">Receives the 125 or 150.</param>
    /// <param name="stopData">Called when no data will come, with how long to wait for what is on its way.</param>
    public ReplyFollower(ControlChannel control, Exchange command, Action<FtpReply>? onReply, Action<TimeSpan> stopData)
    {
        (this.control, this.command, this.onReply, this.stopData) = (control, command, onReply, stopData);
        Closing = FollowAsync();
    }

    /// <summary>The 125 or 150, once it has come.</summary>
    public FtpReply? Opening { get; private set; }

    /// <summary>Ends when the opening has come, or when none will.</summary>
    public Task Opened => opened.Task;

    /// <summary>The final reply, whatever it says.</summary>
    public Task<FtpReply> Closing { get; private set; }

    /// <summary>Makes way for a command to be posted, as the channel serves one task at a time, and goes on.</summary>
    public async Task InterruptAsync(Action post, CancellationToken cancel)
    {
        await StopAsync();
        if (control.IsOpen && Closing.IsCanceled)
        {
            post();
            Closing = ReadAsync(control.Options.Timeout, cancel);
        }
    }

    public async Task StopAsync()
    {
        await stopping.CancelAsync();
        await Closing.Ended();
    }

    public void Dispose() => stopping.Dispose();

    private async Task<FtpReply> FollowAsync()
    {
        var reply = await ReadAsync(Timeout.InfiniteTimeSpan, stopping.Token);
        if (reply.Kind != FtpReplyKind.Completed)
            stopData(Opening is null ? TimeSpan.Zero : Grace);
        return reply;
    }

    private async Task<FtpReply> ReadAsync(TimeSpan timeout, CancellationToken stop)
    {
        try
        {
            while (true)
            {
                var reply = await NextAsync(timeout, stop);
                if (reply.Kind != FtpReplyKind.Preliminary && !command.IsAnswerToNoop(reply))
                    return reply;
                if (reply.Kind == FtpReplyKind.Preliminary && Opening is null)
                {
                    Opening = reply;
                    onReply?.Invoke(reply);
                    opened.TrySetResult();
                }
            }
        }
        catch (FtpConnectionException) when (Opening is null)
        {
            // Data that is flowing may go on without the control connection; none will start.
            stopData(Grace);
            throw;
        }
        finally
        {
            opened.TrySetResult();
        }
    }

    private Task<FtpReply> NextAsync(TimeSpan timeout, CancellationToken stop) =>
        timeout == Timeout.InfiniteTimeSpan && control.Options.NoopInterval is { } interval
            ? control.NextWithNoopsAsync(command, interval, stop)
            : control.NextAsync(command, timeout, stop);
}
