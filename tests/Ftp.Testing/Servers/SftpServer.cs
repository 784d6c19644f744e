namespace Ftp.Testing;

public enum SftpKind
{
    /// <summary>It takes a key, and no password.</summary>
    OpenSsh,

    /// <summary>ProFTPD's mod_sftp. It takes a password, and no key.</summary>
    ProFtpd,
}

/// <summary>An SFTP server on loopback over a scratch folder, with an ssh that knows it.</summary>
public sealed class SftpServer : IDisposable
{
    /// <summary>The name of the server and its user in <see cref="Configuration"/>.</summary>
    public const string Alias = "partner";

    private readonly Scratch client = new(), settings = new();
    private readonly RealServer? proFtpd;
    private readonly ReservedPort? reserved;
    private readonly Running? sshd;

    /// <param name="kind">Which server.</param>
    /// <param name="extra">Lines for its configuration.</param>
    public SftpServer(SftpKind kind, string extra = "")
    {
        Kind = kind;
        var hostKey = MakeKey(settings, "host");
        KeyFile = MakeKey(client, "key");
        if (kind == SftpKind.ProFtpd)
        {
            proFtpd = RealServer.Start(ServerKind.ProFtpd, new ServerOptions
            {
                Extra = $"LoadModule mod_sftp.c\nSFTPEngine on\nSFTPHostKey {hostKey}\n{extra}",
            });
            (Root, Port, User) = (proFtpd.Root, proFtpd.Port, proFtpd.User);
        }
        else
        {
            reserved = new ReservedPort();
            (Root, Port) = (new Scratch().GiveToNobody(), reserved.Port);
            User = Environment.IsPrivilegedProcess ? "nobody" : Environment.UserName;
            sshd = StartSshd(hostKey, extra);
        }
        // Under one name, the key is known on a relay's port too.
        KnownHosts = client.Write("known_hosts", $"test-server {File.ReadAllText($"{hostKey}.pub")}");
        Configuration = client.Write("config", $"""
            Host {Alias}
                HostName {Host}
                Port {Port}
                User {User}
            Host *
                HostKeyAlias test-server
                UserKnownHostsFile {KnownHosts}
                IdentityFile {KeyFile}
                IdentityAgent none

            """);
        Ssh = client.Write("bin/ssh", $"#!/bin/sh\nexec /usr/bin/ssh -F {Configuration} \"$@\"\n");
        File.SetUnixFileMode(Ssh, UnixFileMode.UserRead | UnixFileMode.UserExecute);
    }

    public SftpKind Kind { get; }

    public string Host { get; } = "127.0.0.1";

    public int Port { get; }

    public string User { get; }

    public string Password { get; } = ServerCommands.Password;

    /// <summary>The login folder.</summary>
    public Scratch Root { get; }

    public string KeyFile { get; }

    public string KnownHosts { get; }

    /// <summary>An ssh_config.</summary>
    public string Configuration { get; }

    /// <summary>A script that runs ssh with <see cref="Configuration"/>.</summary>
    public string Ssh { get; }

    /// <summary>A value for PATH in which <see cref="Ssh"/> comes first.</summary>
    public string SearchPath => $"{Path.GetDirectoryName(Ssh)}:{Environment.GetEnvironmentVariable("PATH")}";

    public void Dispose()
    {
        sshd?.Dispose();
        reserved?.Dispose();
        (proFtpd ?? (IDisposable)Root).Dispose();
        settings.Dispose();
        client.Dispose();
    }

    // The one format that ssh, ProFTPD and rclone all read.
    private static string MakeKey(Scratch folder, string name)
    {
        Run.Program("ssh-keygen", "-q", "-t", "ecdsa", "-m", "PEM", "-N", "", "-f", folder.PathOf(name)).Wait().Check();
        return folder.PathOf(name);
    }

    private Running StartSshd(string hostKey, string extra)
    {
        // As root, sshd confines its network code to this folder.
        if (Environment.IsPrivilegedProcess)
            Directory.CreateDirectory("/run/sshd");
        // From OpenSSH 9.8 on, sshd is several programs.
        var parts = Directory.GetFiles(Tools.PathOf("usr"), "sshd-*", SearchOption.AllDirectories)
            .Where(path => Path.GetFileName(path) is "sshd-session" or "sshd-auth")
            .Select(path => $"{Path.GetFileName(path).Replace("-", "")}path {path}");
        var file = settings.Write("sshd_config", $"""
            {extra}
            {string.Join('\n', parts)}
            ListenAddress {Host}:{Port}
            HostKey {hostKey}
            AuthorizedKeysFile {settings.Write("authorized_keys", File.ReadAllText($"{KeyFile}.pub"))}
            AllowUsers {User}
            StrictModes no
            PasswordAuthentication no
            KbdInteractiveAuthentication no
            DisableForwarding yes
            PidFile none
            MaxStartups 100
            Subsystem sftp internal-sftp -d {Root.Path}

            """);
        string[] command = [Tools.PathOf("usr/sbin/sshd"), "-D", "-e", "-f", file];
        var started = Run.Bash(RealServer.Supervisor, command).Start();
        Eventually.True(() => reserved!.HasListener || started.HasExited);
        return started.HasExited
            ? throw new InvalidOperationException($"sshd did not start: {started.Wait()}")
            : started;
    }
}
