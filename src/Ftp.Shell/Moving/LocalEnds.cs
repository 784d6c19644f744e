using System.IO.Abstractions;
using Ftp.Platform;
using Ftp.Platform.Processes;
using Ftp.Shell.Lines;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Terminal;
using Ftp.Transfers;
using Ftp.Transfers.Files;

namespace Ftp.Shell.Moving;

/// <summary>The local ends of a transfer that are not files: "-", "|command" and the pager.</summary>
internal sealed class LocalEnds(
    IFileSystem files, Printer printer, InputLines input, ShellSettings settings, UserTerminal terminal)
{
    public Children Children { get; } = new(terminal);

    /// <summary>Whether a name that the user typed stands for a stream.</summary>
    public static bool IsStream(string name) => name is "-" or ['|', ..];

    /// <summary>Where a name that the user typed leads.</summary>
    public Sink OpenSink(string name, CancellationToken cancel) => name switch
    {
        "-" => new StreamSink(() => Shown(new Borrowed(printer.Data, printer.Break))),
        ['|', .. var command] => ToCommand(name, command),
        _ => LocalTarget.Open(files, name, namedByServer: false, cancel),
    };

    public Sink ToCommand(string name, string script, params string[] arguments)
    {
        CommandStream? command = null;
        return new StreamSink(
            () => command = new CommandStream(Children, name, script, ChildPipe.ToInput, arguments),
            () => command!.Finish());
    }

    public Stream OpenSource(string name) =>
        name == "-" ? new Borrowed(input.Rest) : new CommandStream(Children, name, name[1..], ChildPipe.FromOutput, []);

    /// <summary>Shows what the work writes in the pager. Leaving the pager early is no failure.</summary>
    public async Task PageAsync(Func<Sink, Task> work)
    {
        var pager = settings.Pager is { Length: > 0 } chosen ? chosen : "more";
        CommandStream? command = null;
        try
        {
            using var sink = new StreamSink(
                () => Shown(command = new CommandStream(Children, pager, pager, ChildPipe.ToInput, [])),
                () => command!.Finish());
            await work(sink);
        }
        catch (Exception failure)
            when ((failure as IOException ?? failure.InnerException) is IOException { HResult: Errno.BrokenPipe })
        {
            command!.Finish();
        }
    }

    /// <summary>Runs a program on the terminal, whose modes are put back afterwards.</summary>
    public int Run(params string[] command) =>
        Failure.Naming(command[0], () => Children.Start(() => ChildProcess.Start(command)).Wait());

    private Stream Shown(Stream stream) => settings.QuoteControls ? new PrintableStream(stream) : stream;

    // A standard stream, which outlives the transfer.
    private sealed class Borrowed(Stream stream, Action<IOException>? broke = null) : SequentialStream
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancel = default) =>
            stream.ReadAsync(buffer, cancel);

        public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancel = default)
        {
            try
            {
                await stream.WriteAsync(buffer, cancel);
            }
            catch (IOException failure) when (broke is not null)
            {
                broke(failure);
                throw new ShownFailure(ExitCode.Local, failure);
            }
        }
    }
}
