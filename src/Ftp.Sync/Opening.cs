using System.IO.Abstractions;
using Ftp.Connecting;
using Ftp.Control;
using Ftp.Platform.Descriptors;
using Ftp.Sync.Arguments;
using Ftp.Sync.Output;
using Ftp.Terminal;
using Ftp.Transfers;
using Ftp.Transfers.Accounts;
using Ftp.Transfers.Local;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trees;
using Ftp.Transfers.Trust;

namespace Ftp.Sync;

/// <summary>Connects, logs in and enters the remote folder, with the logins and certificates that ftp knows.</summary>
internal sealed class Opening(IFileSystem files, Options options, Report report)
{
    private readonly UserFolders folders = new(Environment.GetEnvironmentVariable);

    /// <summary>A session that is not yet connected.</summary>
    public Session NewSession(HostName host)
    {
        var port = host.Port ?? options.Tls.DefaultPort;
        var certificates = new KnownCertificates(files, folders.StateFile("certificates"));
        var isLogged = report.Shows(Level.Matching) || options.Tls.IsDebugging;
        var settings = new SessionSettings
        {
            Options = isLogged ? new FtpOptions { Logger = new DialogueLog(report) } : new FtpOptions(),
            ListingZone = options.Bias,
            Retrying = reason => report.Say(Level.Details, reason),
        };
        var judge = new CertificateJudge(host.Name, port, options.Tls, certificates);
        return new Session(host.Name, port, judge, () => settings);
    }

    public async Task OpenAsync(Session session, CancellationToken cancel)
    {
        var login = LoginFor(session);
        await session.OpenAsync(cancel);
        report.Say(Level.Details, $"connected to {session.Host} port {session.Port}");
        ShowCertificate(session);
        try
        {
            await session.LoginAsync(login, cancel);
        }
        catch (Failure failure) when (failure.Code == ExitCode.Login && Failure.ReplyOf(failure) is { } reply)
        {
            throw new Failure(ExitCode.Login, $"cannot log in to {session.Host} as {login.User}: {reply.Text}");
        }
        if (options.RemoteFolder is { } folder)
            await EnterAsync(session, folder, cancel);
        report.RemoteRoot = await WorkingFolderAsync(session, cancel);
        report.Say(Level.Details, $"logged in as {login.User}; the remote folder is {report.InFull("")}");
    }

    private static async Task EnterAsync(Session session, string folder, CancellationToken cancel)
    {
        try
        {
            var path = session.Habits.HasSlashPaths ? folder.Replace('\\', '/') : folder;
            await session.ExpectAsync(Request.Of("CWD", path), cancel);
        }
        catch (FtpRefusedException refusal)
        {
            throw RemoteFolders.Naming($"cannot enter the remote folder {folder}", refusal);
        }
    }

    // It is only for show, so a server that will not tell is no obstacle.
    private static async Task<string?> WorkingFolderAsync(Session session, CancellationToken cancel)
    {
        try
        {
            return await session.RunAsync(client => client.GetCurrentDirectoryAsync(cancel), cancel);
        }
        catch (FtpException failure) when (failure is not (FtpConnectionException or FtpTlsException))
        {
            return null;
        }
    }

    private static string Ask(string what, string whose, CancellationToken cancel)
    {
        using var terminal = new UserTerminal();
        if (terminal.TryReadSecret(Printable.Escape($"{what} for {whose}: "), cancel, out var secret))
            return secret ?? throw new Failure(ExitCode.Login, $"no {what.ToLowerInvariant()} was typed");
        var places = what == "Password" ? "~/.netrc, FTP_PASSWORD or -P" : "~/.netrc";
        throw new Failure(ExitCode.Login,
            $"there is no terminal to ask for the {what.ToLowerInvariant()} of {whose}; give it in {places}");
    }

    private Login LoginFor(Session session)
    {
        var entry = options is { User: not null, Password: not null }
            ? null
            : Netrc.Load(files, folders.Netrc).Find(session.Host, session.Port, options.User);
        entry?.Warnings.ForEach(report.Warn);
        var user = options.User ?? entry?.Login ?? "anonymous";
        // A real password must not go to a server that logs it as a visitor's address.
        var password = options.Password ?? (Login.IsAnonymous(user)
            ? entry?.Password ?? Login.AnonymousPassword
            : Environment.GetEnvironmentVariable("FTP_PASSWORD") is { Length: > 0 } set ? set : entry?.Password);
        return new Login(user, password, entry?.Account)
        {
            Ask = (what, cancel) => Ask(what, $"{user}@{session.Host}", cancel),
        };
    }

    private void ShowCertificate(Session session)
    {
        if (session.Current?.Tls is not { } tls)
            return;
        var level = options.Tls.IsVerbose ? Level.Actions : Level.Details;
        report.Say(level, $"TLS: {tls.Protocol}, {tls.Cipher}");
        foreach (var line in CertificateText.Describe(tls.Certificate))
            report.Say(level, $"    {line}");
        if (StandardStreams.ErrorIsTerminal)
            Array.ForEach(session.Judge.FirstUseNotice, report.Aside);
    }
}
