using System.Security.Authentication;
using System.Security.Cryptography;
using Ftp.Control;
using Ftp.Platform.Accounts;
using Ftp.Server.Config;
using Ftp.Server.Files;
using Ftp.Server.Listings;
using Ftp.Server.Logging;
using Ftp.Server.Native;
using Ftp.Server.Options;

namespace Ftp.Server.Login;

/// <summary>For the system's own accounts: the login rules of ftpd(8), and then the one-way step out of root.</summary>
internal sealed class SystemGate(ServerOptions options, VirtualHost host, string remoteHost, EventLog log) : IGate
{
    public bool IsGuest(string name) => Visitor.IsGuestName(name);

    public void Screen(string name)
    {
        if (IsGuest(name))
        {
            RefuseIfBarred("anonymous", null);
            RefuseIfBarred("ftp", null);
            RefuseIfBarred(host.GuestAccount, GuestAccount());
        }
        else if (options.GuestsOnly)
        {
            throw LoginRefusedException.GuestsOnly();
        }
        else
        {
            RefuseIfBarred(name, UserDatabase.Find(name));
        }
    }

    public Visitor Enter(string name, string? password)
    {
        if (IsGuest(name))
        {
            var guest = GuestAccount();
            return Become(guest, Jail.Of(guest.Home, host.GuestFolder ?? ChrootFolder(guest) ?? ""), null, password);
        }
        var (pam, account, jail) = Authenticate(name, password);
        return Become(account, jail, pam, guestIdentity: null);
    }

    // A name with no account still goes to PAM, which may supply a template account, and takes as long to say no.
    private (PamTransaction, UserAccount, Jail?) Authenticate(string name, string? password)
    {
        if (password == "")
            throw new LoginRefusedException("empty password");
        PamTransaction? pam = null;
        try
        {
            pam = new PamTransaction("ftpd", name, remoteHost, Moved("pam.d"), message => log.Debug($"PAM: {message}"));
            if (password is not null)
                pam.Authenticate(WireEncoding.Default.Encode(password));
            pam.CheckAccount();
            var account = UserDatabase.Find(pam.User) ?? throw new LoginRefusedException("no such account");
            RefuseIfBarred(account.Name, account);
            RefuseOddShell(account);
            return (pam, account, ChrootFolder(account) is { } folder ? Jail.Of(account.Home, folder) : null);
        }
        catch (Exception failure)
        {
            pam?.Dispose();
            if (failure is AuthenticationException)
                throw new LoginRefusedException(failure.Message);
            throw;
        }
    }

    private Visitor Become(UserAccount account, Jail? jail, PamTransaction? pam, string? guestIdentity)
    {
        IDisposable? logout = pam;
        LoginRecord? record = null;
        try
        {
            // PAM comes after the groups because it may add to them, and before chroot because it needs the system.
            Privileges.JoinGroups(account);
            if (pam is not null)
            {
                pam.OpenSession();
                // Modules need the system to log out too, and inside a chroot would run whatever its user put there.
                logout = new ForkedCleanup(pam.Dispose);
            }
            Privileges.SetUmask(options.Umask);
            record = options.SkipsWtmp ? null : LoginRecord.Begin(options.LogFolder, account.Name, remoteHost, log);
            if (jail is not null)
            {
                LoadWhatLoadsLazily();
                Privileges.ChangeRoot(jail.Root);
            }
            Privileges.Become(account);
            Privileges.HideMemory();
            return Arrive(account, jail, guestIdentity, [record, logout]);
        }
        catch (Exception failure) when (failure is IOException or AuthenticationException)
        {
            record?.Dispose();
            logout?.Dispose();
            throw new SetupException($"cannot start a session for {account.Name}: {failure.Message}");
        }
    }

    private Visitor Arrive(UserAccount account, Jail? jail, string? guestIdentity, IDisposable?[] held)
    {
        var files = new UserFiles(new FileTree("/"));
        files.RequireEnterable("/");
        var home = VirtualPath.Resolve("/", jail?.Start ?? account.Home);
        var motd = host.Motd ?? (jail is null ? Path.GetFullPath(options.ConfigPath("ftpmotd")) : "/etc/ftpmotd");
        var hasHome = files.IsFolder($"{home}/.");
        string[] warning = hasHome ? [] : ["Your home folder cannot be entered; you are in /."];
        return new Visitor
        {
            Identity = guestIdentity ?? account.Name,
            IsGuest = guestIdentity is not null,
            Files = files,
            Folder = new WorkingFolder(files, hasHome ? home : "/",
                name => name == "" ? home : jail is null ? UserDatabase.Find(name)?.Home : null),
            Owners = jail is null ? OwnerNames.OfSystem() : OwnerNames.Inside(files),
            RealRoot = jail?.Root,
            Motd = [.. ConfigText.Lines(files.ReadSmallFile(motd)), .. warning],
            Held = held,
        };
    }

    // Inside a chroot these would be missing, or would be whatever its user had put there.
    private static void LoadWhatLoadsLazily()
    {
        _ = SHA256.HashData([]);
        _ = TimeZoneInfo.Local;
    }

    private UserAccount GuestAccount() => UserDatabase.Find(host.GuestAccount) switch
    {
        null => throw new LoginRefusedException($"there is no account {host.GuestAccount} for anonymous users"),
        { Id: 0 } => throw new LoginRefusedException($"the anonymous account {host.GuestAccount} is root"),
        var account => account,
    };

    private void RefuseIfBarred(string name, UserAccount? account)
    {
        if (Look("ftpusers", name, account) is not null)
            throw new LoginRefusedException("listed in ftpusers");
        if (account is { Id: 0 } && !options.AllowsRoot)
            throw new LoginRefusedException("root may log in only with --allow-root");
    }

    private void RefuseOddShell(UserAccount account)
    {
        var shell = account.Shell == "" ? "/bin/sh" : account.Shell;
        var shells = Moved("shells") is { } file
            ? ConfigText.Entries(ConfigText.Read(file)).Select(line => line.Text)
            : UserDatabase.Shells();
        if (!shells.Contains(shell))
            throw new LoginRefusedException($"the shell {shell} is not in shells");
    }

    private string? ChrootFolder(UserAccount account) => Look("ftpchroot", account.Name, account);

    private string? Look(string list, string name, UserAccount? account) => UserList.Read(options.ConfigPath(list))
        .Find(name, group => account is not null && UserDatabase.IsInGroup(account, group));

    // These two are the system's rather than ours, so --config-dir replaces them only if it has its own.
    private string? Moved(string name) =>
        options.ConfigFolder is not null && Path.Exists(options.ConfigPath(name)) ? options.ConfigPath(name) : null;
}
