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
    private const int FtpPort = 21, ImplicitPort = 990, GatePort = 21;

    /// <summary>Whether a person is watching, who should hear of a certificate's first use. Emacs must not.</summary>
    public bool ShowsFirstUse { get; init; }

    /// <summary>The last site that was tried, and the certificate that it was refused for, if it was.</summary>
    public (string Host, int Port, FtpCertificate? Refused)? LastTried { get; private set; }

    public int PortOf(Site site) => site.Port ?? (settings.DefaultPort > 0 ? settings.DefaultPort
        : settings.Tls.Options.Mode == FtpTlsMode.Implicit ? ImplicitPort : FtpPort);

    /// <summary>A session that is not the shell's, and not yet connected.</summary>
    public Session NewSession(string host, int port, TlsPolicy policy)
    {
        var proxy = Proxies.Tunnel(settings.Proxies, host, port);
        return new Session(host, port, new CertificateJudge(host, port, policy, certificates),
            () => settings.Session with { Options = settings.Options with { Proxy = proxy } });
    }

    /// <summary>Connects, and makes it the shell's connection.</summary>
    public async Task<Session> ConnectAsync(Site site, bool onProxy, CancellationToken cancel)
    {
        var (host, port) = settings is { UsesGate: true, GateHost: { } gate } ? (gate, settings.GatePort ?? GatePort) : (site.Host, PortOf(site));
        var policy = !site.IsSecure ? settings.Tls : port == ImplicitPort ? settings.Tls.WithMode(FtpTlsMode.Implicit) : settings.Tls.Requiring();
        var session = NewSession(host, port, policy);
        LastTried = (host, port, null);
        FtpReply greeting;
        try
        {
            greeting = await session.OpenAsync(cancel);
        }
        catch (FtpTlsException refusal)
        {
            LastTried = (host, port, refusal.Certificate);
            throw;
        }
        catch (FtpConnectionException silence) when (silence.Message.EndsWith("implicit TLS", StringComparison.Ordinal))
        {
            throw new Failure(ExitCode.Connection, $"{silence.Message}, which -z implicit turns on");
        }
        connections.Add(onProxy, session, site);
        if (!onProxy)
            settings.Type = FtpType.Binary;
        printer.Note($"Connected to {host}.");
        printer.Reply(greeting);
        ShowCertificate(session);
        return session;
    }

    /// <summary>Logs in by .netrc, or by asking. Returns whether there is an init macro to run.</summary>
    public async Task<bool> AutoLoginAsync(Site site, bool onProxy, CancellationToken cancel)
    {
        var isAnonymous = settings.Anonymous && site.User is null;
        var entry = isAnonymous || !settings.AutoLogin || site.Password is not null ? null : FindEntry(site);
        var user = site.User ?? entry?.Login ?? (isAnonymous || site.DefaultsToAnonymous ? "anonymous" : AskName(site, cancel));
        foreach (var (name, body) in onProxy || entry is null ? [] : entry.Macros)
            macros[name] = body;
        if (user is null)
            return false;
        var password = site.Password ?? (IsAnonymous(user) ? null : credentials.Password()) ?? entry?.Password;
        if (IsAnonymous(user) && (isAnonymous || site.DefaultsToAnonymous || entry is not null))
            password ??= AnonymousPassword;
        await LoginAsync(new Login(user, password, entry?.Account), onProxy, cancel);
        return !onProxy && macros.ContainsKey("init");
    }

    public async Task LoginAsync(Login given, bool onProxy, CancellationToken cancel)
    {
        var session = connections.Require(onProxy);
        var target = connections.SiteOf(onProxy)!;
        var user = session.Host == target.Host && !settings.UsesGate ? given.User : $"{given.User}@{target.Host}{(target.Port is { } port ? $":{port}" : "")}";
        var login = new Login(user, given.Password, given.Account)
        {
            Heard = printer.Reply,
            Ask = (what, stop) => (what == "Password" ? credentials.Password() : null) ?? dialogue.AskSecret(what, stop)
                ?? (IsAnonymous(given.User) ? AnonymousPassword : null),
        };
        await session.LoginAsync(login, cancel);
        if (session.Habits.SystemType is { } system)
            printer.Note($"Remote system type is {system.Split(' ')[0]}.");
        printer.Note($"Using {Values.NameOf(settings.Type)} mode to transfer files.");
    }

    private string AnonymousPassword => settings.AnonymousPassword ?? $"{Environment.UserName}@";

    private static bool IsAnonymous(string user) => user is "anonymous" or "ftp";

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
    private string? AskName(Site site, CancellationToken cancel) =>
        dialogue.AskName($"Name ({site.Host}:{Environment.UserName}): ", cancel) is { } name ? name.Length > 0 ? name : Environment.UserName : null;

    private void ShowCertificate(Session session)
    {
        if (session.Current?.Tls is not { } tls)
            return;
        if (settings.Tls.IsVerbose)
            CertificateText.Describe(tls.Certificate).Prepend($"TLS: {tls.Protocol}, {tls.Cipher}").ToList().ForEach(line => printer.Line($"  {line}"));
        if (session.Judge.FirstUse is { } first && (ShowsFirstUse || settings.Debug > 0))
        {
            printer.Aside($"The certificate of {session.Host} {first.Problem}. It is remembered now, and a change will be refused.");
            printer.Aside($"SHA-256: {first.Fingerprint}");
        }
    }
}
