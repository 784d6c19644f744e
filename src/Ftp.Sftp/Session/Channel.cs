using Ftp.Sftp.Packets;
using Ftp.Sftp.Ssh;
using Ftp.Transfers;

namespace Ftp.Sftp.Session;

#pragma warning disable CA1001 // The timer ends with the channel, and the semaphore holds no handle.

/// <summary>
/// SFTP over one ssh process. Any number of requests may be out at once, and each gets the reply with its id, in
/// whatever order they come. Once it has failed, so does every request.
/// </summary>
internal sealed class Channel
{
    private const uint Version = 3;

    // Silence is counted in ticks, so that time in which the process was stopped does not count.
    private const int TicksToTimeout = 8;
    private static readonly TimeSpan QuitTimeout = TimeSpan.FromSeconds(0.5);

    private readonly SshCommand command;
    private readonly SshProcess ssh;
    private readonly Outbox outbox;
    private readonly Timer watchdog;
    private readonly Lock gate = new();
    private readonly Dictionary<uint, TaskCompletionSource<Reply>> pending = [];
    private readonly TaskCompletionSource<Reply> greeting = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile StoreException? failure;
    private volatile int silentTicks;
    private uint lastSent, lastAnswered;
    private int transfers;

    public Channel(SshCommand command, SshProcess ssh)
    {
        (this.command, this.ssh) = (command, ssh);
        outbox = new Outbox(ssh.Input, () => silentTicks = 0);
        watchdog = new Timer(_ => Tick());
        new Thread(Receive) { IsBackground = true }.Start();
    }

    public bool IsOpen => failure is null;

    public TimeSpan Timeout
    {
        get;
        set
        {
            lock (gate)
            {
                if (field == value || failure is not null)
                    return;
                (field, silentTicks) = (value, 0);
                var period = value > TimeSpan.Zero
                    ? (long)Math.Clamp(value.TotalMilliseconds / TicksToTimeout, 1, 1e9)
                    : -1;
                watchdog.Change(period, period);
            }
        }
    }

    public IReadOnlySet<string> Extensions { get; private set; } = new HashSet<string>();

    public ServerLimits Limits { get; private set; } = new();

    /// <summary>Holds the number of open directories to the limit.</summary>
    public SemaphoreSlim Directories { get; } = new(0);

    /// <summary>Whether the server has been seen to answer out of order, and so may write out of order too.</summary>
    public bool Reorders { get; private set; }

    /// <summary>How many files are being read or written.</summary>
    public int Transfers => transfers;

    public void CountTransfer(int change) => Interlocked.Add(ref transfers, change);

    /// <summary>Waits for the login, and learns what the server can do.</summary>
    public async Task GreetAsync(CancellationToken cancel)
    {
        var init = new Request(PacketType.Init);
        init.Seal(Version);
        outbox.Add(init);
        var reply = await greeting.Task.WaitAsync(cancel);
        Extensions = reply.AsExtensions();
        if (reply.Id != Version)
            throw new BadPacketException($"version {reply.Id} of SFTP, and only version {Version} is spoken here");
        ssh.ForgetComplaints();
        if (Extensions.Contains(ServerLimits.Extension)
            && await AskAsync(new Request(PacketType.Extended).Add(ServerLimits.Extension), cancel)
                is { Type: PacketType.ExtendedReply } limits)
        {
            Limits = ServerLimits.Read(limits.Expect(PacketType.ExtendedReply, ServerLimits.Extension));
        }
        Directories.Release(Limits.Files);
    }

    /// <summary>Queues a request at once. The reply need not be waited for.</summary>
    public Task<Reply> Send(Request request)
    {
        if (request.Path is { } path)
            command.Options.Logger.Sent(request.Type, path);
        var reply = new TaskCompletionSource<Reply>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
        {
            if (failure is not null)
                return Task.FromException<Reply>(Failure(mayHaveHappened: false));
            request.Seal(++lastSent);
            pending[lastSent] = reply;
            outbox.Add(request);
        }
        return reply.Task;
    }

    public Task<Reply> AskAsync(Request request, CancellationToken cancel) =>
        cancel.IsCancellationRequested ? Task.FromCanceled<Reply>(cancel) : Send(request).WaitAsync(cancel);

    /// <summary>Sends OPEN or OPENDIR. A handle that comes after the caller has given up is closed.</summary>
    public async Task<Reply> OpenAsync(Request request, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        var opening = Send(request);
        try
        {
            return await opening.WaitAsync(cancel);
        }
        catch (OperationCanceledException)
        {
            _ = CloseLateAsync();
            throw;
        }

        async Task CloseLateAsync() => await Send(new Request(PacketType.Close, (await opening).AsHandle("")));
    }

    /// <summary>Lets the server finish what it was sent, and ends ssh.</summary>
    public async Task CloseAsync()
    {
        outbox.Close();
        await ended.Task.WaitAsync(QuitTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Abort();
    }

    /// <summary>Ends ssh now, and fails every request. The first reason stands.</summary>
    public void Abort(StoreException? reason = null)
    {
        lock (gate)
        {
            if (failure is not null)
                return;
            failure = reason
                ?? new StoreException(StoreError.ConnectionLost, $"the connection to {command.Host} is closed");
            greeting.TrySetException(Failure(mayHaveHappened: false));
            foreach (var request in pending.Values)
                request.SetException(Failure(mayHaveHappened: true));
            pending.Clear();
            watchdog.Dispose();
        }
        outbox.Close();
        ssh.Terminate();
    }

    private StoreException Failure(bool mayHaveHappened) => new(failure!.Kind, failure.Message, failure)
    {
        IsTransient = failure.IsTransient,
        TimedOut = failure.TimedOut,
        MayHaveHappened = mayHaveHappened,
        IsFatal = true,
    };

    private void Tick()
    {
        lock (gate)
            silentTicks = pending.Count > 0 || !greeting.Task.IsCompleted ? silentTicks + 1 : 0;
        if (silentTicks > TicksToTimeout)
        {
            var message = $"{command.Host} did not answer for {Timeout.TotalSeconds:0.###} seconds";
            Abort(new StoreException(StoreError.ConnectionLost, message) { TimedOut = true });
        }
    }

    private void Receive()
    {
        try
        {
            // Small, so that most of a large block is read straight into its own buffer.
            var input = new BufferedStream(ssh.Output, 16 * 1024);
            while (Reply.Read(input) is { } reply)
                Deliver(reply);
            if (IsOpen)
                Abort(ssh.Explain(command.Host, wasConnected: greeting.Task.IsCompleted));
        }
        catch (Exception broken) when (broken is BadPacketException or IOException)
        {
            Abort(broken as StoreException ?? new StoreException(StoreError.ConnectionLost, broken.Message, broken));
        }
        ssh.Reap();
        ended.SetResult();
    }

    private void Deliver(Reply reply)
    {
        TaskCompletionSource<Reply>? request;
        lock (gate)
        {
            silentTicks = 0;
            if (greeting.TrySetResult(reply))
                return;
            if (!pending.Remove(reply.Id, out request))
                throw new BadPacketException("a reply to no request");
            Reorders |= reply.Id != ++lastAnswered;
        }
        request.SetResult(reply);
    }
}
