using Ftp.Sftp.Ssh;
using Ftp.Transfers;

namespace Ftp.Sftp.Session;

#pragma warning disable CA1001 // The semaphore holds no handle.

/// <summary>The one connection of a store and its clones. It lasts until the last of them lets go.</summary>
internal sealed class SharedSession(SshCommand command)
{
    private readonly Login login = new(command);
    private readonly SemaphoreSlim turn = new(1);
    private volatile Channel? channel;
    private volatile StoreException? lastFailure;
    private int users = 1;

    public SshCommand Command => command;

    /// <summary>The latest connection, which may have been lost.</summary>
    public Channel? Channel => channel;

    public TimeSpan Timeout
    {
        get;
        set
        {
            field = value;
            channel?.Timeout = value;
        }
    } = command.Options.Timeout;

    public SharedSession Share()
    {
        Interlocked.Increment(ref users);
        return this;
    }

    public async ValueTask ReleaseAsync()
    {
        if (Interlocked.Decrement(ref users) == 0 && channel is { } open)
            await open.CloseAsync();
    }

    /// <summary>The first caller to find no connection makes one, and the others share the outcome.</summary>
    public async ValueTask<Channel> ConnectAsync(CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        if (channel is { IsOpen: true } open)
            return open;
        var earlier = lastFailure;
        await turn.WaitAsync(cancel);
        try
        {
            if (channel is { IsOpen: true } made)
                return made;
            // A login that was refused is never tried again, as that could lock the account.
            if (lastFailure is { } failure && (failure != earlier || failure.Kind == StoreError.Login))
                throw failure.WithMessage(failure.Message);
            try
            {
                return channel = await login.RunAsync(Timeout, cancel);
            }
            catch (StoreException refusal)
            {
                lastFailure = refusal;
                throw;
            }
        }
        finally
        {
            turn.Release();
        }
    }
}
