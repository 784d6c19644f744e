using NUnit.Framework;

namespace Ftp.Testing;

/// <summary>One of Debian's FTP servers, on loopback over a scratch folder.</summary>
public sealed class RealServer : IDisposable
{
    // The server ends with its input, so it cannot outlive a test host that crashes.
    internal const string Supervisor = """{ "$@" </dev/null; kill -KILL 0; } & read -r; kill -KILL 0""";

    private readonly Scratch settings = new();
    private readonly ReservedPort reserved;
    private Running? process;

    private RealServer(ServerKind kind, ServerOptions options)
    {
        (Kind, Options) = (kind, options);
        reserved = new ReservedPort(options.Host, options.Port);
    }

    public ServerKind Kind { get; }

    public ServerOptions Options { get; private set; }

    public string Host => Options.Host;

    public int Port => reserved.Port;

    /// <summary>vsftpd knows only system accounts, so there the user is its anonymous one, with any password.</summary>
    public string User => Kind == ServerKind.Vsftpd ? "ftp" : "tester";

    public string Password { get; } = ServerCommands.Password;

    /// <summary>The folder that is served. A client may change whatever is written through this object.</summary>
    public Scratch Root { get; } = new Scratch().GiveToNobody();

    /// <summary>What the server calls <see cref="Root"/>: "/", unless it runs without chroot.</summary>
    public string Home => Kind == ServerKind.Vsftpd || (Kind == ServerKind.ProFtpd && !Environment.IsPrivilegedProcess)
        ? Root.Path
        : "/";

    /// <summary>The commands that ProFTPD has finished with. It logs each just after its reply.</summary>
    public IReadOnlyList<string> Commands => Kind == ServerKind.ProFtpd
        ? File.ReadAllLines(settings.PathOf(ServerCommands.CommandLog))
        : throw new NotSupportedException("only ProFTPD logs its commands");

    /// <summary>Starts a server. Skips the test if this user cannot run it.</summary>
    public static RealServer Start(ServerKind kind, ServerOptions? options = null)
    {
        if (kind == ServerKind.PureFtpd && !Environment.IsPrivilegedProcess)
            Assert.Ignore("Pure-FTPd runs only as root.");
        var server = new RealServer(kind, options ?? new());
        try
        {
            server.Restart();
            return server;
        }
        catch
        {
            server.Dispose();
            throw;
        }
    }

    public static RealServer Start(ServerKind kind, ServerTls tls) => Start(kind, new ServerOptions { Tls = tls });

    /// <summary>The URL of a name under the root, with the login.</summary>
    public string Url(string name = "") =>
        new UriBuilder(Options.Tls == ServerTls.Implicit ? "ftps" : "ftp", Host, Port)
        {
            UserName = User,
            Password = Password,
        } + name;

    /// <summary>Drops all clients and starts again on the same port and root, with other options if given.</summary>
    public void Restart(ServerOptions? options = null)
    {
        Stop();
        Options = (options ?? Options) with { Host = Host };
        var run = Run.Bash(Supervisor, new ServerCommands(this, settings).Command()).In(Root);
        if (Options.Tls == ServerTls.Explicit12)
            run = run.Env("OPENSSL_CONF", settings.Write("openssl.cnf", ServerCommands.NoTls13));
        if (Options.Zone is { } zone)
            run = run.Env("TZ", zone);
        var started = process = run.Start();
        Eventually.True(() => reserved.HasListener || started.HasExited);
        if (started.HasExited)
            throw new InvalidOperationException($"{Kind} did not start: {started.Wait()}");
    }

    /// <summary>Kills the server. Its port then refuses connections.</summary>
    public void Stop()
    {
        process?.Dispose();
        process = null;
        Eventually.True(() => !reserved.HasListener);
    }

    public void Dispose()
    {
        process?.Dispose();
        reserved.Dispose();
        settings.Dispose();
        Root.Dispose();
    }
}
