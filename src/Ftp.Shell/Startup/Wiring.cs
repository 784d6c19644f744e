using Ftp.Shell.Commands;
using Ftp.Shell.Fetching;
using Ftp.Shell.Interactive;
using Ftp.Shell.Lines;
using Ftp.Shell.Macros;
using Ftp.Shell.Moving;
using Ftp.Shell.Names;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Ftp.Transfers.Local;
using Ftp.Transfers.Trust;
using Microsoft.Extensions.Logging;

namespace Ftp.Shell.Startup;

/// <summary>Makes each part of the shell once, and hands it the parts that it needs.</summary>
internal static class Wiring
{
    public static Run Build(Invocation invocation, ShellSettings settings, Surroundings host) =>
        Build(invocation, settings, host, new CommandTable());

    /// <summary>Fills the table, too.</summary>
    public static Run Build(Invocation invocation, ShellSettings settings, Surroundings host, CommandTable table)
    {
        var (files, _, terminal, printer) = host;
        Configure(invocation, settings, host);

        var folders = new UserFolders(host.Environment);
        var (connections, macros, options) = (new Connections(), new MacroTable(), new OptionTable(settings));
        var bytes = host.InputIsTerminal ? new TerminalInput(terminal.TypeAhead, host.Input, printer.Data) : host.Input;
        var input = new InputLines(new TextLines(bytes, "standard input"), host.InputIsTerminal);
        var dialogue = new Dialogue(input, printer, terminal)
        {
            IsCommand = table.IsCommand,
            NeverAsks = invocation.Scripts.Count > 0,
        };
        var outcome = new Outcome(printer) { IsStrict = invocation.StopsAtFailure };
        printer.KeepsFailuresAside = () => dialogue.NeverAsks && outcome.StopsAtFailure;
        var interpreter = new Interpreter(table, connections, dialogue, printer, outcome);

        var credentials = new Credentials(files)
        {
            NetrcFile = invocation.Netrc ?? (folders.Netrc is { } netrc ? Path.GetFullPath(netrc) : null),
            NetrcIsNamed = invocation.Netrc is not null,
            PasswordFile = invocation.PasswordFile,
            PasswordCommand = invocation.PasswordCommand,
            PasswordVariable = host["FTP_PASSWORD"],
        };
        var certificates = new KnownCertificates(files, folders.StateFile("certificates"));
        var opening = new Opening(connections, settings, credentials, certificates, dialogue, printer, macros)
        {
            ShowsFirstUse = host.InputIsTerminal && !host.IsEmacs(settings),
        };
        var arrival = new Arrival(connections, opening, settings, macros, interpreter, printer);

        var glob = new LocalGlob(files, folders, settings);
        var ends = new LocalEnds(files, printer, input, settings, terminal);
        var report = invocation.Report is { } path ? new Report(files, path, printer) : null;
        var jobs = new Jobs(printer, settings, terminal, outcome, report);
        var patterns = new Patterns(files, settings, glob, printer);
        var downloads = new Downloads(files, settings, glob, ends, jobs);
        var uploads = new Uploads(files, settings, glob, ends, jobs);
        var proxied = new ProxyCopies(files, connections, settings, patterns, jobs);
        var mirrors = new Mirrors(files, settings, glob, printer, jobs);
        var toggles = new Toggles(settings, printer);
        Confirmation Confirm(string verb) => new(dialogue, settings, printer, verb);

        table.Add("Connecting", [
            .. new ConnectionCommands(connections, arrival, opening, settings, interpreter, dialogue, printer).All,
            .. new TlsCommands(connections, opening, certificates, settings, printer).All]);
        table.Add("Downloading", new DownloadCommands(
            files, connections, downloads, proxied, patterns, mirrors, glob, ends, printer, Confirm).All);
        table.Add("Uploading", new UploadCommands(connections, uploads, proxied, patterns, mirrors, Confirm).All);
        table.Add("Listing", new ListingCommands(files, connections, settings, glob, ends, printer, Confirm).All);
        table.Add("Remote files", [
            .. new RemoteFileCommands(connections, printer).All,
            .. new DeleteCommands(connections, settings, patterns, jobs, dialogue, printer).All]);
        table.Add("Whole folders", new TreeCommands(files, connections, settings, mirrors, jobs, printer).All);
        table.Add("Local files",
            new LocalCommands(files, glob, ends, outcome, printer, host["SHELL"] ?? "/bin/sh").All);
        table.Add("The server", new ServerCommands(connections, settings, printer).All);
        table.Add("How data travels", new ModeCommands(connections, settings, printer).All);
        table.Add("Choosing and naming files", [.. toggles.Naming, .. new NameCommands(settings.Names, printer).All]);
        table.Add("What is shown", toggles.Showing);
        table.Add("Scripts, settings and help", [
            .. new ScriptCommands(files, macros, interpreter, glob, printer).All,
            .. new SettingCommands(connections, settings, options, macros, printer).All,
            .. new HelpCommands(table, printer, () => terminal.Width).All]);

        var remoteNames = new RemoteNames(connections);
        interpreter.Running += remoteNames.Notice;
        var prompts = new Prompts(connections, settings, remoteNames) { IsFixed = host.IsEmacs(settings) };
        ILineSource commands = host.InputIsTerminal && !dialogue.NeverAsks
            ? new TypedLines(host, settings, input, prompts, table,
                new Completions(files, table, options, macros, credentials, glob, remoteNames, settings).Complete)
            : new PipedLines(input, printer, invocation.AlwaysPrompts ? prompts : null);

        var clients = new WebClients(settings, dialogue);
        var web = new WebFetch(files, settings, jobs, clients, credentials, dialogue)
        {
            Resumes = invocation.Resumes,
            BypassesCaches = invocation.BypassesCaches,
            Agent = host["FTPUSERAGENT"],
        };
        var ftp = new FtpFetch(connections, arrival, settings, downloads, uploads, patterns);
        var fetcher = new Fetcher(invocation, settings, downloads, ftp, web, outcome, printer);
        var signals = new Signals(settings, jobs, printer, ends.Children) { IsEchoed = host.OutputIsTerminal };
        return new Run(
            invocation, host, settings, interpreter, outcome, arrival, connections, fetcher, signals, commands);
    }

    private static void Configure(Invocation invocation, ShellSettings settings, Surroundings host)
    {
        host.ApplyTo(settings);
        invocation.ApplyTo(settings);
        settings.Session = settings.Session with
        {
            Options = settings.Options with
            {
                Logger = new LoggerFactory([new ShellLog(host.Printer, settings)]).CreateLogger("ftp"),
            },
            // Indented, so that Emacs passes over it.
            Retrying = reason => host.Printer.Note($"  {reason}"),
        };
    }
}
