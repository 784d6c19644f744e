using Ftp.Cli;
using Ftp.Cli.Accounts;
using Ftp.Cli.Sites;
using Ftp.Sftp;
using Ftp.Shell.Lines;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;

namespace Ftp.Shell.Sites;

/// <summary>Turns the ways in which a script logs in to FTP into a run of ssh.</summary>
internal sealed class SftpOpening(ShellSettings settings, Credentials credentials, Dialogue dialogue, Printer printer)
{
    private const string LoggedIn = "230 Login successful.";

    public SftpConnection Prepare(Site site)
    {
        // ssh would go straight to the server, which is not what the user has asked for.
        if (settings.UsesGate || (settings.Proxies.All is not null
            && Proxies.Tunnel(settings.Proxies, site.Host, site.Port ?? Site.SshPort) is not null))
        {
            printer.Warn("SFTP ignores the gate and the proxy; use ProxyJump or ProxyCommand in ssh_config");
        }
        var user = site.User ?? site.Bookmark?.Place.Site.User;
        return new SftpConnection(site, settings, OptionsFor(site with { User = user }, _ => credentials.Password()));
    }

    /// <summary>With no name from anywhere, ssh takes that of ssh_config, or the local one.</summary>
    public async Task AutoLoginAsync(SftpConnection sftp, Site site, NetrcEntry? entry, CancellationToken cancel)
    {
        // The default entry of many a .netrc is meant for public FTP servers.
        if (entry?.Login is { } login && Anonymous.Is(login))
            entry = null;
        var user = site.User ?? entry?.Login;
        if (user is null && !site.IsFromUrl && !dialogue.HasPerson)
        {
            // A script that has only forgotten -n logs in by itself. Another has the name on a line of its own.
            if (dialogue.Peek(cancel) is { } next && IsLogin(next))
                return;
            user = dialogue.AskName("", cancel) is [_, ..] name ? name : null;
        }
        var password = site.Password ?? (credentials.HasPassword ? null : entry?.Password);
        await LoginAsync(sftp, user, password, cancel);
    }

    public async Task LoginAsync(SftpConnection sftp, string? user, string? password, CancellationToken cancel)
    {
        var takesLine = password is null && !credentials.HasPassword && user is not null && !sftp.Site.IsFromUrl;
        // Many scripts log in again after .netrc has.
        if (!sftp.IsLoggedIn || user != sftp.User)
        {
            var options = OptionsFor(sftp.Site with { User = user, Password = password }, stop =>
            {
                var mayRead = takesLine;
                takesLine = false;
                return credentials.Password() ?? (mayRead ? dialogue.AskSecret("Password", stop) : null);
            });
            await sftp.LoginAsync(options, cancel);
            printer.Note($"Connected to {sftp.Site.Host}.");
        }
        // A key has done the work, and the script's password must not be run as a command.
        if (takesLine && !dialogue.HasPerson)
            dialogue.Ask("", cancel);
        takesLine = false;
        printer.Reply(LoggedIn);
        printer.Note($"Using {sftp.Type.Name} mode to transfer files.");
    }

    public async Task QuoteLoginAsync(SftpConnection sftp, string verb, string argument, CancellationToken cancel)
    {
        if (verb == "PASS")
        {
            var user = sftp.QuotedUser ?? throw new Failure(ExitCode.Login, "quote PASS must follow quote USER");
            sftp.QuotedUser = null;
            await LoginAsync(sftp, user, argument, cancel);
            return;
        }
        // With a key, the script may have no PASS, and then the next command connects.
        if (!sftp.IsLoggedIn || argument != sftp.User)
            await sftp.ExpectAsync(OptionsFor(sftp.Site with { User = argument }, _ => credentials.Password()));
        sftp.QuotedUser = argument;
        printer.Reply("331 Password required.");
    }

    private static bool IsLogin(string line) =>
        Words.Split(line).ConvertAll(word => word.Text.ToLowerInvariant())
            is ["user", _, ..] or ["quote" or "literal", ['u', 's', 'e', 'r', ..], ..];

    private SftpOptions OptionsFor(Site site, Func<CancellationToken, string?> password)
    {
        var words = Words.Split(settings.SshCommand ?? "", startsWithCommand: false).ConvertAll(word => word.Text);
        var hasPassword = site.Password is not null || credentials.HasPassword;
        return SshQuestions.OptionsFor(site, password, hasPassword, dialogue.Terminal) with
        {
            Command = words.Count > 0 ? words : ["ssh"],
            Port = site.Port ?? (settings.DefaultPort > 0 ? settings.DefaultPort : null),
            Timeout = settings.Options.Timeout,
            Logger = settings.Options.Logger,
        };
    }
}
