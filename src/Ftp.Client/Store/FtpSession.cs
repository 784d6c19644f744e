using Ftp.Control;
using Ftp.Quirks;
using Ftp.Transfers;

namespace Ftp.Store;

/// <summary>
/// A place on a server that outlasts its connections. When one is lost, the next call makes another and restores the
/// login, the folder and the settings.
/// </summary>
internal sealed class FtpSession(string host, int port, FtpOptions options)
{
    // A longer way to the working folder is replaced by the folder's full name.
    private const int MostMoves = 8;

    private FtpSession? origin;
    private int connectedClones;
    private bool wasCancelled;

    public string Host => host;

    public int Port => port;

    public FtpOptions Options { get; set; } = options;

    public Func<FtpTlsException, string>? ExplainTls { get; set; }

    public ServerCapabilities Capabilities { get; private init; } = new();

    public SessionState State { get; private init; } = new();

    /// <summary>The connection as it is now; it may have been lost.</summary>
    public FtpClient? Client { get; private set; }

    public bool IsClone => origin is not null;

    public bool CanReconnect => State.Opaque is null;

    public FtpSession Clone() => new(host, port, Options)
    {
        Capabilities = Capabilities,
        State = State.Copy(),
        ExplainTls = ExplainTls,
        origin = origin ?? this,
    };

    public async Task LoginAsync(FtpLogin login, CancellationToken cancel)
    {
        var isSecond = Client is { IsConnected: true, IsLoggedIn: true };
        if (!isSecond)
            State.LoggedIn(null);
        await TalkAsync(connection => login.RunAsync(connection, cancel), cancel);
        // Through a gateway there are two logins, which State must hear of.
        State.Note(Request.Of("USER", login.User));
        (State.Login!.Password, State.Login.Account) = (login.Password, login.Account);
    }

    /// <summary>Makes one attempt at something, on a live connection.</summary>
    public async Task<T> RunAsync<T>(Func<FtpClient, Task<T>> operation, CancellationToken cancel)
    {
        try
        {
            return await operation(await ConnectedAsync(cancel));
        }
        catch (FtpException failure) when (ExplainTls is not null && MayBeDueToTls(failure))
        {
            if (failure is FtpRefusedException { Reply.Code: 425 or 522 } && CanReconnect)
                Client!.Close();
            var suspicion = new FtpTlsException(failure.Message) { Cause = FtpTlsCause.DataConnection };
            throw new FtpTransferException(ExplainTls(suspicion), failure) { IsTimeout = failure.TimedOut };
        }
        catch (FtpRefusedException refusal) when (refusal.Reply.Code is 425 or 522 && Client?.Tls is not null
            && CanReconnect)
        {
            // The TLS session that data connections must resume may have expired.
            Client.Close();
            throw;
        }
        catch (FtpTlsException refusal) when (ExplainTls is not null && refusal.InnerException is not FtpTlsException)
        {
            throw new FtpTlsException(ExplainTls(refusal), refusal)
            {
                Certificate = refusal.Certificate,
                Cause = refusal.Cause,
            };
        }
        catch (ArgumentException failure) when (failure.GetType() == typeof(ArgumentException))
        {
            // That is how a command refuses a name which it cannot carry.
            throw new StoreException(StoreError.InvalidName, failure.Message, failure);
        }
        finally
        {
            wasCancelled = cancel.IsCancellationRequested;
        }
    }

    public Task<T> TalkAsync<T>(Func<Connection, Task<T>> talk, CancellationToken cancel) =>
        RunAsync(client => client.RunAsync(talk), cancel);

    /// <summary>Sends any command, and notes what it sets. A refusal is returned.</summary>
    public Task<FtpReply> SendAsync(string command, CancellationToken cancel) => RunAsync(async client =>
    {
        var request = Request.Parse(command);
        var reply = request is { Verb: "CWD", Argument.Length: > 0 }
            ? await ReplyOfAsync(client.ChangeDirectoryAsync(request.Argument, cancel))
            : await client.SendAsync(command, cancel);
        if (reply.Kind == FtpReplyKind.Completed || (!reply.IsFailure && !SessionState.IsMove(request)))
            State.Note(request);
        if (State.Moves > MostMoves && Capabilities.HasSlashPaths)
            await ShortenWayAsync(client, cancel);
        return reply;
    }, cancel);

    /// <summary>Returns the server's farewell, if it gives one.</summary>
    public async Task<FtpReply?> CloseAsync()
    {
        if (Client is null)
            return null;
        if (origin is not null)
            Interlocked.Decrement(ref origin.connectedClones);
        // After an interruption, nobody wants to wait for it.
        if (IsClone && wasCancelled)
            Client.Close();
        return await Client.QuitAsync();
    }

    // Nobody asked for TLS, and no data connection has worked under it.
    private bool MayBeDueToTls(FtpException failure) =>
        Options.Tls.Mode == FtpTlsMode.Preferred && Client?.Tls is not null && Capabilities.Works("data") != true
        && failure is { HasNoDataPort: true } or FtpTransferException { MustStartOver: false }
            or FtpRefusedException { Reply.Code: 425 or 521 or 522 };

    private static async Task<FtpReply> ReplyOfAsync(Task<FtpReply> command)
    {
        try
        {
            return await command;
        }
        catch (FtpRefusedException refusal)
        {
            return refusal.Reply;
        }
    }

    // The move has been made and noted, so a failure here must not have it sent again.
    private async Task ShortenWayAsync(FtpClient client, CancellationToken cancel)
    {
        try
        {
            State.ArrivedAt(await client.GetCurrentDirectoryAsync(cancel));
        }
        catch (FtpException)
        {
            // The long way still leads there.
        }
    }

    private async Task<FtpClient> ConnectedAsync(CancellationToken cancel)
    {
        if (Client is { IsConnected: true })
        {
            Client.Options = Options;
            return Client;
        }
        if (State.Opaque is { } opaque)
        {
            throw new FtpConnectionException($"the connection is lost, and a new one would lack what {opaque.Verb} set")
            {
                IsPermanent = true,
                NothingHappened = true,
            };
        }
        var isFirst = Client is null;
        Client?.Close();
        FtpClient? fresh = null;
        try
        {
            var tls = Options.Tls with { IsExpected = Options.Tls.IsExpected || Capabilities.HadTls };
            fresh = await FtpClient.ConnectAsync(host, port, Options with { Tls = tls }, Capabilities, cancel);
            Capabilities.HadTls |= fresh.Tls is not null;
            await RestoreAsync(fresh, cancel);
            if (isFirst && origin is not null)
                Interlocked.Increment(ref origin.connectedClones);
            return Client = fresh;
        }
        catch (Exception failure)
        {
            // Half restored, it would do the next thing in the wrong folder.
            fresh?.Close();
            if (isFirst && origin is not null && failure is FtpException)
                Capabilities.ConnectionLimit = 1 + origin.connectedClones;
            throw failure switch
            {
                // Often the server still counts the connection that was lost.
                FtpRefusedException refusal when !isFirst || IsClone =>
                    new FtpConnectionException($"cannot restore the session: {refusal.Message}", refusal)
                    {
                        NothingHappened = true,
                    },
                FtpConnectionException lost => lost.BeforeAnythingHappened(),
                _ => failure,
            };
        }
    }

    private async Task RestoreAsync(FtpClient fresh, CancellationToken cancel)
    {
        if (State.Login is not { } login)
            return;
        await fresh.RunAsync(async connection =>
        {
            await login.RunAsync(connection, cancel);
            if (State.ClearsControl && await connection.Security.ClearControlAsync(cancel) is { IsFailure: true } no)
                throw new FtpRefusedException(no);
            await connection.PrepareAsync(cancel);
            var replies = await connection.Control.SendAllAsync(State.Replay, cancel);
            return Array.Find(replies, reply => reply.Kind != FtpReplyKind.Completed) is { } refusal
                ? throw new FtpRefusedException(refusal)
                : true;
        });
    }
}
