using System.Text.RegularExpressions;

namespace Ftp.Server.Tests.Support;

/// <summary>The built server, listening on a free port of loopback.</summary>
internal sealed partial class Ftpd : IDisposable
{
    // The server ends with its input, so it cannot outlive a test host that crashes.
    private const string Supervisor = """{ "$@" </dev/null; kill -KILL 0; } & read -r; kill -KILL 0""";

    private readonly Running process;

    public Ftpd(IEnumerable<string> command)
    {
        process = Run.Bash(Supervisor, [.. command, "-P", "0"]).Start();
        process.WaitFor("/\n");
        Port = int.Parse(AnnouncedPort().Match(process.Out).Groups[1].Value);
    }

    public static string Program => Repository.Dist("ftpd");

    /// <summary>The option that turns TLS on, with a certificate from the test authority.</summary>
    public static string[] Tls => ["-z", $"cert={Certificates.Good.CombinedFile}"];

    public int Port { get; }

    public string Announcement => process.Out;

    /// <summary>Its standard error so far.</summary>
    public string Log => process.Error;

    public string Url => $"ftp://127.0.0.1:{Port}/";

    public static Ftpd Share(Scratch folder, params IEnumerable<string> options) =>
        new([Program, "--root", folder.Path, .. options]);

    /// <summary>Turns "a b" into -z a -z b.</summary>
    public static IEnumerable<string> Z(string words) =>
        words.Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(word => new[] { "-z", word });

    public Caller Call(string host = "127.0.0.1", string? from = null) => new(host, Port, from);

    /// <summary>A caller who is logged in anonymously, with the type set to binary.</summary>
    public Caller Guest() => Call().LogIn("anonymous", "guest@");

    public void WaitForLog(string text) => process.WaitFor(text);

    public void Dispose() => process.Dispose();

    [GeneratedRegex(@":(\d+)/\n")]
    private static partial Regex AnnouncedPort();
}
