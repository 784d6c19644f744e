using Ftp.Connecting;
using Ftp.Control;
using Ftp.Transfers.Trust;

namespace Ftp.Transfers.Sessions;

/// <summary>
/// A place on a server that outlasts its connections. When one is lost, the next call makes another and restores the
/// login, the folder and the settings. One caller at a time.
/// </summary>
internal sealed class Session(string host, int port, CertificateJudge judge, Func<SessionSettings> settings)
    : IAsyncDisposable
{
    // A longer way to the working folder is replaced by the folder's full name.
    private const int MostMoves = 8;

    private static readonly string[] Repeatable =
        ["CWD", "CDUP", "PWD", "TYPE", "NOOP", "SYST", "FEAT", "HELP", "STAT", "SIZE", "MLST"];

    private FtpClient? client;

    public string Host => host;

    public int Port => port;

    public CertificateJudge Judge => judge;

    public SessionSettings Settings => settings();

    public ServerHabits Habits { get; private init; } = new();

    public SessionState State { get; private init; } = new();

    /// <summary>The connection as it is now, for showing its state; it may have been lost.</summary>
    public FtpClient? Current => client;

    /// <summary>The server has refused a connection beyond this many.</summary>
    public int? ConnectionLimit { get; set; }

    /// <summary>Whether another connection can be brought to the same state.</summary>
    public bool CanBeCopied => State is { Opaque: null, Login: not null };

    /// <summary>A session in the same place, which connects when it is first used.</summary>
    public Session Copy() => new(host, port, judge, settings) { Habits = Habits, State = State.Copy() };

    /// <summary>Makes the first connection, and returns the greeting.</summary>
    public async Task<FtpReply> OpenAsync(CancellationToken cancel)
    {
        var retry = new Retry(Settings);
        while (true)
        {
            try
            {
                return (await ConnectedAsync(cancel)).Greeting;
            }
            catch (FtpConnectionException failure) when (Settings.RetryWait is not null && retry.Allows(failure))
            {
                await retry.PauseAsync(failure, cancel);
            }
        }
    }

    public async Task LoginAsync(Login login, CancellationToken cancel)
    {
        var isSecond = client is { IsConnected: true, IsLoggedIn: true };
        if (!isSecond)
            State.LoggedIn(null);
        try
        {
            await TalkAsync(connection => login.RunAsync(connection, cancel), cancel);
        }
        catch (FtpRefusedException refusal)
        {
            throw LoginFailure(refusal);
        }
        // Through a gateway there are two logins, which State must hear of.
        State.Note(Request.Of("USER", login.User));
        (State.Login!.Password, State.Login.Account) = (login.Password, login.Account);
        if (!isSecond)
            await TalkAsync(PrepareAsync, cancel);

        async Task<bool> PrepareAsync(Connection connection)
        {
            await connection.PrepareAsync(cancel);
            return true;
        }
    }

    /// <summary>Runs something that may safely be run again, and does so after a passing fault.</summary>
    public async Task<T> RunAsync<T>(Func<FtpClient, Task<T>> operation, CancellationToken cancel)
    {
        var retry = new Retry(Settings);
        while (true)
        {
            try
            {
                return await operation(await ConnectedAsync(cancel));
            }
            catch (FtpException failure) when (MayRetry(retry, failure))
            {
                await retry.PauseAsync(failure, cancel);
            }
        }
    }

    /// <summary>Like RunAsync, for what the library's API has no method for.</summary>
    public Task<T> TalkAsync<T>(Func<Connection, Task<T>> talk, CancellationToken cancel) =>
        RunAsync(client => client.RunAsync(talk), cancel);

    /// <summary>Sends a command of the user's, and notes what it sets. A refusal is returned.</summary>
    public async Task<FtpReply> SendAsync(Request request, CancellationToken cancel)
    {
        var reply = Repeatable.Contains(request.Verb)
            ? await RunAsync(Send, cancel)
            : await this.RunOnceAsync(Send, request.Verb, hasHappened: null, cancel);
        if (!reply.IsFailure)
            State.Note(request);
        if (State.Moves > MostMoves && Habits.HasSlashPaths)
            State.ArrivedAt(await RunAsync(client => client.GetCurrentDirectoryAsync(cancel), cancel));
        return reply;

        Task<FtpReply> Send(FtpClient client) => request is { Verb: "CWD", Argument.Length: > 0 }
            ? Refusable(client.ChangeDirectoryAsync(request.Argument, cancel))
            : client.RunAsync(connection => connection.SendAsync(request, cancel));
    }

    public async Task<FtpReply> ExpectAsync(Request request, CancellationToken cancel) =>
        await SendAsync(request, cancel) is var reply && reply.IsFailure ? throw new FtpRefusedException(reply) : reply;

    /// <summary>Whether a failure deserves another try, which may need a new connection.</summary>
    public bool MayRetry(Retry retry, Exception failure, long reached = 0)
    {
        if ((State.Opaque is not null && client?.IsConnected != true) || !retry.Allows(failure, reached))
            return false;
        // The TLS session that data connections must resume may have expired.
        if (failure is FtpRefusedException { Reply.Code: 425 or 522 } && client?.Tls is not null
            && State.Opaque is null)
        {
            client.Close();
        }
        return true;
    }

    /// <summary>A live connection in this session's state. Makes one try at a new one if need be.</summary>
    public async Task<FtpClient> ConnectedAsync(CancellationToken cancel)
    {
        var now = Settings;
        var options = now.Options with { MayBlock = true, Tls = judge.Options with { ProtectData = now.ProtectData } };
        if (client is { IsConnected: true })
        {
            client.Options = options;
            return client;
        }
        if (State.Opaque is { } opaque)
        {
            throw new FtpConnectionException($"the connection is lost, and a new one would lack what {opaque.Verb} set")
            {
                IsPermanent = true,
                NothingHappened = true,
            };
        }
        client?.Close();
        try
        {
            client = await FtpClient.ConnectAsync(host, port, options, Habits, cancel);
            await RestoreAsync(client, cancel);
            return client;
        }
        catch (Exception failure)
        {
            // Half restored, it would do the next thing in the wrong folder.
            client?.Close();
            throw failure switch
            {
                FtpTlsException refusal => judge.Explain(refusal),
                // Often the server still counts the connection that was lost.
                FtpRefusedException refusal =>
                    new FtpConnectionException($"cannot restore the session: {refusal.Message}", refusal)
                    {
                        NothingHappened = true,
                    },
                FtpConnectionException lost => lost.BeforeAnythingHappened(),
                _ => failure,
            };
        }
    }

    /// <summary>Returns the server's farewell, if it gives one.</summary>
    public async Task<FtpReply?> CloseAsync() => client is null ? null : await client.QuitAsync();

    public async ValueTask DisposeAsync() => await CloseAsync();

    private static async Task<FtpReply> Refusable(Task<FtpReply> command)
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

    private Failure LoginFailure(FtpRefusedException refusal)
    {
        return client?.Tls is null && Login.DemandsTls(refusal.Reply)
            ? new Failure(
                ExitCode.Tls, "the server requires TLS; connect with -z secure, and without -z nossl or -c", refusal)
            : new Failure(ExitCode.Login, "Login failed.", refusal);
    }

    private async Task RestoreAsync(FtpClient fresh, CancellationToken cancel)
    {
        if (State.Login is not { } login)
            return;
        await fresh.RunAsync(async connection =>
        {
            await login.RunAsync(connection, cancel);
            await connection.PrepareAsync(cancel);
            var replies = await connection.Control.SendAllAsync(State.Replay, cancel);
            return Array.Find(replies, reply => reply.IsFailure) is { } refusal
                ? throw new FtpRefusedException(refusal)
                : true;
        });
    }
}
