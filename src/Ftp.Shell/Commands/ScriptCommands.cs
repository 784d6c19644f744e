using Ftp.Cli;
using Ftp.Control;
using Ftp.Platform.Files;
using Ftp.Shell.Lines;
using Ftp.Shell.Macros;
using Ftp.Shell.Names;
using Ftp.Shell.Output;
using Ftp.Shell.Table;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class ScriptCommands(
    Disk disk, MacroTable macros, Interpreter interpreter, LocalGlob glob, Printer printer)
{
    public Command[] All =>
    [
        new("macdef", "Define a macro from the lines that follow, up to an empty one.", Traits.None,
            [Text("macro-name")], Define)
        {
            Details = "In the body, $1 and up are the arguments, and a backslash quotes the next character, but "
                + "between double quotes only a $ or a backslash. A body with $i runs once for each argument. Macros "
                + "last until close.",
            Example = "macdef publish",
        },
        new("$", "Run a macro.", Traits.None,
            [new("macro-name", ArgumentKind.Macro), RemoteFile("arguments").Optional.Repeated], RunMacroAsync)
        {
            Example = "$ publish index.html",
        },
        new("source", "Run the commands in a local file.", Traits.None, [LocalFile()], RunFileAsync)
        {
            Example = "source nightly.ftp",
        },
    ];

    private void Define(Call call)
    {
        if (call.Source.IsTyped)
            printer.Line("Type the macro's lines, and then an empty one.");
        List<string> body = [];
        while (call.Source.ReadLine(call.Cancel) is { } line && !string.IsNullOrWhiteSpace(line))
            body.Add(line);
        macros[call[0]] = body;
    }

    private Task RunMacroAsync(Call call) => macros.TryGetValue(LegacyText.Decode(call[0]), out var body)
        ? interpreter.RunNestedAsync(new ListedLines(Macro.Expand(body, call.Arguments)), call.Cancel)
        : throw new PlainFailure(ExitCode.Usage, $"'{call[0]}' macro not found.");

    private Task RunFileAsync(Call call)
    {
        // The transfers in a file that cannot be read have not happened.
        call.IsTransfer = true;
        return interpreter.RunNestedAsync(ListedLines.OfFile(disk, glob.First(call[0])), call.Cancel);
    }
}
