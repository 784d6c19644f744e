namespace Ftp.EndToEnd.Urls;

/// <summary>A real web server or proxy on loopback.</summary>
public sealed class Daemon : IDisposable
{
    private readonly ReservedPort reserved = new();
    private readonly Scratch settings = new();
    private readonly Running process;
    private readonly string scheme;

    private Daemon(string scheme, Func<Daemon, Run> command)
    {
        this.scheme = scheme;
        settings.Write("log", "");
        process = command(this).Env("HOME", settings.Path).Start();
        Eventually.True(() => reserved.HasListener || process.HasExited);
        if (process.HasExited)
            throw new InvalidOperationException($"It did not start: {process.Wait()}");
    }

    /// <summary>What a web server serves.</summary>
    public Scratch Root { get; } = new();

    public int Port => reserved.Port;

    /// <summary>A proxy's account of its connections.</summary>
    public string Log => settings.ReadText("log") + process.Error;

    public static Daemon Http(params string[] options) => Web("http", options);

    public static Daemon Https(TestCertificate certificate, params string[] options) =>
        Web("https", ["--cert", certificate.File, "--key", certificate.KeyFile, .. options]);

    public static Daemon Tinyproxy(string extra = "") => new("http", self =>
        Run.Program(Tools.PathOf("usr/bin/tinyproxy"), "-d", "-c", self.settings.Write("tinyproxy.conf", $"""
            Listen 127.0.0.1
            Port {self.Port}
            LogFile "{self.settings.PathOf("log")}"
            LogLevel Connect
            MaxClients 50
            Timeout 60
            {extra}

            """)));

    public static Daemon Dante() => new("socks5", self =>
        Run.Program(Tools.PathOf("usr/sbin/danted"), "-p", self.settings.PathOf("pid"), "-f")
            .With(self.settings.Write("danted.conf", $$"""
                logoutput: stderr
                internal: 127.0.0.1 port = {{self.Port}}
                external: 127.0.0.1
                clientmethod: none
                socksmethod: none
                client pass { from: 127.0.0.0/8 to: 127.0.0.0/8 }
                socks block { from: 127.0.0.0/8 to: 127.0.0.2/32 }
                socks pass { from: 127.0.0.0/8 to: 127.0.0.0/8 log: connect }

                """)));

    public string Url(string path = "", string login = "") => $"{scheme}://{login}127.0.0.1:{Port}/{path}";

    public void Dispose()
    {
        process.Dispose();
        reserved.Dispose();
        settings.Dispose();
        Root.Dispose();
    }

    private static Daemon Web(string scheme, string[] options)
    {
        var web = new Daemon(scheme, self =>
            Run.Program("rclone", ["serve", "http", self.Root.Path, "--addr", $"127.0.0.1:{self.Port}", .. options]));

        // It listens before it has its routes, and says 404 until then. A POST does not fill its cache of names.
        var probe = Run.Program("curl", "-sk", "--noproxy", "*", "-XPOST", "-o/dev/null", "-w%{http_code}", web.Url());
        Eventually.True(() => probe.Wait().Out != "404");
        return web;
    }
}
