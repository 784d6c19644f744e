using Ftp.Cli;
using Ftp.Cli.Accounts;
using Ftp.Cli.Sites;
using Ftp.Cli.Trust;
using Ftp.Shell.Lines;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;

namespace Ftp.Shell.Sites;

/// <summary>Connects and logs in, as the settings and .netrc say.</summary>
internal sealed class Opening(
    ShellSettings settings, Credentials credentials, KnownCertificates certificates, Bookmarks bookmarks,
    Dialogue dialogue, Printer printer)
{
    private readonly SftpOpening ssh = new(settings, credentials, dialogue, printer);

    // Since the last one that succeeded.
    private int typedLogins;

    /// <summary>Whether a person is watching, who should hear of a certificate's first use. Emacs must not.</summary>
    public bool ShowsFirstUse { get; init; }

    /// <summary>The last site that was tried, and the certificate that it was refused for, if it was.</summary>
    public (string Host, int Port, FtpCertificate? Refused)? LastTried { get; private set; }

    /// <summary>A login that could not even begin, for want of its password, counts too.</summary>
    public bool HasTriedLogin { get; private set; }

    private string AnonymousPassword => settings.AnonymousPassword ?? Anonymous.Password;

    /// <summary>Settles what a host's name stands for: a bookmark, or a server of either protocol.</summary>
    public Site Resolve(Site typed) =>
        bookmarks.Resolve(typed) is var site && site.IsSftp is null ? site with { IsSftp = settings.UsesSftp } : site;

    /// <summary>
    /// A script for ftp.exe has the user and the password on its next lines. They are taken before connecting, so that
    /// a failure does not leave them to be run as commands. "echo secret >> job.txt" ends a line with a space.
    /// </summary>
    public Site WithScriptedLogin(Site site, CancellationToken cancel) =>
        settings is { AutoLogin: true, Anonymous: false } && site is { User: null, IsFromUrl: false }
        && dialogue.TakeScripted(cancel) is { } user
            ? site with { User = user.Trim(), Password = dialogue.TakeScripted(cancel)?.TrimEnd(' ', '\t') }
            : site;

    public int PortOf(Site site) => NamedPort(site) ?? (site.IsSftp == true ? Site.SshPort : settings.Tls.DefaultPort);

    public async Task<Connection> ConnectAsync(Site site, CancellationToken cancel)
    {
        if (site.IsSftp == true)
            return ssh.Prepare(site);
        var gate = settings.UsesGate ? settings.GateHost : null;
        var host = gate ?? site.Host;
        var port = gate is null ? NamedPort(site) : settings.GatePort ?? Site.UsualPort;
        var (connection, greeting) = site.IsSecure
            ? await SecureDialling.ConnectAsync(port, settings.Tls, OpenAsync)
            : await OpenAsync(port ?? PortOf(site), settings.Tls);
        printer.Note($"Connected to {host}.");
        printer.Reply(greeting);
        ShowCertificate(connection);
        return connection;

        async Task<(FtpConnection, FtpReply)> OpenAsync(int chosenPort, TlsPolicy policy)
        {
            var validator = new CertificateValidator(host, chosenPort, policy, certificates);
            var ftp = new FtpConnection(site, settings, host, chosenPort, validator, ProxyFor(site, host, chosenPort))
            {
                IsGated = gate is not null,
            };
            return (ftp, await GreetAsync(ftp, cancel));
        }
    }

    /// <summary>Logs in by .netrc, or by asking. Returns the entry that was used.</summary>
    public async Task<NetrcEntry?> AutoLoginAsync(Connection connection, CancellationToken cancel)
    {
        HasTriedLogin = true;
        var site = connection.Site with { User = connection.Site.User ?? connection.Site.Bookmark?.Place.Site.User };
        var isAnonymous = settings.Anonymous && site.User is null;
        var entry = isAnonymous || !settings.AutoLogin || site.Password is not null ? null : FindEntry(site);
        if (connection is SftpConnection sftp)
        {
            await ssh.AutoLoginAsync(sftp, site, entry, cancel);
            return entry;
        }
        var mayBeAnonymous = isAnonymous || site.DefaultsToAnonymous;
        var user = site.User ?? entry?.Login ?? (mayBeAnonymous ? "anonymous" : AskName(site, cancel));
        HasTriedLogin = user is not null;
        if (user is null)
            return entry;
        var password = site.Password ?? (Anonymous.Is(user) ? null : credentials.Password()) ?? entry?.Password;
        if (Anonymous.Is(user) && (mayBeAnonymous || entry is not null))
            password ??= AnonymousPassword;
        await LoginAsync(connection, user, password, entry?.Account, cancel);
        return entry;
    }

    public async Task LoginAsync(
        Connection connection, string user, string? password, string? account, CancellationToken cancel)
    {
        HasTriedLogin = true;
        if (connection is SftpConnection sftp)
        {
            await ssh.LoginAsync(sftp, user, password, cancel);
            return;
        }
        await LoginAsync((FtpConnection)connection, user, password, account, cancel);
        printer.Note($"Using {connection.Type.Name} mode to transfer files.");
    }

    /// <summary>USER or PASS on an SFTP connection, which has no such commands to send.</summary>
    public Task QuoteLoginAsync(Connection connection, string verb, string argument, CancellationToken cancel)
    {
        HasTriedLogin = true;
        return ssh.QuoteLoginAsync((SftpConnection)connection, verb, argument, cancel);
    }

    private async Task LoginAsync(
        FtpConnection ftp, string user, string? password, string? account, CancellationToken cancel)
    {
        var place = ftp.Site.Port is { } port ? $"{ftp.Site.Host}:{port}" : ftp.Site.Host;
        var login = new FtpLogin(ftp.IsGated ? $"{user}@{place}" : user, password, account)
        {
            OnReply = printer.Reply,
            Ask = (what, stop) => (what == "Password" ? credentials.Password() : null)
                ?? dialogue.AskSecret(what, stop) ?? (Anonymous.Is(user) ? AnonymousPassword : null),
        };
        var isSecond = ftp.IsLoggedIn && ftp.Store.IsConnected;
        var isTyped = password is null && !credentials.HasPassword && dialogue.HasPerson;
        await FtpLogins.RunAsync(ftp.Store, login, settings.Retry, cancel, mayBeTypo: isTyped && typedLogins++ == 0);
        typedLogins = 0;
        if (!isSecond)
            await ftp.Files.ConnectAsync(cancel);
        // The first transfer would do it too, but until then status could only guess whether data is encrypted.
        if (ftp.Store.Client?.Tls is not null)
            await ftp.ProtectDataAsync(settings.ProtectData, cancel);
        if (ftp.Commands.SystemType is { } system)
            printer.Note($"Remote system type is {system.Split(' ')[0]}.");
    }

    private int? NamedPort(Site site) => site.Port ?? (settings.DefaultPort > 0 ? settings.DefaultPort : null);

    // An ftp_proxy that speaks SOCKS cannot fetch a URL for us, but it can carry the connection.
    private Uri? ProxyFor(Site site, string host, int port)
    {
        var proxies = settings.Proxies;
        var forUrls = site.DefaultsToAnonymous ? Proxies.Choose(proxies.Ftp, proxies, host, port) : null;
        return forUrls is { Scheme: not "http" } ? forUrls : Proxies.Tunnel(proxies, host, port);
    }

    private async Task<FtpReply> GreetAsync(FtpConnection ftp, CancellationToken cancel)
    {
        LastTried = (ftp.Store.Host, ftp.Store.Port, null);
        try
        {
            // Only a fixed wait asks for a first connection to be tried again.
            var retry = settings.Retry.Delay is null ? settings.Retry with { Retries = 0 } : settings.Retry;
            return await retry.RunAsync(() => ftp.Commands.OpenAsync(cancel), cancel);
        }
        catch (FtpTlsException refusal)
        {
            LastTried = (ftp.Store.Host, ftp.Store.Port, refusal.Certificate);
            throw;
        }
        catch (FtpConnectionException silence) when (silence.MayNeedImplicitTls)
        {
            throw new Failure(ExitCode.Connection, $"{silence.Message}, which -z implicit turns on");
        }
    }

    private NetrcEntry? FindEntry(Site site)
    {
        try
        {
            var entry = credentials.Netrc().Find(site.Host, PortOf(site), site.User, site.Bookmark?.Name);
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

    private void ShowCertificate(FtpConnection ftp)
    {
        if (ftp.Store.Client?.Tls is not { } tls)
            return;
        if (settings.Tls.IsVerbose)
        {
            printer.Line($"  TLS: {tls.Protocol}, {tls.Cipher}");
            CertificateText.Describe(tls.Certificate).ForEach(line => printer.Line($"  {line}"));
        }
        if (ShowsFirstUse || settings.Debug > 0)
            Array.ForEach(ftp.Validator.FirstUseNotice, printer.Aside);
    }
}
