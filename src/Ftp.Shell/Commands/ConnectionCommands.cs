using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Shell.Lines;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class ConnectionCommands(
    Connections connections, OpenCommand openCommand, Opening opening, ShellSettings settings, Interpreter interpreter,
    Dialogue dialogue, Printer printer)
{
    public Command[] All =>
    [
        new("open", "Connect to a server.", Traits.Proxy | Traits.ChangesRemote,
            [new("host", ArgumentKind.Host), Text("port").Optional], OpenAsync)
        {
            Aliases = ["ftp"],
            Details = "The host may be user@host, a bookmark, or an ftp://, ftps:// or sftp:// URL of a folder. "
                + "Unless -n was given, it logs in by .netrc or by asking.",
            Example = "open ftp.example.org",
        },
        new("user", "Log in.", Traits.Order,
            [Text("user-name"), Secret("password").Optional, Secret("account").Optional], LogInAsync)
        {
            Details = "A password that is left out comes from --password-file, --password-command or FTP_PASSWORD, "
                + "then from the terminal, and without one from the next line of input.",
            Example = "user ada",
        },
        new("account", "Give the account that some servers want after the login.", Traits.Order,
            [Secret("password").Optional], GiveAccountAsync) { Example = "account sales" },
        new("close", "End the connection, and forget the macros.", Traits.Order, [],
            call => openCommand.CloseAsync(call.OnProxy)) { Aliases = ["disconnect"] },
        new("bye", "End the connection and the program.", Traits.None, [], _ => interpreter.HasQuit = true)
        {
            Aliases = ["quit", "exit"],
        },
        new("proxy", "Run a command on a second connection.", Traits.None,
            [new Argument("command", ArgumentKind.Command).Repeated], RunOnProxyAsync)
        {
            Details = "Start with proxy open. Then proxy get sends a file from the first server straight to the "
                + "second, and proxy put the other way. proxy ? lists the commands that it takes. The two connections "
                + "share all settings.",
            Example = "proxy open backup.example.org",
        },
        new("gate", "Connect through a gateway that takes user@host as the login.", Traits.None,
            [Text("on|off|host").Optional, Text("port").Optional], SetGate) { Example = "gate gateway.example.org" },
    ];

    private async Task OpenAsync(Call call)
    {
        call.IsTransfer = true;
        if (call.Arguments.Count > 2)
            throw call.Misuse();
        var port = call.Optional(1) is { } text ? Values.Port(text) : (int?)null;
        var url = call[0].Contains("://", StringComparison.Ordinal) ? FtpUrl.Parse(call[0]) : null;
        var site =
            opening.Resolve(url is null ? Site.Parse(call[0], port) : url.Site with { Port = url.Site.Port ?? port });
        if (connections.Find(call.OnProxy) is { Remote.IsConnected: true } open)
        {
            printer.Line($"Already connected to {open.Remote.Host}, use close first.");
            // Many scripts name their host twice. For any other, what follows would go to the wrong server.
            if (url is null && site.User is null && open.Site.Host == site.Host
                && opening.PortOf(open.Site) == opening.PortOf(site))
            {
                return;
            }

            throw new ShownFailure(ExitCode.Connection);
        }

        await connections.CloseAsync(call.OnProxy);
        await openCommand.OpenAsync(site, call.OnProxy, call.Cancel);
        await openCommand.EnterAsync(url?.Steps ?? [], call.OnProxy, call.Cancel);
    }

    private async Task LogInAsync(Call call)
    {
        try
        {
            await opening.LoginAsync(
                connections.Require(call), call[0], call.Optional(1), call.Optional(2), call.Cancel);
            await openCommand.EnterBookmarkAsync(call.OnProxy, call.Cancel);
        }
        catch (Failure failure) when (failure.InnerException is FtpRefusedException refusal)
        {
            if (!await connections.RequireFtp(call).IsStillLoggedInAsync(call[0], call.Cancel))
                throw;
            printer.Reply(refusal.Reply);
        }
    }

    private async Task GiveAccountAsync(Call call)
    {
        var account = call.Optional(0) ?? dialogue.AskSecret("Account", call.Cancel) ?? throw call.Misuse();
        if (connections.Require(call) is FtpConnection ftp)
            printer.Reply(await ftp.ExpectAsync($"ACCT {account}", call.Cancel));
    }

    private async Task RunOnProxyAsync(Call call)
    {
        var inner = interpreter.Parse(call.Rest, call.Source, onProxy: true, call.Cancel);
        if (!inner.Command.Has(Traits.Proxy))
            throw new PlainFailure(ExitCode.Usage, "?Invalid proxy command.");
        try
        {
            await interpreter.RunAsync(inner);
        }
        finally
        {
            call.IsTransfer = inner.IsTransfer;
        }
    }

    private void SetGate(Call call)
    {
        if (call.Optional(0) is not (null or "on" or "off") and var host)
        {
            settings.GatePort = call.Optional(1) is { } port ? Values.Port(port) : settings.GatePort;
            settings.GateHost = host;
        }
        var isOn = call.Optional(0) is { } word ? word != "off" : !settings.UsesGate;
        if (isOn && settings.GateHost is null)
            throw Failure.Usage("there is no gateway; name one, or set FTPSERVER");
        settings.UsesGate = isOn;
        printer.Line(isOn
            ? $"Gate ftp on, server {settings.GateHost}, port {settings.GatePort ?? Site.UsualPort}."
            : "Gate ftp off.");
    }
}
