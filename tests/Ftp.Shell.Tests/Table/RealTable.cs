using System.IO.Abstractions.TestingHelpers;
using Ftp.Cli.Text;
using Ftp.Platform.Files;
using Ftp.Shell.Lines;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Startup;
using Ftp.Shell.Table;
using Ftp.Terminal;

namespace Ftp.Shell.Tests.Table;

/// <summary>The table that the program uses.</summary>
internal static class RealTable
{
    private static readonly Printer Silent = new(Stream.Null, Stream.Null, new ShellSettings());
    private static readonly UserTerminal Terminal = new();

    public static CommandTable Commands { get; } = Fill();

    /// <summary>Reads the first line of a piped script, which may ask for the lines after it.</summary>
    public static Call Bind(string script)
    {
        var bytes = new MemoryStream(Printer.Bytes(script));
        var input = new InputLines(new TextLines(bytes, "script"), isTerminal: false);
        var line = input.ReadCommand(default)!;
        var name = Words.Split(line)[0];
        var call = new Call(Commands.Find(name.Text)!, line[name.End..], new ListedLines([]), default);
        call.Bind(new Dialogue(input, Silent, Terminal) { IsCommand = Commands.IsCommand });
        return call;
    }

    private static CommandTable Fill()
    {
        var table = new CommandTable();
        var host = new ShellEnvironment(new Disk(new MockFileSystem()), _ => null, Terminal, Silent)
        {
            Input = Stream.Null,
            InputIsTerminal = false,
            OutputIsTerminal = false,
        };
        Wiring.Build(new Invocation(), new ShellSettings(), host, table);
        return table;
    }
}
