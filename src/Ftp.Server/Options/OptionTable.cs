using System.Net.Sockets;
using Ftp.Server.Native;

namespace Ftp.Server.Options;

/// <summary>Every option, once. The parser and --help read these rows, and a test holds ftpd(8) to them.</summary>
internal static class OptionTable
{
    public const string OneConnection = "--inetd", InheritedSockets = "--inherited-sockets", LoginFor = "--login-for";

    public static IReadOnlyList<Option> All { get; } =
    [
        new("--root", "DIR", "Share this folder, read-only and on loopback.", (o, v) => o.SharedFolder = v.Text),
        new("--write", "Let clients change the shared folder.", o => o.ShareIsWritable = true),
        new("--user", "NAME", "Let only this name into the shared folder.", (o, v) => o.ShareUser = v.Text),
        new("--password-file", "FILE", "Its password, unless that is in $FTPD_PASSWORD.",
            (o, v) => o.PasswordFile = v.Text),

        new("-D", "Listen for connections, as a daemon.", o => o.IsDaemon = true),
        new("--foreground", "With -D, do not detach.", o => o.StaysInForeground = true),
        new(OneConnection, "Serve the connection on standard input, even with --root.",
            o => o.ServesOneConnection = true),
        new(InheritedSockets, "N", "Listen on N sockets from descriptor 3 up.",
            (o, v) => o.InheritedSockets = v.Number(1, 100)),
        new(LoginFor, "PID", "For ftpd's own use: be the login process of a session.",
            (o, v) => o.MonitorId = v.Number(1, int.MaxValue)),
        new("--listen", "HOST", "Listen on this address; may be repeated.", (o, v) => o.ListenHosts.Add(v.Text)),
        new("-P", "PORT", "Listen on this port (21, or 2121 with --root; 0 picks one).", (o, v) => o.Port = v.Port()),
        new("-4", "Listen on IPv4.", o => o.Families.Add(AddressFamily.InterNetwork)),
        new("-6", "Listen on IPv6.", o => o.Families.Add(AddressFamily.InterNetworkV6)),
        new("-p", "FILE", "Keep the listener's process id in this file.", (o, v) => o.PidFile = v.Text),
        Option.WithWords("-a",
        [
            new("bind", "HOST", "The same as --listen.", (o, v) => o.ListenHosts.Add(v.Text)),
            new("pasvip", "HOST", "Name this IPv4 address in passive replies.", (o, v) => o.PassiveHost = v.Text),
        ]),
        new("--passive-ports", "LOW-HIGH", "Take passive ports from this range (61000-65535).",
            (o, v) => o.PassivePorts = v.PortRange()),
        new("-U", "Let the kernel pick passive ports.", o => o.PassivePorts = (0, 0)),
        new("-E", "Refuse EPSV and EPRT.", o => o.RefusesExtendedAddresses = true),
        new("-R", "Allow data connections with other hosts and low ports.", o => o.TrustsAnyDataAddress = true),

        new("--allow-root", "Let root log in, unless ftpusers lists it.", o => o.AllowsRoot = true),
        new("--login-user", "NAME", "Talk to clients as this user until they log in (nobody).",
            (o, v) => o.LoginUser = v.Text),
        new("-A", "Let in only anonymous users.", o => o.GuestsOnly = true),
        new("-m", "Let anonymous users change files that exist.", o => o.GuestsMayModify = true),
        new("-M", "Do not let anonymous users make folders.", o => o.GuestsMakeNoFolders = true),
        new("-O", "Do not let anonymous users download.", o => o.GuestsDownloadNothing = true),
        new("-o", "Let nobody download.", o => o.IsWriteOnly = true),
        new("-r", "Let nobody change anything.", o => o.IsReadOnly = true),
        new("-h", "Keep the host's name and the version out of replies.", o => o.HidesHost = true),
        new("-u", "MASK", "The umask for new files (022).", (o, v) => o.Umask = v.Umask()),
        new("--sync", "Flush each upload to disk before confirming it.", o => o.SyncsUploads = true),
        new("--atomic-uploads", "Keep the old file until the new one is whole.", o => o.UploadsAtomically = true),
        new("--config-dir", "DIR", "Read the configuration here, not in /etc.", (o, v) => o.ConfigFolder = v.Text),

        new("-t", "SECONDS", "End a session that is idle this long (900).", (o, v) => o.IdleSeconds = v.Seconds()),
        new("-T", "SECONDS", "The most that SITE IDLE may ask for (7200).", (o, v) => o.MostIdleSeconds = v.Seconds()),
        new("--login-timeout", "SECONDS", "The time to log in (60).", (o, v) => o.LoginSeconds = v.Seconds()),
        new("--max-login-attempts", "N", "Failed logins per connection (3).",
            (o, v) => o.MostLoginAttempts = v.Count()),
        new("--max-connections", "N", "Connections in all (500).", (o, v) => o.MostConnections = v.Count()),
        new("--max-per-address", "N", "Connections from one address (50, loopback apart).",
            (o, v) => o.MostPerAddress = v.Count()),

        new("-l", "Log sessions; twice, transfers and changes too.", o => o.LogLevel++),
        new("-d", "Log every command and reply.", o => o.Debugs = true),
        new("-v", "The same as -d.", o => o.Debugs = true),
        new("-S", "FORMAT", "Log transfers to a file: anon, wu-orig or wu-ext.",
            (o, v) => o.FileLogFormat = v.Format(allowAnonymous: true)),
        new("-X", "FORMAT", "Log transfers to syslog: wu-orig or wu-ext.",
            (o, v) => o.SyslogFormat = v.Format(allowAnonymous: false)),
        Option.WithWords("-L",
        [
            new("anon-abs", "Put real paths in the anon format.", o => o.RealPathsInAnonymousLog = true),
            new("wu-abs", "Put real paths in the wu formats.", o => o.RealPathsInWuLog = true),
        ]),
        new("-W", "Keep sessions out of wtmp.", o => o.SkipsWtmp = true),
        new("--log-dir", "DIR", "Find wtmp and the transfer log here, not in /var/log.",
            (o, v) => o.LogFolder = v.Text),
        new("--syslog", "SOCKET", "Log here, not to /dev/log; - is standard error.", (o, v) => o.SyslogSocket = v.Text),

        // Whoever gives a -z option wants TLS, unless one of them says otherwise.
        Option.WithWords("-z", TlsWords(), first: o => o.Tls.IsWanted ??= true),

        new("--help", "Print this text.", o => o.Answer = CommandLine.Help()),
        new("--version", "Print the version.", o => o.Answer = CommandLine.Version),
    ];

    private static Option[] TlsWords() =>
    [
        new("secure", "Require TLS of everyone.", o => (o.Tls.IsWanted, o.Tls.IsRequired) = (true, true)),
        new("nosecure", "Offer no TLS.", o => (o.Tls.IsWanted, o.Tls.IsRequired) = (false, false)),
        new("tls", "Accept only AUTH TLS.", o => Negotiate(o.Tls, tls: true)),
        new("ssl", "Accept only the older AUTH SSL.", o => Negotiate(o.Tls, tls: false)),
        new("refnu", "Require TLS of all but anonymous users.", o => o.Tls.IsRequiredOfUsers = true),
        new("defau", "Refuse TLS to anonymous users.", o => o.Tls.IsRefusedToGuests = true),
        Setting("cert", "FILE", "The server's certificate (/etc/ftpd.pem).",
            (s, v) => s with { CertificateFile = v.Text }),
        Setting("key", "FILE", "Its key, if that is in another file.", (s, v) => s with { KeyFile = v.Text }),
        Setting("verify", "0|1|2", "Client certificates: never, if shown, always.",
            (s, v) => s with { Verification = (ClientVerification)v.Number(0, 2) }),
        Setting("CAfile", "FILE", "Authorities for client certificates.", (s, v) => s with { CaFile = v.Text }),
        Setting("CApath", "DIR", "The same, in a hashed folder.", (s, v) => s with { CaPath = v.Text }),
        Setting("CRLfile", "FILE", "Lists of revoked certificates.", (s, v) => s with { CrlFile = v.Text }),
        Setting("CRLpath", "DIR", "The same, in a hashed folder.", (s, v) => s with { CrlPath = v.Text }),
        new("auth", "0|1|2|3", "Log in by password, either, certificate, both.",
            (o, v) => o.Tls.CertificateLogin = (CertificateLogin)v.Number(0, 3)),
        Setting("cipher", "LIST", "The ciphers to allow, as OpenSSL names them.",
            (s, v) => s with { Ciphers = v.Text }),
        new("logfile", "FILE", "Where -z debug writes.", (o, v) => o.Tls.LogFile = v.Text),
        new("debug", "Record how each handshake ended.", o => o.Tls.Debugs = true),
        new("apbu", "No effect: PROT is always accepted before the login.", _ => { }),
        new("uorc", "Answer AUTH SSL with 334.", o => o.Tls.AuthSslCode = 334),
        new("noreuse", "Accept data connections that resume no session.", o => o.Tls.AcceptsFreshDataSessions = true),
    ];

    private static Option Setting(
        string name, string value, string help, Func<TlsServerSettings, OptionValue, TlsServerSettings> change) =>
        new(name, value, help, (o, v) => o.Tls.Settings = change(o.Tls.Settings, v));

    private static void Negotiate(TlsOptions options, bool tls) =>
        (options.IsWanted, options.AcceptsAuthTls, options.AcceptsAuthSsl) = (true, tls, !tls);
}
