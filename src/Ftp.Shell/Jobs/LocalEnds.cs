using Ftp.Cli;
using Ftp.Platform;
using Ftp.Platform.Processes;
using Ftp.Shell.Lines;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Terminal;

namespace Ftp.Shell.Jobs;

/// <summary>The local ends of a transfer that are not files: "-", "|command" and the pager.</summary>
internal sealed class LocalEnds(
    Printer printer, InputLines input, ShellSettings settings, UserTerminal terminal)
{
    public Children Children { get; } = new(terminal);

    /// <summary>Whether a name that the user typed stands for a stream.</summary>
    public static bool IsStream(string name) => name is "-" or ['|', ..];

    public Stream OpenTarget(string name) =>
        name == "-" ? Shown(new Borrowed(printer.Data, printer.Break)) : ToCommand(name, name[1..]);

    public Stream ToCommand(string name, string script, params string[] arguments) =>
        new CommandStream(Children, name, script, ChildPipe.ToInput, arguments);

    public Stream OpenSource(string name) =>
        name == "-" ? new Borrowed(input.Rest) : new CommandStream(Children, name, name[1..], ChildPipe.FromOutput, []);

    public Task PageAsync(Stream text, CancellationToken cancel) => PageAsync(async open =>
    {
        await using var pager = open();
        await text.CopyToAsync(pager, cancel);
        pager.Flush();
    });

    /// <summary>Lets the work open the pager and write to it. Leaving the pager early is no failure.</summary>
    public async Task PageAsync(Func<Func<Stream>, Task> work)
    {
        var pager = settings.Pager is { Length: > 0 } chosen ? chosen : "more";
        CommandStream? command = null;
        try
        {
            await work(() => Shown(command = new CommandStream(Children, pager, pager, ChildPipe.ToInput, [])));
        }
        catch (Exception failure) when (Errno.Of(failure.GetBaseException()) == Errno.BrokenPipe)
        {
            command!.Finish();
        }
    }

    /// <summary>Runs a program on the terminal, whose modes are put back afterwards.</summary>
    public int Run(string name, Func<ChildProcess> start) => Failure.Naming(name, () => Children.Start(start).Wait());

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
