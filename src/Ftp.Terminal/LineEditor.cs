using Ftp.Platform.Terminals;
using Ftp.Terminal.Devices;
using Ftp.Terminal.Drawing;
using Ftp.Terminal.Editing;
using Ftp.Terminal.Keys;

namespace Ftp.Terminal;

/// <summary>The loop that feeds keys to <see cref="Editor"/>, draws its state and carries out its effects.</summary>
internal sealed class LineEditor(UserTerminal terminal, History history, Completer completer, KeyBindings bindings)
    : ILineEditor
{
    private readonly Keyboard keyboard = new(terminal);
    private EditorState state = new([]);

    public static bool IsSupported => TerminalModes.IsSupported;

    public string? ReadLine(Prompt prompt, CancellationToken cancel)
    {
        using var editing = terminal.Modes.Change(UserTerminal.Input, modes => modes.ForEditing(), cancel);
        var view = new LineView(terminal, prompt);
        state = state.Fresh(history.Lines);
        keyboard.StartLine();
        view.Start();
        while (NextKey(view, cancel) is { } key)
        {
            state = Editor.Press(state, key, bindings);
            if (state.Effect is Effect.Accept or Effect.EndInput)
            {
                view.Leave(state.Text);
                terminal.TypeAhead.Count();
                return state.Effect == Effect.Accept ? state.Text : null;
            }
            CarryOut(view);
        }
        return null;
    }

    private Key? NextKey(LineView view, CancellationToken cancel)
    {
        // A paste is drawn once, when it is all in.
        while (!keyboard.HasInput)
        {
            view.Show(state);
            if (keyboard.Wait(cancel).HasFlag(Disturbance.Resumed))
                view.Start();
        }
        return keyboard.Read();
    }

    private void CarryOut(LineView view)
    {
        switch (state.Effect)
        {
            case Effect.Bell:
                LineView.Write("\a");
                break;
            case Effect.Abandon:
                view.Leave(state.Text + "^C");
                state = state.Fresh(history.Lines);
                break;
            case Effect.Complete or Effect.ListChoices:
                Complete(view);
                break;
            case Effect.ClearScreen:
                view.ClearScreen();
                break;
            case Effect.Redraw:
                view.Erase();
                break;
            case Effect.Suspend:
                view.Leave(state.Text);
                terminal.Modes.Suspend();
                terminal.Modes.WaitForInput(UserTerminal.Input, CancellationToken.None);
                view.Start();
                break;
        }
    }

    private void Complete(LineView view)
    {
        view.Show(state);
        if (FindChoices(state.Text[..state.Cursor]) is not { } completion)
            return;
        if (state.Effect == Effect.Complete || completion.Choices.Count == 0)
            state = Completing.Apply(state, completion);
        if (state.Effect == Effect.Bell)
            LineView.Write("\a");
        if (state.Effect != Effect.ListChoices)
            return;
        view.Leave(state.Text);
        List<string> names = [.. completion.Choices.Select(choice => Printable.Escape(choice.Display)).Distinct()];
        List<string> rows = [.. Columns.Lay(names, terminal.Width)];
        if (rows.Count < terminal.Height || Confirm($"Show all {names.Count} choices? (y/n) "))
            LineView.Write(string.Concat(rows.Select(row => row + "\r\n")));
    }

    // Null if interrupted. Even then the completer is waited for, as the next command may need what it is using.
    private Completion? FindChoices(string lineBeforeCursor)
    {
        using var interrupt = new CancellationTokenSource();
        var work = Task.Factory.StartNew(() => completer(lineBeforeCursor, interrupt.Token),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (keyboard.WatchForControlC(work))
            interrupt.Cancel();
        try
        {
            var completion = work.GetAwaiter().GetResult();
            return interrupt.IsCancellationRequested ? null : completion;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private bool Confirm(string question)
    {
        LineView.Write(question);
        while (keyboard.Wait(CancellationToken.None) != Disturbance.None)
            continue;
        var isYes = keyboard.Read()?.Text is "y" or "Y" or " " or "\t";
        LineView.Write(isYes ? "y\r\n" : "n\r\n");
        return isYes;
    }
}
