using Ftp.Cli;
using Ftp.Cli.Text;
using Ftp.Control;
using Ftp.Shell.Output;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;

namespace Ftp.Shell.Lines;

/// <summary>Takes lines from any source, and runs them as commands.</summary>
internal sealed class Interpreter(
    CommandTable table, Connections connections, Dialogue dialogue, Printer printer, Outcome outcome)
{
    /// <summary>How deep macros and sourced files may call each other.</summary>
    public const int DeepestNesting = 64;

    private int depth;

    /// <summary>Emacs types too, and must get what it has always got.</summary>
    public bool IsDrivenByEmacs { get; init; }

    /// <summary>Set by bye: no more lines are read from anywhere.</summary>
    public bool HasQuit { get; set; }

    /// <summary>Receives each command that is about to run.</summary>
    public event Action<Command>? Running;

    /// <summary>
    /// Runs a macro or a file to its end. An interruption ends it, and so does a failure that is to end the script.
    /// </summary>
    public async Task RunNestedAsync(ILineSource source, CancellationToken cancel)
    {
        if (depth == DeepestNesting)
            throw new NestingFailure();
        depth++;
        try
        {
            while (!HasQuit && source.ReadCommand(cancel) is { } line)
                await RunLineAsync(line, source, cancel);
        }
        finally
        {
            depth--;
        }
    }

    /// <summary>Runs one line, and shows and records its failure.</summary>
    /// <exception cref="ShownFailure">The failure is one that ends the script.</exception>
    public async Task RunLineAsync(string line, ILineSource source, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        line = Words.TrimStart(line);
        var isGarbled = line.Contains('\0');
        if (line is "" or ['#', ..] && !isGarbled)
            return;
        var mayFail = line is ['-', _, ..];
        using var tolerance = mayFail ? outcome.Tolerate() : null;
        Call? call = null;
        try
        {
            if (isGarbled)
                throw Failure.Usage($"{source.Place ?? "the line"} has a NUL, as UTF-16 has; save it all as UTF-8");
            call = Parse(mayFail ? line[1..] : line, source, onProxy: false, cancel);
            await RunAsync(call);
        }
        catch (Exception failure) when (Failure.IsExpected(failure) && (failure is not NestingFailure || depth == 0))
        {
            connections.Notice(failure, isScript: !source.IsTyped);
            var hint = call is null || failure is ShownFailure && !call.IsTransfer
                ? null
                : LookAlikes.Hint([.. call.Arguments, .. call.ListedNames])
                    ?? (call.IsModern && failure is not PlainFailure ? call.ShellSyntaxHint : null);
            // Nobody knows what a line that cannot be read was to do, so it counts as a transfer would.
            outcome.Handle(failure, call?.IsTransfer ?? (isGarbled || IsUnreadable(line)), source.Place, hint);
            if (!mayFail && source is ListedLines { Place: { } place })
                printer.Warn($"that was at {place}");
        }
        printer.ThrowIfBroken();
    }

    /// <summary>Finds a line's command. Its arguments are not looked at yet.</summary>
    public Call Parse(string line, ILineSource source, bool onProxy, CancellationToken cancel)
    {
        var words = Words.Split(line);
        var name = words.Count > 0 ? words[0].Text : "";
        return table.Find(name) is { } command
            ? new Call(command, Words.TrimStart(line[words[0].End..]), source, cancel) { OnProxy = onProxy }
            : throw new UnknownCommand(table, name, explain: source.IsTyped);
    }

    public async Task RunAsync(Call call)
    {
        var command = call.Command;
        if (command.Has(Traits.NeedsConnection))
            connections.Require(call);
        call.Bind(dialogue);
        call.RefusesSlips = call.Source.IsTyped || outcome.IsStrict;
        call.IsFromPerson = call.Source.IsTyped && !IsDrivenByEmacs;
        call.IsModern = call.IsFromPerson || dialogue.NeverAsks;
        if (call.RefusesSlips)
            call.RefuseSurplus();
        if (call.IsModern)
            call.RefuseShellSyntax();
        await ScriptBytes.ResolveAsync(call, connections.Find(call.OnProxy));
        Running?.Invoke(command);
        await command.RunAsync(call);
    }

    private static bool IsUnreadable(string line) => Words.Split(line) is [var first, ..]
        && (LegacyText.IsIn(first.Text) || first.Text.Any(c => c == '\uFFFD' || char.IsControl(c)));

    // It unwinds every level, or a macro that calls itself twice would try 2^64 times.
    private sealed class NestingFailure()
        : Failure(ExitCode.Usage, $"macros and sourced files are nested more than {DeepestNesting} deep");
}
