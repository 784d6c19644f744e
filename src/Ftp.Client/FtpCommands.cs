using Ftp.Control;
using Ftp.Data;
using Ftp.Queries;
using Ftp.Store;

namespace Ftp;

/// <summary>
/// The side of an <see cref="FtpStore"/> that other stores lack: logins, raw commands and raw listings. Each method
/// makes one attempt, and connects again first if the connection is lost.
/// </summary>
public sealed class FtpCommands
{
    private readonly FtpSession session;

    internal FtpCommands(FtpSession session) => this.session = session;

    /// <summary>Who has logged in, or has begun to.</summary>
    public string? User => session.State.Login?.User;

    /// <summary>The answer to SYST, once it has been asked.</summary>
    public string? SystemType => session.Capabilities.SystemType;

    /// <summary>What the server offers; null until that has been asked.</summary>
    public FtpFeatures? Features => session.Capabilities.Features;

    /// <summary>Whether it is MVS, OS/400, VM or VMS, where files are text unless the user says otherwise.</summary>
    public bool KeepsRecords => session.Capabilities.KeepsRecords;

    /// <summary>Why the connection is in clear text although TLS was preferred; null if the server has none.</summary>
    public string? TlsFailure => session.Capabilities.TlsFailure;

    /// <summary>Whether CCC has put the commands and replies of a TLS connection back into clear text.</summary>
    public bool IsControlCleared => session.State.ClearsControl;

    /// <summary>Changes whenever the working directory may have.</summary>
    public string Place => string.Join('\n', session.State.Replay.Select(step => step.Line).Prepend(User));

    /// <summary>Whether a command does no harm if it is sent a second time after its reply was lost.</summary>
    public static bool IsRepeatable(string command) => command.TrimStart(' ').Split(' ')[0].ToUpperInvariant()
        is "CWD" or "CDUP" or "PWD" or "TYPE" or "NOOP" or "SYST" or "FEAT" or "HELP" or "STAT" or "SIZE" or "MLST";

    /// <summary>Connects, and returns the greeting.</summary>
    public Task<FtpReply> OpenAsync(CancellationToken cancel) =>
        session.RunAsync(client => Task.FromResult(client.Greeting), cancel);

    /// <summary>Logs in, now and after each lost connection.</summary>
    public Task LoginAsync(FtpLogin login, CancellationToken cancel) => session.LoginAsync(login, cancel);

    /// <summary>
    /// Sends one command line, and returns its final reply even if that is a refusal. After one whose effect is
    /// unknown, the store neither connects again nor can be cloned.
    /// </summary>
    public Task<FtpReply> SendAsync(string command, CancellationToken cancel) => session.SendAsync(command, cancel);

    /// <summary>The reply to SIZE, which is asked in binary.</summary>
    public Task<FtpReply> AskSizeAsync(string path, CancellationToken cancel) => session.TalkAsync(async connection =>
    {
        await connection.EnsureTypeAsync(Connection.Binary, cancel);
        return await connection.Control.SendAsync(Request.Of("SIZE", path), cancel);
    }, cancel);

    /// <summary>The reply to MDTM.</summary>
    public Task<FtpReply> AskModifiedAsync(string path, CancellationToken cancel) =>
        session.TalkAsync(connection => connection.Control.SendAsync(StampQuery.TimeRequest(path), cancel), cancel);

    /// <summary>The lines of LIST, NLST or MLSD as they came, and the reply that ended them.</summary>
    /// <param name="command">The verb and its argument.</param>
    /// <param name="onReply">Receives each reply that leads up to the lines.</param>
    /// <param name="cancel">Aborts the listing.</param>
    public Task<(IReadOnlyList<string> Lines, FtpReply Reply)> ListLinesAsync(
        string command, Action<FtpReply>? onReply, CancellationToken cancel) => session.TalkAsync(async connection =>
        {
            List<string> lines = [];
            var end = await new Lister(connection, cancel)
                .ReadLinesAsync(Request.Parse(command), Lister.Collector(lines), onReply);
            return ((IReadOnlyList<string>)lines, end.Reply);
        }, cancel);

    /// <summary>Asks for data connections to be encrypted, or not, and returns the reply.</summary>
    public Task<FtpReply> ProtectDataAsync(bool encrypt, CancellationToken cancel) =>
        session.TalkAsync(connection => connection.Security.ProtectAsync(encrypt, cancel), cancel);

    /// <summary>Gets back in step with the server's replies.</summary>
    public Task ResynchronizeAsync(CancellationToken cancel) => session.TalkAsync(async connection =>
    {
        await connection.Control.RecoverAsync(abort: false, hurry: false);
        return true;
    }, cancel);

    /// <summary>Gives the ways to make a data connection that have failed another chance.</summary>
    public void ForgetDataMethods()
    {
        foreach (var method in DataPorts.AllMethods)
            session.Capabilities.Forget(method);
    }

    /// <summary>Closes the connection, and returns the server's farewell if it gives one.</summary>
    public Task<FtpReply?> QuitAsync() => session.CloseAsync();
}
