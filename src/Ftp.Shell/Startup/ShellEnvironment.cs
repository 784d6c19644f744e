using Ftp.Cli;
using Ftp.Platform.Descriptors;
using Ftp.Platform.Files;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Terminal;

namespace Ftp.Shell.Startup;

/// <summary>What the program finds around it, and the settings that follow from that.</summary>
internal sealed record ShellEnvironment(
    Disk Disk, Func<string, string?> Environment, UserTerminal Terminal, Printer Printer)
{
    public Stream Input { get; init; } = StandardStreams.OpenInput();

    public bool InputIsTerminal { get; init; } = StandardStreams.InputIsTerminal;

    public bool OutputIsTerminal { get; init; } = StandardStreams.OutputIsTerminal;

    /// <summary>An empty variable counts as one that is not set.</summary>
    public string? this[string name] => Environment(name) is { Length: > 0 } value ? value : null;

    /// <summary>Emacs ange-ftp reads the prompt and every line, so nothing of the user's may change them.</summary>
    public bool IsEmacs(ShellSettings settings) =>
        InputIsTerminal && Terminal.IsDumb && settings is { AutoLogin: false, Globbing: false, Prompting: false };

    public void ApplyTo(ShellSettings s)
    {
        s.Verbose = s.Editing = InputIsTerminal && OutputIsTerminal;
        s.Progress = OutputIsTerminal;
        s.QuoteControls = OutputIsTerminal;
        (s.AnonymousPassword, s.Pager) = (this["FTPANONPASS"], this["PAGER"]);
        (s.Prompt, s.RightPrompt) = (this["FTPPROMPT"], this["FTPRPROMPT"]);
        (s.GateHost, s.GatePort) = (this["FTPSERVER"], GatePort());

        // HTTP_PROXY in capitals is left out: under CGI, a request's own headers can set it.
        (s.Proxies.Http, s.Proxies.Https) = (this["http_proxy"], InEitherCase("https_proxy"));
        (s.Proxies.Ftp, s.Proxies.All) = (InEitherCase("ftp_proxy"), InEitherCase("all_proxy"));
        s.Proxies.Exceptions = InEitherCase("no_proxy");

        switch (this["FTPMODE"]?.ToLowerInvariant())
        {
            case null or "auto":
                break;
            case "active":
                s.Options = s.Options with { DataMode = FtpDataMode.Active };
                break;
            case "passive":
                s.Options = s.Options with { DataMode = FtpDataMode.Passive };
                break;
            case "gate":
                s.UsesGate = s.GateHost is not null ? true : throw Failure.Usage("FTPMODE=gate needs FTPSERVER");
                break;
            default:
                Printer.Warn("FTPMODE is ignored: it must be auto, passive, active or gate");
                break;
        }
    }

    private int? GatePort()
    {
        try
        {
            return this["FTPSERVERPORT"] is { } port ? Values.Port(port) : null;
        }
        catch (Failure failure)
        {
            throw Failure.Usage($"FTPSERVERPORT: {failure.Message}");
        }
    }

    private string? InEitherCase(string name) => this[name] ?? this[name.ToUpperInvariant()];
}
