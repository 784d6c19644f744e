namespace Ftp.Testing;

/// <summary>Writes a server's configuration, and gives the command that starts it in the foreground.</summary>
internal sealed class ServerCommands(RealServer server, Scratch settings)
{
    public const string Password = "s3cret", CommandLog = "commands.log";

    /// <summary>An OpenSSL configuration, for the servers that have no such setting of their own.</summary>
    public const string NoTls13 = """
        openssl_conf = start
        [start]
        ssl_conf = tls
        [tls]
        system_default = limits
        [limits]
        MaxProtocol = TLSv1.2

        """;

    // From `openssl passwd -5 -salt tests s3cret`.
    private const string PasswordHash = "$5$tests$i8XmFg//Bp1fRCl/zafEyBE0pN6JW5Od0RioV8IbV4D";

    private static readonly bool IsRoot = Environment.IsPrivilegedProcess;
    private static readonly string Ids =
        IsRoot ? $"{Posix.Nobody}:{Posix.Nobody}" : $"{Posix.UserId()}:{Posix.GroupId()}";

    // Root may read anything, which would hide every refusal.
    private static readonly string[] WithoutRoot =
        IsRoot ? ["setpriv", $"--reuid={Posix.Nobody}", $"--regid={Posix.Nobody}", "--clear-groups"] : [];

    private readonly ServerOptions options = server.Options;

    private bool HasTls => options.Tls != ServerTls.None;

    private bool RequiresTls => HasTls && !options.TlsIsOptional;

    private bool IsImplicit => options.Tls == ServerTls.Implicit;

    private bool IsIPv6 => server.Host.Contains(':');

    private TestCertificate Certificate => options.Certificate ?? Certificates.Good;

    public string[] Command() => server.Kind switch
    {
        ServerKind.Vsftpd => Vsftpd(),
        ServerKind.ProFtpd => ProFtpd(),
        ServerKind.PureFtpd when !IsImplicit && !options.RequiresClientCertificate => PureFtpd(),
        ServerKind.Pyftpdlib when !IsImplicit => Pyftpdlib(),
        _ => throw new NotSupportedException($"{server.Kind} cannot serve {options}"),
    };

    private static string GroupName() => Run.Program("id", "--group", "--name").Wait().Check().Out.Trim();

    private string[] Vsftpd()
    {
        var tls = !HasTls ? "" : $"""
            ssl_enable=YES
            ssl_ciphers=HIGH
            allow_anon_ssl=YES
            require_ssl_reuse=YES
            strict_ssl_read_eof=YES
            rsa_cert_file={Certificate.CombinedFile}
            implicit_ssl={IsImplicit}
            force_anon_logins_ssl={RequiresTls}
            force_anon_data_ssl={RequiresTls}
            require_cert={options.RequiresClientCertificate}
            validate_cert={options.RequiresClientCertificate}
            ca_certs_file={Certificates.AuthorityFile}
            """;
        // vsftpd reads only a file that belongs to the user it runs as.
        var file = settings.GiveToNobody().Write("vsftpd.conf", $"""
            listen={!IsIPv6}
            listen_ipv6={IsIPv6}
            {(IsIPv6 ? "listen_address6" : "listen_address")}={server.Host}
            listen_port={server.Port}
            max_clients={options.MaxClients}
            max_per_ip=0
            run_as_launching_user=YES
            seccomp_sandbox=NO
            isolate=NO
            isolate_network=NO
            anonymous_enable=YES
            ftp_username=nobody
            anon_root={server.Root.Path}
            anon_umask=022
            anon_world_readable_only=NO
            write_enable=YES
            anon_upload_enable=YES
            anon_mkdir_write_enable=YES
            anon_other_write_enable=YES
            ascii_upload_enable=YES
            ascii_download_enable=YES
            pasv_promiscuous=YES
            port_promiscuous=YES
            {tls}
            {options.Extra}

            """);
        return [.. WithoutRoot, Tools.PathOf("usr/sbin/vsftpd"), file];
    }

    private string[] ProFtpd()
    {
        var users = settings.Write("users", $"{server.User}:{PasswordHash}:{Ids}::{server.Root.Path}:/bin/sh\n");
        File.SetUnixFileMode(users, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        var tls = !HasTls ? "" : $"""
            LoadModule mod_tls.c
            TLSEngine on
            TLSProtocol TLSv1.2 {(options.Tls == ServerTls.Explicit12 ? "" : "TLSv1.3")}
            TLSRequired {RequiresTls}
            TLSECCertificateFile {Certificate.File}
            TLSECCertificateKeyFile {Certificate.KeyFile}
            TLSVerifyClient {options.RequiresClientCertificate}
            {(options.RequiresClientCertificate ? $"TLSCACertificateFile {Certificates.AuthorityFile}" : "")}
            {(IsImplicit ? "TLSOptions UseImplicitSSL" : "")}
            """;
        var file = settings.Write("proftpd.conf", $"""
            ModulePath {Tools.PathOf("usr/lib/proftpd")}
            LoadModule mod_deflate.c
            LoadModule mod_digest.c
            DeflateEngine on
            DigestCache off
            ServerType standalone
            DefaultServer on
            UseIPv6 {IsIPv6}
            DefaultAddress {server.Host}
            Port {server.Port}
            SocketBindTight on
            TcpBackLog 128
            MaxClients {options.MaxClients}
            UseReverseDNS off
            ControlsEngine off
            DelayEngine off
            PidFile {settings.PathOf("pid")}
            ScoreboardFile {settings.PathOf("scoreboard")}
            WtmpLog off
            TransferLog none
            LogFormat plain "%r"
            ExtendedLog {settings.Write(CommandLog, "")} ALL plain
            AuthOrder mod_auth_file.c
            AuthUserFile {users}
            RequireValidShell off
            {(IsRoot ? "DefaultRoot ~" : $"User {Environment.UserName}\nGroup {GroupName()}")}
            AllowOverwrite on
            AllowStoreRestart on
            AllowForeignAddress on
            {tls}
            {options.Extra}

            """);
        return [Tools.PathOf("usr/sbin/proftpd"), "--nodaemon", "--config", file];
    }

    private string[] PureFtpd()
    {
        var users = settings.Write("users", $"{server.User}:{PasswordHash}:{Ids}::{server.Root.Path}/./::::::::::::\n");
        var database = settings.PathOf("users.pdb");
        Run.Program(Tools.PathOf("usr/bin/pure-pw"), "mkdb", database, "-f", users).Wait().Check();
        string[] tls = HasTls ? [$"--tls={(RequiresTls ? 3 : 1)}", $"--certfile={Certificate.CombinedFile}"] : [];
        return
        [
            Tools.PathOf("usr/sbin/pure-ftpd"),
            $"--bind={server.Host},{server.Port}",
            $"--login=puredb:{database}",
            $"--pidfile={settings.PathOf("pid")}",
            $"--maxclientsnumber={options.MaxClients}",
            "--limitrecursion=1000000:8",
            "--syslogfacility=none",
            "--noanonymous",
            "--dontresolve",
            "--allowuserfxp",
            .. tls,
            .. options.Extra.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ];
    }

    private string[] Pyftpdlib()
    {
        var tls = !HasTls ? "" : $"""
            from OpenSSL import SSL
            handler = handlers.TLS_FTPHandler
            handler.tls_control_required = handler.tls_data_required = {RequiresTls}
            handler.certfile = "{Certificate.CombinedFile}"
            if {options.RequiresClientCertificate}:
                context = handler.get_ssl_context()
                context.load_verify_locations("{Certificates.AuthorityFile}")
                context.set_verify(SSL.VERIFY_PEER | SSL.VERIFY_FAIL_IF_NO_PEER_CERT)
                context.set_session_id(b"tests")
            """;
        var file = settings.Write("serve.py", $"""
            import logging
            from pyftpdlib import authorizers, handlers, log, servers
            log.config_logging(level=logging.ERROR)
            handler = handlers.FTPHandler
            {tls}
            handler.authorizer = authorizers.DummyAuthorizer()
            handler.authorizer.add_user("{server.User}", "{Password}", "{server.Root.Path}", perm="elradfmwMT")
            handler.auth_failed_timeout = 0.01
            handler.permit_foreign_addresses = True
            {options.Extra}
            server = servers.FTPServer(("{server.Host}", {server.Port}), handler)
            server.max_cons_per_ip = {options.MaxClients}
            server.serve_forever()
            """);
        // Debian's modules belong to Debian's Python, which may not be the first on the path.
        return [.. WithoutRoot, "/usr/bin/python3", "-I", file];
    }
}
