using Ftp.Connecting;
using Ftp.Shell.Lines;
using Ftp.Shell.Macros;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Transfers;
using Ftp.Transfers.Accounts;
using Ftp.Transfers.Sessions;
using Ftp.Transfers.Trust;

namespace Ftp.Shell.Sites;

/// <summary>Connects and logs in, as the settings and .netrc say.</summary>
internal sealed class Opening(
    Connections connections, ShellSettings settings, Credentials credentials, KnownCertificates certificates,
    Dialogue dialogue, Printer printer, MacroTable macros)
{
    // For the first connection and the second: whether it goes through a gateway. The setting may change meanwhile.
    private readonly Dictionary<bool, bool> isGated = [];

    /// <summary>Whether a person is watching, who should hear of a certificate's first use. Emacs must not.</summary>
    public bool ShowsFirstUse { get; init; }

    /// <summary>The last site that was tried, and the certificate that it was refused for, if it was.</summary>
    public (string Host, int Port, FtpCertificate? Refused)? LastTried { get; private set; }

    /// <summary>A login that could not even begin, for want of its password, counts too.</summary>
    public bool HasTriedLogin { get; private set; }

    public int PortOf(Site site) => NamedPort(site) ?? settings.Tls.DefaultPort;

    /// <summary>Connects, and makes it the shell's connection.</summary>
    public async Task<Session> ConnectAsync(Site site, bool onProxy, CancellationToken cancel)
    {
        var gate = settings.UsesGate ? settings.GateHost : null;
        var host = gate ?? site.Host;
        var port = gate is null ? NamedPort(site) : settings.GatePort ?? Opener.UsualPort;
        var (session, greeting) = site.IsSecure
            ? await SecureDialling.ConnectAsync(port, settings.Tls, OpenAsync)
            : await OpenAsync(port ?? PortOf(site), settings.Tls);
        connections.Add(onProxy, session, site);
        isGated[onProxy] = gate is not null;
        if (!onProxy)
            (settings.Type, settings.Session) = (FtpType.Binary, settings.Session with { ProtectData = true });
        printer.Note($"Connected to {host}.");
        printer.Reply(greeting);
        ShowCertificate(session);
        return session;

        Task<(Session, FtpReply)> OpenAsync(int chosenPort, TlsPolicy policy) =>
            OpenSessionAsync(host, chosenPort, policy, ProxyFor(site, host, chosenPort), cancel);
    }

    /// <summary>Logs in by .netrc, or by asking. Returns whether there is an init macro to run.</summary>
    public async Task<bool> AutoLoginAsync(Site site, bool onProxy, CancellationToken cancel)
    {
        HasTriedLogin = true;
        var isAnonymous = settings.Anonymous && site.User is null;
        var entry = isAnonymous || !settings.AutoLogin || site.Password is not null ? null : FindEntry(site);
        var mayBeAnonymous = isAnonymous || site.DefaultsToAnonymous;
        var user = site.User ?? entry?.Login ?? (mayBeAnonymous ? "anonymous" : AskName(site, cancel));
        foreach (var (name, body) in onProxy || entry is null ? [] : entry.Macros)
            macros[name] = body;
        HasTriedLogin = user is not null;
        if (user is null)
            return false;
        var password = site.Password ?? (Login.IsAnonymous(user) ? null : credentials.Password()) ?? entry?.Password;
        if (Login.IsAnonymous(user) && (mayBeAnonymous || entry is not null))
            password ??= AnonymousPassword;
        await LoginAsync(new Login(user, password, entry?.Account), onProxy, cancel);
        return !onProxy && macros.ContainsKey("init");
    }

    public async Task LoginAsync(Login given, bool onProxy, CancellationToken cancel)
    {
        HasTriedLogin = true;
        var session = connections.Require(onProxy);
        var target = connections.SiteOf(onProxy)!;
        var place = target.Port is { } port ? $"{target.Host}:{port}" : target.Host;
        var user = isGated.GetValueOrDefault(onProxy) ? $"{given.User}@{place}" : given.User;
        var login = new Login(user, given.Password, given.Account)
        {
            Heard = printer.Reply,
            Ask = (what, stop) => (what == "Password" ? credentials.Password() : null)
                ?? dialogue.AskSecret(what, stop) ?? (Login.IsAnonymous(given.User) ? AnonymousPassword : null),
        };
        try
        {
            await session.LoginAsync(login, cancel);
        }
        catch (FtpTlsException refusal) when (refusal.InnerException is FtpConnectionException)
        {
            throw session.Judge.Explain(refusal);
        }
        await AgreeOnProtectionAsync(session, cancel);
        if (session.Habits.SystemType is { } system)
            printer.Note($"Remote system type is {system.Split(' ')[0]}.");
        printer.Note($"Using {Values.NameOf(settings.Type)} mode to transfer files.");
    }

    private string AnonymousPassword => settings.AnonymousPassword ?? Login.AnonymousPassword;

    // The first transfer would do it too, but until then status could only guess whether data is encrypted.
    private static async Task AgreeOnProtectionAsync(Session session, CancellationToken cancel)
    {
        if (session.Current?.Tls is null)
            return;
        await session.TalkAsync(
            connection => connection.Security.ProtectAsync(session.Settings.ProtectData, cancel), cancel);
    }

    private int? NamedPort(Site site) => site.Port ?? (settings.DefaultPort > 0 ? settings.DefaultPort : null);

    // An ftp_proxy that speaks SOCKS cannot fetch a URL for us, but it can carry the connection.
    private Uri? ProxyFor(Site site, string host, int port)
    {
        var proxies = settings.Proxies;
        var forUrls = site.DefaultsToAnonymous ? Proxies.Choose(proxies.Ftp, proxies, host, port) : null;
        return forUrls is { Scheme: not "http" } ? forUrls : Proxies.Tunnel(proxies, host, port);
    }

    private async Task<(Session, FtpReply)> OpenSessionAsync(
        string host, int port, TlsPolicy policy, Uri? proxy, CancellationToken cancel)
    {
        var session = new Session(host, port, new CertificateJudge(host, port, policy, certificates),
            () => settings.Session with { Options = settings.Options with { Proxy = proxy } });
        LastTried = (host, port, null);
        try
        {
            return (session, await session.OpenAsync(cancel));
        }
        catch (FtpTlsException refusal)
        {
            LastTried = (host, port, refusal.Certificate);
            throw;
        }
        catch (FtpConnectionException silence)
            when (silence.Message.EndsWith(Opener.ImplicitHint, StringComparison.Ordinal))
        {
            throw new Failure(ExitCode.Connection, $"{silence.Message}, which -z implicit turns on");
        }
    }

    private NetrcEntry? FindEntry(Site site)
    {
        try
        {
            var entry = credentials.Netrc().Find(site.Host, PortOf(site), site.User);
            entry?.Warnings.ForEach(printer.Warn);
            return entry;
        }
        catch (Failure failure) when (failure.Code != ExitCode.Login)
        {
            throw new Failure(ExitCode.Login, failure.Message);
        }
    }

    // A script that goes on with a command will log in by itself, and has only forgotten -n.
    private string? AskName(Site site, CancellationToken cancel)
    {
        var name = dialogue.AskName($"Name ({site.Host}:{Environment.UserName}): ", cancel);
        return name == "" ? Environment.UserName : name;
    }

    private void ShowCertificate(Session session)
    {
        if (session.Current?.Tls is not { } tls)
            return;
        if (settings.Tls.IsVerbose)
        {
            printer.Line($"  TLS: {tls.Protocol}, {tls.Cipher}");
            CertificateText.Describe(tls.Certificate).ForEach(line => printer.Line($"  {line}"));
        }
        if (ShowsFirstUse || settings.Debug > 0)
            Array.ForEach(session.Judge.FirstUseNotice, printer.Aside);
    }
}
