using Ftp.Platform.Terminals;

namespace Ftp.Terminal;

/// <summary>The ReadLine package's own editor. It lacks Ctrl-D and Ctrl-R, but runs wherever .NET does.</summary>
internal sealed class ReadLineEditor(History history, Completer completer) : ILineEditor, IAutoCompleteHandler
{
    private const string NormalKeypad = "\e[?1l\e>";

    // Console sets its modes once and believes that they stay, so they are put aside between lines.
    private TerminalModes? consoleModes;

    // None, so that a suggestion replaces the whole line: only the completer knows where a quoted word begins.
    public char[] Separators { get; set; } = [];

    public string? ReadLine(Prompt prompt, CancellationToken cancel)
    {
        history.Load();
        System.ReadLine.HistoryEnabled = false;
        System.ReadLine.AutoCompletionHandler = this;
        var normalModes = TerminalModes.Of(UserTerminal.Input);
        consoleModes?.ApplyTo(UserTerminal.Input);
        // Console remembers where the cursor is, though our output passes it by. An escape code makes it ask again.
        var left = TerminalDevice.NeedsName ? "\e[K" + prompt.Left : prompt.Left;
        // The package returns only on Enter.
        using var notice = cancel.Register(() => TerminalDevice.Write(UserTerminal.Output, "^C (press Enter) "));
        try
        {
            var line = System.ReadLine.Read(left);
            cancel.ThrowIfCancellationRequested();
            return line;
        }
        catch (Exception failure) when (failure is IOException or InvalidOperationException)
        {
            return null;
        }
        catch (Exception failure) when (failure is ArgumentOutOfRangeException or IndexOutOfRangeException)
        {
            // The package has lost track of the cursor. That costs the line, and need not end the program.
            return "";
        }
        finally
        {
            consoleModes = TerminalModes.Of(UserTerminal.Input);
            normalModes?.ApplyTo(UserTerminal.Input);
            if (normalModes is not null && TerminalDevice.NeedsName)
                TerminalDevice.Write(UserTerminal.Output, NormalKeypad);
        }
    }

    public string[] GetSuggestions(string text, int index)
    {
        var (start, choices) = completer(text, CancellationToken.None);
        var ending = choices is [{ IsFinal: true }] ? " " : "";
        return [.. choices.Select(choice => (text[..start] + choice.Insert + ending)[index..])];
    }
}
