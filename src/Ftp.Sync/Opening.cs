using Ftp.Cli;
using Ftp.Cli.Accounts;
using Ftp.Cli.Sites;
using Ftp.Cli.Trust;
using Ftp.Platform.Descriptors;
using Ftp.Platform.Files;
using Ftp.Sftp;
using Ftp.Sync.Arguments;
using Ftp.Sync.Output;
using Ftp.Terminal;
using Ftp.Transfers;

namespace Ftp.Sync;

/// <summary>Connects, logs in and enters the remote folder, with the logins and certificates that ftp knows.</summary>
internal sealed class Opening(Disk disk, Options options, Report report)
{
    private readonly UserFolders folders = new(Environment.GetEnvironmentVariable);

    public RetryPolicy Retry { get; } = new()
    {
        OnRetry = (failure, delay) => report.Say(Level.Details, JobLimits.DescribeRetry(failure, delay)),
    };

    private static string? PasswordVariable =>
        Environment.GetEnvironmentVariable("FTP_PASSWORD") is { Length: > 0 } password ? password : null;

    public async Task<IRemoteStore> OpenAsync(FtpUrl url, CancellationToken cancel)
    {
        var site = new Bookmarks(disk, folders.ConfigFile("bookmarks")).Resolve(url.Site);
        site = site with
        {
            User = options.User ?? site.User ?? site.Bookmark?.Place.Site.User,
            Password = options.Password ?? site.Password,
        };
        var store = site.IsSftp == true ? await OpenSftpAsync(site, cancel) : await OpenFtpAsync(site, cancel);
        try
        {
            foreach (var folder in (site.Bookmark?.Place.Steps ?? []).Concat(url.Steps))
                await EnterAsync(store, folder, cancel);
            if (options.RemoteFolder is { } named)
                await EnterAsync(store, store.Capabilities.HasSlashPaths ? named.Replace('\\', '/') : named, cancel);
            // It is only for show, so a server that will not tell is no obstacle.
            var asking = Retry.RunAsync(() => store.GetCurrentDirectoryAsync(cancel), cancel);
            report.RemoteRoot = await asking.SucceedsAsync() ? await asking : null;
            report.Say(Level.Details, $"the remote folder is {report.InFull("")}");
            return store;
        }
        catch
        {
            await store.DisposeAsync();
            throw;
        }
    }

    private async Task<IRemoteStore> OpenSftpAsync(Site site, CancellationToken cancel)
    {
        // With no name from anywhere, ssh takes that of ssh_config. An anonymous entry is meant for FTP.
        var entry = FindEntry(site, site.Port ?? Site.SshPort);
        if (entry?.Login is { } login && Anonymous.Is(login))
            entry = null;
        site = site with
        {
            User = site.User ?? entry?.Login,
            Password = site.Password ?? PasswordVariable ?? entry?.Password,
        };
        using var terminal = new UserTerminal();
        var settings = SshQuestions.OptionsFor(site, _ => null, hasPassword: site.Password is not null, terminal);
        if (report.Shows(Level.Matching))
            settings = settings with { Logger = new DialogueLog(report) };
        var store = new SftpStore(site.Host, settings);
        await store.ConnectAsync(cancel);
        report.Say(Level.Details, $"logged in to {site.Host} over SFTP");
        return store;
    }

    private async Task<IRemoteStore> OpenFtpAsync(Site site, CancellationToken cancel)
    {
        var policy = site.IsSecure ? options.Tls.Requiring() : options.Tls;
        var port = site.Port ?? policy.DefaultPort;
        var validator = new CertificateValidator(
            site.Host, port, policy, new KnownCertificates(disk, folders.StateFile("certificates")));
        var settings = new FtpOptions { ServerZone = options.Bias, Tls = validator.Options };
        if (report.Shows(Level.Matching) || policy.IsDebugging)
            settings = settings with { Logger = new DialogueLog(report) };
        var login = LoginFor(site, port);
        var store = new FtpStore(site.Host, port, null, settings) { ExplainTls = validator.Explain };
        try
        {
            await store.Commands.OpenAsync(cancel);
            report.Say(Level.Details, $"connected to {site.Host} port {port}");
            ShowCertificate(store, validator);
            await FtpLogins.RunAsync(store, login, Retry, cancel);
            await store.WithRetries(Retry).ConnectAsync(cancel);
            report.Say(Level.Details, $"logged in as {login.User}");
            return store;
        }
        catch (Exception failure)
        {
            await store.DisposeAsync();
            if (failure is Failure { Code: ExitCode.Login } refusal && Failure.ReplyOf(failure) is { } reply)
            {
                var reason = refusal.Hint is null ? reply.Text : $"{reply.Text} ({refusal.Hint})";
                throw new Failure(ExitCode.Login, $"cannot log in to {site.Host} as {login.User}: {reason}");
            }
            throw;
        }
    }

    private async Task EnterAsync(IRemoteStore store, string folder, CancellationToken cancel)
    {
        try
        {
            await Retry.RunAsync(() => store.ChangeDirectoryAsync(folder, cancel), cancel);
        }
        catch (StoreException refusal) when (refusal.IsRefusal)
        {
            throw refusal.At($"cannot enter the remote folder {folder}");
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

    private NetrcEntry? FindEntry(Site site, int port)
    {
        var entry = site is { User: not null, Password: not null }
            ? null
            : Netrc.Load(disk, folders.Netrc).Find(site.Host, port, site.User, site.Bookmark?.Name);
        entry?.Warnings.ForEach(report.Warn);
        return entry;
    }

    private FtpLogin LoginFor(Site site, int port)
    {
        var entry = FindEntry(site, port);
        var user = site.User ?? entry?.Login ?? "anonymous";
        // A real password must not go to a server that logs it as a visitor's address.
        var password = site.Password ?? (Anonymous.Is(user)
            ? entry?.Password ?? Anonymous.Password
            : PasswordVariable ?? entry?.Password);
        return new FtpLogin(user, password, entry?.Account)
        {
            Ask = (what, cancel) => Ask(what, $"{user}@{site.Host}", cancel),
        };
    }

    private void ShowCertificate(FtpStore store, CertificateValidator validator)
    {
        if (store.Client?.Tls is not { } tls)
            return;
        var level = options.Tls.IsVerbose ? Level.Actions : Level.Details;
        report.Say(level, $"TLS: {tls.Protocol}, {tls.Cipher}");
        foreach (var line in CertificateText.Describe(tls.Certificate))
            report.Say(level, $"    {line}");
        if (StandardStreams.ErrorIsTerminal)
            Array.ForEach(validator.FirstUseNotice, report.Aside);
    }
}
