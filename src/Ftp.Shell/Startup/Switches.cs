using System.Net;
using System.Net.Sockets;
using Ftp.Cli;
using Ftp.Shell.Settings;

namespace Ftp.Shell.Startup;

/// <summary>
/// One option of the command line: its spellings, the name of its value if it takes one, and its effect.
/// </summary>
internal sealed record Switch(string Spellings, string? Value, string Summary, Action<Invocation, string> Apply)
{
    public string[] Names => Spellings.Split(' ');

    /// <summary>The value can only be given with =, and may be left out.</summary>
    public bool IsValueOptional => Value is ['[', ..];

    public override string ToString() =>
        string.Join(", ", Names) + (Value is null || IsValueOptional ? Value : $" {Value}");
}

/// <summary>
/// The options of the command line. The parser, --help, the manual and shell completion all read this table.
/// </summary>
internal static class Switches
{
    private const int RetriesWithWait = 20;

    public static string Version => $"ftp {typeof(Switches).Assembly.GetName().Version!.ToString(3)}";

    public static Switch[] All { get; } =
    [
        Option("-4 --ipv4", "Use IPv4 only.", options => options with { AddressFamily = AddressFamily.InterNetwork }),
        Option("-6 --ipv6", "Use IPv6 only.", options => options with { AddressFamily = AddressFamily.InterNetworkV6 }),
        Setting("-A --active", "Have the server open data connections.", s => ChooseMode(s, FtpDataMode.Active)),
        Setting("-a", "Log in anonymously.", s => s.Anonymous = true),
        Option("-C", "Ask the server what it is and what it offers. This is the default.",
            o => o with { Probe = true }),
        Option("-c", "Send no SYST, FEAT or other probe, nor AUTH unless TLS is required or expected.",
            options => options with { Probe = false }),
        Setting("-d --debug", "Show every command and reply.", s => s.Debug = 1),
        Setting("-e --no-edit", "Turn line editing off.", s => s.Editing = false),
        new("-f", null, "Make HTTP caches and proxies fetch anew.", (i, _) => i.BypassesCaches = true),
        Setting("-g --no-glob", "Take wildcards in names literally.", s => s.Globbing = false),
        Setting("-i --no-prompt", "Do not ask before each file of mget, mput and mdelete.", s => s.Prompting = false),
        new("-N --netrc", "file", "Read this in place of ~/.netrc.", (i, file) => i.Netrc = Full(file)),
        Setting("-n --no-login", "Do not log in on connecting.", s => s.AutoLogin = false),
        new("-o", "output", "Save the first URL as this file, or every URL to - or |command.",
            (i, to) => i.Output = to),
        Setting("-P", "port", "Connect to this port where none is named.",
            (s, port) => s.DefaultPort = Values.Port(port)),
        Setting("-p --passive", "Open data connections from here. This is the default.",
            s => ChooseMode(s, FtpDataMode.Automatic)),
        Setting("-q", "seconds", "Give up after this long a silence, in place of 60 seconds.",
            (s, time) => s.Options = s.Options with { Timeout = Values.Timeout(time) }),
        new("-R", null, "Go on with URLs that are partly here.", (i, _) => i.Resumes = true),
        Setting("-r", "seconds", $"Try a failed connection up to {RetriesWithWait} times more, this far apart.",
            (s, time) => s.Retry = s.Retry with
            {
                Delay = Values.Wait(time),
                Retries = Math.Max(s.Retry.Retries, RetriesWithWait),
            }),
        Setting("-s", "address", "Connect from this local address.",
            (s, address) => s.Options = s.Options with { LocalAddress = Resolve(address) }),
        Setting("-T", "dir,max[,inc]", "Limit the speed, as the rate command does.",
            (s, rate) => s.SetRate(rate.Split(','))),
        Setting("-t --trace", "Like -d, with the connections too.", s => s.Trace = true),
        new("-u", "url", "Upload the files that follow to this URL.", (i, url) => i.UploadTo = url),
        Setting("-V", "Be quiet. Alone, show the version.", s => s.Verbose = s.Progress = false),
        Setting("-v --verbose", "Show the server's replies. This is the default on a terminal.", s => s.Verbose = true),
        Setting("-x", "size", "Set the buffers of data sockets.", (s, text) =>
        {
            var size = (int)Values.Bytes(text, 1 << 30);
            s.Options = s.Options with { SendBuffer = size, ReceiveBuffer = size };
        }),
        Setting("-z", "option", "Set a TLS option, such as secure, implicit or nossl.",
            (s, text) => s.Tls = s.Tls.With(text)),
        new("--prompt", "[=text]", "Show a prompt even on a pipe.", (i, text) =>
        {
            i.AlwaysPrompts = true;
            i.Changes.Add(s => s.Prompt = text.Length > 0 ? text.Replace("%", "%%") : s.Prompt);
        }),
        Script("--batch", "file", "Run this script, or - for standard input. Never ask, and stop at a failure."),
        Script("--execute", "command", "Run this one command in the same way. It may be repeated."),
        new("--errexit", null, "Stop the script on standard input at its first failure.",
            (i, _) => i.StopsAtFailure = true),
        new("--exit-zero", null, "Exit with 0 whatever fails, as the classic clients do.",
            (i, _) => i.ExitsZero = true),
        new("--report", "file", "Append a line of JSON for each file that is moved.", (i, file) => i.Report = file),
        new("--password-file", "file", "Take the password from this file's first line.",
            (i, file) => i.PasswordFile = Full(file)),
        new("--password-command", "command", "Take the password from this command's first line.",
            (i, command) => i.PasswordCommand = command),
        Setting("--proxy", "url", "Make every connection through this SOCKS5 or HTTP proxy.",
            (s, url) => (s.Proxies.All, s.Proxies.Ftp, s.Proxies.Http, s.Proxies.Https) = (url, null, null, null)),
        Setting("--sftp", "Take plain host names for SFTP servers.", s => s.UsesSftp = true),
        new("--no-startup", null, "Do not run the start-up file.", (i, _) => i.SkipsStartupFile = true),
        new("-h -? --help --usage", null, "Show the options.", (i, _) => i.Answer = Help),
        new("--version", null, "Show the version.", (i, _) => i.Answer = Version + "\n"),
    ];

    private static string Help => $"""
        usage: ftp [options] [[user@]host [port]]
               ftp [options] url ...
               ftp [options] -u url file ...
               ftp [options] -s:script [host]     (a script and options for Windows' ftp.exe)

        {string.Join('\n', All.Select(option => $"  {option,-28}{option.Summary}"))}

        At the prompt, "help" lists the commands. The manual is ftp(1).

        """;

    private static Switch Option(string names, string summary, Func<FtpOptions, FtpOptions> change) =>
        Setting(names, summary, settings => settings.Options = change(settings.Options));

    private static Switch Setting(string names, string summary, Action<ShellSettings> change) =>
        new(names, null, summary, (invocation, _) => invocation.Changes.Add(change));

    private static Switch Setting(string names, string value, string summary, Action<ShellSettings, string> change) =>
        new(names, value, summary, (invocation, text) => invocation.Changes.Add(settings => change(settings, text)));

    private static Switch Script(string name, string value, string summary) => new(name, value, summary, (i, text) =>
    {
        // A name that is pasted into a command must not be able to bring a second command with it.
        if (value == "command" && text.AsSpan().TrimEnd("\r\n").ContainsAny('\r', '\n'))
            throw Failure.Usage($"{name} takes one line; repeat it for each command");
        i.Scripts.Add((text, IsFile: value == "file"));
        i.StopsAtFailure = true;
        i.Changes.Add(settings => settings.Prompting = false);
    });

    private static void ChooseMode(ShellSettings settings, FtpDataMode mode) =>
        (settings.Options, settings.HasChosenDataMode) = (settings.Options with { DataMode = mode }, true);

    /// <summary>The name must outlast a change of folder.</summary>
    public static string Full(string file) =>
        file.Length > 0 ? Path.GetFullPath(file) : throw Failure.Usage("a file's name cannot be empty");

    private static IPAddress Resolve(string address)
    {
        if (address.StartsWith(':') && !address.StartsWith("::", StringComparison.Ordinal))
            throw Failure.Usage("-s takes a local address; for a script, write -s:FILE as a word of its own");
        try
        {
            return IPAddress.TryParse(address, out var literal) ? literal : Dns.GetHostAddresses(address)[0];
        }
        catch (SocketException failure)
        {
            throw Failure.Usage($"-s {address}: {failure.Message}");
        }
    }
}
