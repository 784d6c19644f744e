using Ftp.Cli;
using Ftp.Cli.Text;
using Ftp.Shell.Lines;
using Ftp.Shell.Settings;
using Ftp.Shell.Startup;
using Ftp.Shell.Table;
using Ftp.Terminal;

namespace Ftp.Shell.Interactive;

/// <summary>Commands from a terminal, through an editor unless that is turned off.</summary>
internal sealed class TypedLines(
    ShellEnvironment host, ShellSettings settings, InputLines input, Prompts prompts, CommandTable table,
    Completer completer) : ILineSource
{
    private readonly History history = new(new UserFolders(host.Environment).StateFile("history"));
    private ILineEditor? ownEditor, libraryEditor;

    public bool IsTyped => true;

    public string? Place => null;

    private ILineEditor? Editor =>
        !settings.Editing || !host.Terminal.CanDraw ? null
        : settings.UsesReadLine || !LineEditor.IsSupported ? libraryEditor ??= new ReadLineEditor(history, Complete)
        : ownEditor ??= new LineEditor(host.Terminal, history, Complete, KeyBindings.FromEditrc(ReadEditrc(), "ftp"));

    public string? ReadCommand(CancellationToken cancel)
    {
        var prompt = prompts.Current(cancel);
        if (Editor is not { } editor)
        {
            host.Printer.Raw(prompt.Left);
            var plain = input.ReadCommand(cancel);
            if (plain is null)
                host.Printer.Line("");
            return plain;
        }

        var line = editor.ReadLine(prompt, cancel);
        if (line is not null)
            history.Add(HistoryRules.WithoutSecrets(line, table), HistoryRules.IsLasting(line, table));
        return line;
    }

    public string? ReadLine(CancellationToken cancel) => input.ReadLine(cancel);

    // Debug lines and word of a retry would land in the middle of the line being typed.
    private Completion Complete(string line, CancellationToken cancel)
    {
        host.Printer.IsMuted = true;
        try
        {
            return completer(line, cancel);
        }
        finally
        {
            host.Printer.IsMuted = false;
        }
    }

    private string ReadEditrc()
    {
        var path = host["EDITRC"] ?? Path.Join(new UserFolders(host.Environment).Home, ".editrc");
        try
        {
            return host.Disk.IsFile(path) ? string.Join('\n', TextLines.OfFile(host.Disk, path)) : "";
        }
        catch (Failure failure)
        {
            host.Printer.Failure(failure);
            return "";
        }
    }
}
