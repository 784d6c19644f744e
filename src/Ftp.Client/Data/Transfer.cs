using System.IO.Compression;
using System.Net.Sockets;
using System.Security.Authentication;
using Ftp.Control;
using Ftp.Platform.Sockets;
using Ftp.Quirks;

namespace Ftp.Data;

/// <summary>
/// One data command from start to end. Servers send its replies and its data in any order, so the replies are read
/// in the background while the caller moves the data. It succeeds only if both end well.
/// </summary>
internal sealed class Transfer : IAsyncDisposable
{
    // Some servers send no 150, and would wait for the data while we waited for them.
    private static readonly TimeSpan OpeningTimeout = TimeSpan.FromSeconds(1);

    private readonly Connection connection;
    private readonly FtpTransferOptions options;
    private readonly CancellationToken cancel;
    private readonly CancellationTokenSource stopData;
    private readonly StallWatch watch;
    private Exchange? exchange;
    private Task<DataConnection>? opening;
    private ReplyFollower? replies;
    private DataConnection? data;
    private bool isOver;

    public Transfer(Connection connection, FtpTransferOptions options, CancellationToken cancel)
    {
        (this.connection, this.options, this.cancel) = (connection, options, cancel);
        stopData = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        watch = new StallWatch(Control.Options.Timeout, Activity, () => Signal(TimeSpan.Zero));
    }

    public long Bytes { get; private set; }

    /// <summary>The 125 or 150, once it has come.</summary>
    public FtpReply? Opening => replies?.Opening;

    /// <summary>The reply, if the server called the transfer done without ever saying that it had begun.</summary>
    public FtpReply? ConfirmedWithoutOpening =>
        replies is { Opening: null, Closing: { IsCompletedSuccessfully: true } closing }
        && closing.Result.Kind == FtpReplyKind.Completed
            ? closing.Result
            : null;

    public DataConnection Data => data ?? throw new InvalidOperationException("The transfer has not started.");

    /// <summary>Is cancelled by the caller, by a stall and by a refusal from the server.</summary>
    public CancellationToken Stop => stopData.Token;

    private ControlChannel Control => connection.Control;

    private ReplyFollower Replies => replies ?? throw new InvalidOperationException("No command has been sent.");

    /// <summary>Sends the command and opens the data connection.</summary>
    /// <param name="request">The data command.</param>
    /// <param name="compression">The direction of MODE Z, if that is set.</param>
    /// <param name="beforeCommand">Posts queries that are to share the command's round trip.</param>
    /// <param name="maySendEarly">The data may go before the 150, because sending it again would cost nothing.</param>
    public async Task StartAsync(
        Request request, CompressionMode? compression, Func<Task>? beforeCommand, bool maySendEarly)
    {
        var port = await connection.Ports.OpenAsync(options.OnReply, Stop);
        var turn = new TaskCompletionSource();
        opening = DataConnection.OpenAsync(port.Connecting, turn.Task, connection.Security, compression, Stop);
        await (beforeCommand?.Invoke() ?? Task.CompletedTask);
        if (options.Offset > 0)
            await RestartAsync();
        exchange = Control.Post(request);
        await Control.FlushAsync(cancel);
        replies = new ReplyFollower(Control, exchange, options.OnReply, Signal);
        watch.Start();
        try
        {
            if (connection.Security.ProtectsData && !MayShakeHandsEarly(port))
                await replies.Opened.WaitAsync(OpeningTimeout, Stop).Ended();
            turn.SetResult();
            data = await opening;
            if (!(maySendEarly && port.IsEarly && connection.Capabilities.Pipelines == true))
                await replies.Opened.WaitAsync(OpeningTimeout, Stop).Ended();
            if (replies.Opened.IsCompleted && Opening is null && (await replies.Closing).Kind != FtpReplyKind.Completed)
                throw new IOException("refused");
            Stop.ThrowIfCancellationRequested();
        }
        catch (Exception failure) when (IsOfTheData(failure))
        {
            var explained = await ExplainAsync(failure);
            if (port.IsEarly && explained is FtpRefusedException { Reply.Code: 425 })
                connection.Capabilities.NeedsConnectionFirst = true;
            if (opening.IsFaulted && port.Connecting.IsCompletedSuccessfully && explained is FtpTransferException)
                connection.Capabilities.NeedsConnectionFirst = true;
            if (port.Connecting.IsFaulted)
                connection.Ports.Doubt(port);
            throw explained;
        }
        connection.Capabilities.Learn("data", true);
        watch.IsPaused = true;
    }

    /// <summary>Waits for the network under the stall timeout, and gives a failure its true cause.</summary>
    public async ValueTask<T> GuardAsync<T>(Func<ValueTask<T>> wait)
    {
        watch.IsPaused = false;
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
        if (Replies.Opened.IsCompleted || Bytes > Pump.BufferBytes)
            options.Progress?.Report(Bytes);
    }

    /// <summary>Ends a download whose data has ended, and returns the closing reply.</summary>
    /// <param name="postEarly">Posts a query that is to share a round trip with the next transfer's port.</param>
    public async Task<FtpReply> FinishReadingAsync(Action? postEarly = null)
    {
        await GuardAsync(async () =>
        {
            await Data.EndReadingAsync(Stop);
            return true;
        });
        Data.Dispose();
        await RequestNextPortAsync(postEarly);
        return await FinishAsync();
    }

    /// <summary>Ends an upload, and returns the closing reply.</summary>
    public async Task<FtpReply> FinishWritingAsync()
    {
        var hasServerClosed = await GuardAsync(async () =>
        {
            await Data.EndWritingAsync(Stop);
            var drain = Data.DrainAsync(Stop);
            // A server that has said 226 and keeps the connection open has had its chance to read everything.
            if (await Task.WhenAny(drain, Replies.Closing) != drain)
                await drain.WaitAsync(2 * OpeningTimeout, Stop).Ended();
            return drain.IsCompletedSuccessfully;
        });
        // vsftpd confirms an upload a round trip after closing its connection, and reads no command until then. Others
        // do, and behind a proxy that has closed early, one could reach them while the data is still on its way.
        if (hasServerClosed && Signatures.IsVsftpdUpload(Opening))
            await RequestNextPortAsync();
        var reply = await FinishAsync();
        Data.Dispose();
        return reply;
    }

    /// <summary>Abandons a transfer that has not finished. The control connection ends up in step, or closed.</summary>
    public async ValueTask DisposeAsync()
    {
        watch.Dispose();
        await stopData.CancelAsync();
        if (replies is not null)
            await replies.StopAsync();
        if (opening is not null)
            await opening.Ended();
        if (!isOver && opening is { IsCompletedSuccessfully: true })
            opening.Result.Reset();
        Control.Options.Logger.DataClosed(Bytes);
        var isAnswered = replies is { Closing.IsCompletedSuccessfully: true };
        // After a failure in mid-transfer, or a NOOP, nobody knows how many replies are still to come.
        var isInStep = exchange is null || (isAnswered && !exchange.SentNoop && (isOver || Opening is null));
        var hurry = cancel.IsCancellationRequested || watch.HasStalled;
        if (!isInStep && Control.IsOpen)
            await Control.RecoverAsync(abort: !isAnswered, hurry);
        stopData.Dispose();
        replies?.Dispose();
    }

    private static bool IsOfTheData(Exception failure) => failure
        is IOException or SocketException or AuthenticationException or InvalidDataException
        or OperationCanceledException;

    // Not waiting for the 150 saves a round trip. But pyftpdlib closes a data connection that speaks before the command
    // has come, so the handshake only follows the command at once where it is unlikely to overtake it.
    private bool MayShakeHandsEarly(DataPort port) => port.Method is "EPSV" or "PASV" or "LPSV"
        && Control.Options.Proxy is null && !connection.Capabilities.NeedsConnectionFirst;

    private long Activity() => Bytes + (data?.Socket is { } socket ? SocketTuning.Traffic(socket) : 0);

    private async Task RestartAsync()
    {
        var reply = await Control.SendAsync(Request.Of("REST", options.Offset.ToString()), cancel);
        if (reply.Kind != FtpReplyKind.Intermediate)
            throw new FtpTransferException($"the server cannot resume: {reply}") { MustStartOver = true };
        options.OnReply?.Invoke(reply);
    }

    private async Task RequestNextPortAsync(Action? postFirst = null)
    {
        if (!options.MoreToCome || exchange!.SentNoop || connection.Capabilities.Pipelines != true)
            return;
        await Replies.InterruptAsync(() =>
        {
            postFirst?.Invoke();
            connection.Ports.RequestEarly();
        }, cancel);
    }

    private async Task<FtpReply> FinishAsync()
    {
        var closing = Replies.Closing;
        await closing.WaitAsync(Control.Options.Timeout, cancel).Ended();
        cancel.ThrowIfCancellationRequested();
        if (!closing.IsCompleted)
        {
            Control.Dispose();
            throw new FtpConnectionException("the server did not confirm the transfer") { IsTimeout = true };
        }
        var reply = await closing;
        if (reply.Kind != FtpReplyKind.Completed)
            throw Refusal(reply);
        if (reply.Code is 227 or 228 or 229)
        {
            Control.Dispose();
            throw new FtpConnectionException("the server's replies are out of step");
        }
        isOver = true;
        connection.Capabilities.HasTakenTlsData |= connection.Security.ProtectsData;
        options.Progress?.Report(Bytes);
        return reply;
    }

    private FtpException Refusal(FtpReply reply) =>
        (connection.Capabilities.HasTakenTlsData ? null : connection.Security.CannotResume(reply))
        ?? (FtpException)new FtpRefusedException(reply);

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
        var closing = Replies.Closing;
        if (!watch.HasStalled)
            await closing.WaitAsync(OpeningTimeout, cancel).Ended();
        if (cancel.IsCancellationRequested)
            return new OperationCanceledException(cancel);
        if (closing.Exception?.InnerException is { } lost)
            return lost;
        if (closing is { IsCompletedSuccessfully: true, Result.Kind: not FtpReplyKind.Completed })
            return Refusal(closing.Result);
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
