using Ftp.Cli;
using Ftp.Cli.Sites;
using Ftp.Cli.Text;
using Ftp.Cli.Trust;
using Ftp.Shell.Commands;
using Ftp.Shell.Fetching;
using Ftp.Shell.Interactive;
using Ftp.Shell.Jobs;
using Ftp.Shell.Lines;
using Ftp.Shell.Macros;
using Ftp.Shell.Names;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using Microsoft.Extensions.Logging;

namespace Ftp.Shell.Startup;

/// <summary>Makes each part of the shell once, and hands it the parts that it needs.</summary>
internal static class Wiring
{
    public static Run Build(Invocation invocation, ShellSettings settings, ShellEnvironment host) =>
        Build(invocation, settings, host, new CommandTable());

    /// <summary>Fills the table, too.</summary>
    public static Run Build(Invocation invocation, ShellSettings settings, ShellEnvironment host, CommandTable table)
    {
        var (disk, _, terminal, printer) = host;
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
        var interpreter = new Interpreter(table, connections, dialogue, printer, outcome)
        {
            IsDrivenByEmacs = host.IsEmacs(settings),
        };

        var credentials = new Credentials(disk)
        {
            NetrcFile = invocation.Netrc ?? (folders.Netrc is { } netrc ? Path.GetFullPath(netrc) : null),
            NetrcIsNamed = invocation.Netrc is not null,
            PasswordFile = invocation.PasswordFile,
            PasswordCommand = invocation.PasswordCommand,
            PasswordVariable = host["FTP_PASSWORD"],
        };
        var certificates = new KnownCertificates(disk, folders.StateFile("certificates"));
        var bookmarks = new Bookmarks(disk, folders.ConfigFile("bookmarks"));
        var opening = new Opening(settings, credentials, certificates, bookmarks, dialogue, printer)
        {
            ShowsFirstUse = host.InputIsTerminal && !host.IsEmacs(settings),
        };
        var openCommand = new OpenCommand(connections, opening, settings, macros, interpreter, printer);

        var glob = new LocalGlob(disk, folders, settings);
        var ends = new LocalEnds(printer, input, settings, terminal);
        var report = invocation.Report is { } path ? new Report(disk, path, printer) : null;
        var background = new BackgroundJobs(printer, outcome);
        var jobs =
            new JobRunner(new JobServices(disk, glob, ends, terminal, outcome, report), settings, printer, background);
        var filters = new FilterFlags(disk, glob);
        var toggles = new Toggles(settings, printer);
        Confirmation Confirm(string verb) => new(dialogue, settings, printer, verb);

        table.Add("Connecting", [
            .. new ConnectionCommands(connections, openCommand, opening, settings, interpreter, dialogue, printer).All,
            new BookmarkCommand(connections, bookmarks, printer).Command,
            .. new TlsCommands(connections, opening, certificates, settings, printer).All]);
        table.Add("Downloading", new DownloadCommands(connections, jobs, filters, dialogue, Confirm).All);
        table.Add("Uploading", new UploadCommands(connections, jobs, filters, dialogue, Confirm).All);
        table.Add("Listing", new ListingCommands(disk, connections, settings, glob, ends, printer, Confirm).All);
        table.Add("Remote files", [
            .. new RemoteFileCommands(connections, jobs, printer, Confirm).All,
            new ChmodCommand(connections, jobs, printer).Command,
            .. new DeleteCommands(connections, settings, jobs, dialogue, printer).All,
            new EditCommand(connections, jobs, settings, printer, host["VISUAL"] ?? host["EDITOR"]).Command]);
        table.Add("Whole folders", new TreeCommands(connections, openCommand, jobs, filters).All);
        table.Add("Background jobs", new JobCommands(background, printer).All);
        table.Add("Local files",
            new LocalCommands(disk, glob, ends, outcome, printer, connections, host["SHELL"]).All);
        table.Add("The server", new ServerCommands(connections, settings, opening, openCommand, printer).All);
        table.Add("How data travels", new ModeCommands(connections, settings, printer).All);
        table.Add("Choosing and naming files", [.. toggles.Naming, .. new NameCommands(settings.Names, printer).All]);
        table.Add("What is shown", toggles.Showing);
        table.Add("Scripts, settings and help", [
            .. new ScriptCommands(disk, macros, interpreter, glob, printer).All,
            .. new SettingCommands(connections, settings, options, macros, printer).All,
            .. new HelpCommands(table, printer, () => terminal.Width).All]);

        var remoteNames = new RemoteNames(connections);
        interpreter.Running += remoteNames.Notice;
        var prompts = new Prompts(connections, settings, remoteNames) { IsFixed = host.IsEmacs(settings) };
        ILineSource commands = host.InputIsTerminal && !dialogue.NeverAsks
            ? new TypedLines(host, settings, input, prompts, table,
                new Completions(disk, table, options, macros, credentials, glob, remoteNames, settings, bookmarks)
                    .Complete)
            : new PipedLines(input, printer, invocation.AlwaysPrompts ? prompts : null);

        var clients = new WebClients(settings, dialogue);
        var web = new WebFetch(settings, jobs, clients, credentials, dialogue)
        {
            Resumes = invocation.Resumes,
            BypassesCaches = invocation.BypassesCaches,
            Agent = host["FTPUSERAGENT"],
        };
        var ftp = new FtpFetch(connections, openCommand, opening, settings, jobs);
        var fetcher = new Fetcher(
            invocation, settings, disk, new LocalNaming(disk, settings, glob, ends), ftp, web, outcome, printer);
        var signals = new Signals(settings, jobs, printer, ends.Children) { IsEchoed = host.OutputIsTerminal };
        return new Run(
            invocation, host, settings, interpreter, outcome, openCommand, connections, fetcher, signals, commands,
            background, opening, input);
    }

    private static void Configure(Invocation invocation, ShellSettings settings, ShellEnvironment host)
    {
        host.ApplyTo(settings);
        invocation.ApplyTo(settings);
        settings.Options = settings.Options with
        {
            Logger = new LoggerFactory([new ShellLog(host.Printer, settings)]).CreateLogger("ftp"),
        };
        // Indented, so that Emacs passes over it.
        settings.Retry = settings.Retry with
        {
            OnRetry = (failure, delay) => host.Printer.Note($"  {JobLimits.DescribeRetry(failure, delay)}"),
        };
    }
}
