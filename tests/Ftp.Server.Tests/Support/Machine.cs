namespace Ftp.Server.Tests.Support;

/// <summary>
/// A pretended system in a scratch folder: accounts through nss_wrapper, passwords through pam_wrapper's pam_matrix,
/// and its own configuration and logs. Under root the accounts are nobody; otherwise they are whoever runs the tests.
/// </summary>
internal sealed class Machine : IDisposable
{
    public const string Password = "s3cret";

    private static readonly bool IsRoot = Environment.IsPrivilegedProcess;

    // An ordinary user may chroot inside a user namespace, and is given no other power there.
    private static readonly string[] MayChroot = IsRoot
        ? []
        : ["unshare", "--map-current-user", "--keep-caps", "setpriv", "--inh-caps=-all,+sys_chroot"];

    public Machine()
    {
        string[] users = ["ann", "bob", "ftp", "ftp2"];
        Files.Write("passwd", string.Concat(users.Select(user =>
            $"{user}:x:{UserId}:{GroupId}::{Files.MakeFolder($"home/{user}")}:/bin/sh\n")));
        Files.Write("group", $"users:x:{GroupId}:\nstaff:x:{Staff}:bob\n");
        Files.Write("passwords", $"ann:{Password}:ftpd\nbob:{Password}:ftpd\nvisitor:{Password}:ftpd\n");
        Files.Write("etc/shells", "/bin/sh\n");
        Files.Write("etc/pam.d/other", "auth required pam_deny.so\n");
        Files.MakeFolder("log");
        UsePam("");
    }

    public static string Staff => "4242";

    public static string UserId { get; } = IsRoot ? "65534" : Output("id -u");

    public static string GroupId { get; } = IsRoot ? "65534" : Output("id -g");

    public static string PamModules { get; } = Output("echo /usr/lib/*/pam_wrapper");

    public Scratch Files { get; } = new Scratch().GiveToNobody();

    /// <summary>The command that serves one connection as this system's server.</summary>
    public string[] Command =>
    [
        .. MayChroot, "env", "LD_PRELOAD=libnss_wrapper.so",
        $"NSS_WRAPPER_PASSWD={Files.PathOf("passwd")}", $"NSS_WRAPPER_GROUP={Files.PathOf("group")}",
        Ftpd.Program, "--config-dir", Files.PathOf("etc"), "--log-dir", Files.PathOf("log"), "--syslog", "-",
    ];

    /// <summary>Sets the PAM stack: these lines, and then the usual check of password and account.</summary>
    public void UsePam(string lines) => Files.Write("etc/pam.d/ftpd", $"""
        {lines}
        auth required {Matrix("passwords")}
        account required {Matrix("passwords")}
        session required pam_permit.so

        """);

    /// <summary>A PAM module that knows the passwords in a file.</summary>
    public string Matrix(string file) => $"{PamModules}/pam_matrix.so passdb={Files.PathOf(file)}";

    public Ftpd Serve(params IEnumerable<string> options) =>
        new([.. Command, "-D", "--foreground", "--listen", "127.0.0.1", .. options]);

    public void Dispose() => Files.Dispose();

    private static string Output(string script) => Run.Bash(script).Wait().Check().Out.Trim();
}
