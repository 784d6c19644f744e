using System.IO.Compression;
using System.Net.Sockets;
using System.Security.Authentication;
using Ftp.Control;
using Ftp.Platform.Sockets;

namespace Ftp.Data;

/// <summary>
/// The course of one data command. Its replies and its data are two stories that servers tell in any order, so one
/// task follows the replies while the caller moves the data. It succeeds only if both end well.
/// </summary>
internal sealed class Transfer : IAsyncDisposable
{
    // Some servers send no 150, and would wait for the data while we waited for them.
    private static readonly TimeSpan PatienceForOpening = TimeSpan.FromSeconds(1);

    // Bytes in flight when the server gives up are still worth having.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(250);

    private readonly Connection connection;
    private readonly FtpTransferOptions options;
    private readonly CancellationToken cancel;
    private readonly CancellationTokenSource stopData, stopReplies = new();
    private readonly TaskCompletionSource opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private StallWatch? watch;
    private Exchange? exchange;
    private Task<DataConnection>? opening;
    private Task<FtpReply>? closing;
    private DataConnection? data;
    private bool isOver;

    public Transfer(Connection connection, FtpTransferOptions options, CancellationToken cancel)
    {
        (this.connection, this.options, this.cancel) = (connection, options, cancel);
        stopData = CancellationTokenSource.CreateLinkedTokenSource(cancel);
    }

    public long Bytes { get; private set; }

    /// <summary>The 125 or 150, once it has come.</summary>
    public FtpReply? Opening { get; private set; }

    /// <summary>The reply, if the server called the transfer done without ever saying that it had begun.</summary>
    public FtpReply? ConfirmedWithoutOpening =>
        Opening is null && closing is { IsCompletedSuccessfully: true, Result.IsFailure: false }
            ? closing.Result
            : null;

    public DataConnection Data => data ?? throw new InvalidOperationException("The transfer has not started.");

    /// <summary>Is cancelled by the caller, by a stall and by a refusal from the server.</summary>
    public CancellationToken Stop => stopData.Token;

    private ControlChannel Control => connection.Control;

    /// <summary>Sends the command and opens the data connection.</summary>
    /// <param name="request">The data command.</param>
    /// <param name="compression">The direction of MODE Z, if that is set.</param>
    /// <param name="beforeCommand">Posts queries that are to share the command's round trip.</param>
    /// <param name="mayRush">The data may go before the 150, because sending it again would cost nothing.</param>
    public async Task StartAsync(Request request, CompressionMode? compression, Func<Task>? beforeCommand, bool mayRush)
    {
        var port = await connection.Ports.OpenAsync(options.Heard, Stop);
        var turn = new TaskCompletionSource();
        opening = DataConnection.OpenAsync(port.Socket, turn.Task, connection.Security, compression, Stop);
        await (beforeCommand?.Invoke() ?? Task.CompletedTask);
        if (options.Offset > 0)
            await RestartAsync();
        exchange = Control.Post(request);
        await Control.FlushAsync(cancel);
        closing = FollowRepliesAsync(exchange);
        watch = new StallWatch(Control.Options.Timeout, Activity, () => Signal(TimeSpan.Zero));
        try
        {
            if (connection.Security.ProtectsData && !MayShakeHandsEarly(port))
            {
                await opened.Task.WaitAsync(PatienceForOpening, Stop).Ended();
            }
            turn.SetResult();
            data = await opening;
            if (!(mayRush && port.IsEarly && connection.Habits.Pipelines == true))
                await opened.Task.WaitAsync(PatienceForOpening, Stop).Ended();
            if (closing.IsCompleted && Opening is null && (await closing).IsFailure)
                throw new IOException("refused");
            Stop.ThrowIfCancellationRequested();
        }
        catch (Exception failure) when (IsOfTheData(failure))
        {
            var explained = await ExplainAsync(failure);
            if (port.IsEarly && explained is FtpRefusedException { Reply.Code: 425 })
                connection.Habits.NeedsConnectionFirst = true;
            if (opening.IsFaulted && port.Socket.IsCompletedSuccessfully && explained is FtpTransferException)
                connection.Habits.NeedsConnectionFirst = true;
            if (port.Socket.IsFaulted)
                connection.Ports.Doubt(port);
            throw explained;
        }
        watch.IsPaused = true;
    }

    /// <summary>Waits for the network under the stall timeout, and gives a failure its true cause.</summary>
    public async ValueTask<T> GuardAsync<T>(Func<ValueTask<T>> wait)
    {
        watch!.IsPaused = false;
        try
        {
            return await wait();
        }
        catch (Exception failure) when (IsOfTheData(failure))
        {
            throw await ExplainAsync(failure);
        }
        finally
        {
            watch.IsPaused = true;
        }
    }

    public void Count(int bytes)
    {
        Bytes += bytes;
        if (opened.Task.IsCompleted || Bytes > Pump.BufferBytes)
            options.Progress?.Report(Bytes);
    }

    /// <summary>Ends a download whose data has ended, and returns the closing reply.</summary>
    public async Task<FtpReply> FinishReadingAsync()
    {
        await GuardAsync(async () =>
        {
            await Data.EndReadingAsync(Stop);
            return true;
        });
        Data.Dispose();
        if (options.MoreToCome && !exchange!.SentNoop)
            await RequestNextPortAsync();
        return await FinishAsync();
    }

    /// <summary>Ends an upload, and returns the closing reply.</summary>
    public async Task<FtpReply> FinishWritingAsync()
    {
        await GuardAsync(async () =>
        {
            await Data.EndWritingAsync(Stop);
            var drain = Data.DrainAsync(Stop);
            // A server that has said 226 and keeps the connection open has had its chance to read everything.
            if (await Task.WhenAny(drain, closing!) != drain)
                await drain.WaitAsync(2 * PatienceForOpening, Stop).Ended();
            return true;
        });
        var reply = await FinishAsync();
        Data.Dispose();
        return reply;
    }

    /// <summary>Abandons a transfer that has not finished. The control connection ends up in step, or closed.</summary>
    public async ValueTask DisposeAsync()
    {
        watch?.Dispose();
        await stopData.CancelAsync();
        await StopFollowingAsync();
        if (opening is not null)
            await opening.Ended();
        if (!isOver && opening is { IsCompletedSuccessfully: true })
            opening.Result.Reset();
        Control.Options.Logger.DataClosed(Bytes);
        var isAnswered = closing is { IsCompletedSuccessfully: true };
        // After a failure in mid-transfer, or a NOOP, nobody knows how many replies are still to come.
        var isInStep = exchange is null || (isAnswered && !exchange.SentNoop && (isOver || Opening is null));
        var hurry = cancel.IsCancellationRequested || watch?.HasStalled == true;
        if (!isInStep && Control.IsOpen)
            await Control.RecoverAsync(abort: !isAnswered, hurry);
        stopData.Dispose();
        stopReplies.Dispose();
    }

    private static bool IsOfTheData(Exception failure) => failure
        is IOException or SocketException or AuthenticationException or InvalidDataException
        or OperationCanceledException;

    // Not waiting for the 150 saves a round trip. But pyftpdlib closes a data connection that speaks before the command
    // has come, so the handshake only follows the command at once where it is unlikely to overtake it.
    private bool MayShakeHandsEarly(DataPort port) => port.Method is "EPSV" or "PASV" or "LPSV"
        && Control.Options.Proxy is null && !connection.Habits.NeedsConnectionFirst;

    private long Activity() => Bytes + (data is null ? 0 : SocketTuning.Traffic(data.Socket));

    private async Task RestartAsync()
    {
        var reply = await Control.SendAsync(Request.Of("REST", options.Offset.ToString()), cancel);
        if (reply.Kind != FtpReplyKind.Intermediate)
            throw new FtpTransferException($"the server cannot resume: {reply}") { MustStartOver = true };
        options.Heard?.Invoke(reply);
    }

    // The control channel serves one task at a time, so the follower makes way.
    private async Task RequestNextPortAsync()
    {
        await StopFollowingAsync();
        if (!Control.IsOpen)
            return;
        if (closing!.IsCanceled)
        {
            connection.Ports.RequestEarly();
            closing = ReadRepliesAsync(exchange!, Control.Options.Timeout, cancel);
        }
    }

    private async Task StopFollowingAsync()
    {
        await stopReplies.CancelAsync();
        if (closing is not null)
            await closing.Ended();
    }

    private async Task<FtpReply> FinishAsync()
    {
        await closing!.WaitAsync(Control.Options.Timeout, cancel).Ended();
        cancel.ThrowIfCancellationRequested();
        if (!closing.IsCompleted)
        {
            Control.Dispose();
            throw new FtpConnectionException("the server did not confirm the transfer") { IsTimeout = true };
        }
        var reply = await closing;
        if (reply.Kind != FtpReplyKind.Completed)
            throw new FtpRefusedException(reply);
        isOver = true;
        options.Progress?.Report(Bytes);
        return reply;
    }

    private async Task<FtpReply> FollowRepliesAsync(Exchange command)
    {
        var reply = await ReadRepliesAsync(command, Timeout.InfiniteTimeSpan, stopReplies.Token);
        if (reply.Kind != FtpReplyKind.Completed)
            Signal(Opening is null ? TimeSpan.Zero : Grace);
        return reply;
    }

    private async Task<FtpReply> ReadRepliesAsync(Exchange command, TimeSpan timeout, CancellationToken stop)
    {
        try
        {
            while (true)
            {
                var reply = timeout == Timeout.InfiniteTimeSpan && Control.Options.NoopInterval is { } interval
                    ? await Control.NextWithNoopsAsync(command, interval, stop)
                    : await Control.NextAsync(command, timeout, stop);
                if (reply.Kind != FtpReplyKind.Preliminary && !command.IsAnswerToNoop(reply))
                    return reply;
                if (reply.Kind == FtpReplyKind.Preliminary && Opening is null)
                {
                    Opening = reply;
                    options.Heard?.Invoke(reply);
                    opened.TrySetResult();
                }
            }
        }
        catch (FtpConnectionException) when (Opening is null)
        {
            // Data that is flowing may go on without the control connection; none will start.
            Signal(Grace);
            throw;
        }
        finally
        {
            opened.TrySetResult();
        }
    }

    private void Signal(TimeSpan delay)
    {
        try
        {
            stopData.CancelAfter(delay);
        }
        catch (ObjectDisposedException)
        {
            // A late tick of the stall timer.
        }
    }

    // When the data connection breaks, the control connection usually says why a moment later.
    private async Task<Exception> ExplainAsync(Exception failure)
    {
        if (!watch!.HasStalled)
            await closing!.WaitAsync(PatienceForOpening, cancel).Ended();
        if (cancel.IsCancellationRequested)
            return new OperationCanceledException(cancel);
        if (closing!.Exception?.InnerException is { } lost)
            return lost;
        if (closing is { IsCompletedSuccessfully: true, Result.IsFailure: true })
            return new FtpRefusedException(closing.Result);
        if (watch.HasStalled)
        {
            return new FtpTransferException($"the transfer stalled for {Control.Options.Timeout.TotalSeconds:0.#} s")
            {
                IsTimeout = true,
            };
        }

        var reason = (failure.InnerException as SocketException ?? failure).Message;
        return new FtpTransferException($"the data connection failed: {reason}", failure);
    }
}
