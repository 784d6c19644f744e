using Ftp.Cli;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Table;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

/// <summary>The switches. Each takes on or off, flips without either, and answers with one line.</summary>
internal sealed class Toggles(ShellSettings s, Printer printer)
{
    public Command[] Showing =>
    [
        Of("verbose", "Toggle the server's replies and the transfer statistics.", "Verbose mode",
            () => s.Verbose, on => s.Verbose = on),
        Of("progress", "Toggle the progress bar.", "Progress bar",
            () => s.Progress, on => (s.Progress, s.Hash, s.Tick) = (on, s.Hash && !on, s.Tick && !on)),
        new("hash", "Toggle a # for each block that is moved, or set the block's size.", Traits.None,
            [Text("on|off|size").Optional], SetHash) { Example = "hash 1m" },
        Of("tick", "Toggle a running count of bytes.", "Tick counter printing",
            () => s.Tick, on => (s.Tick, s.Hash, s.Progress) = (on, s.Hash && !on, s.Progress && !on)),
        Of("bell", "Toggle a beep after each transfer command.", "Bell mode", () => s.Bell, on => s.Bell = on),
        Of("qc", "Toggle the escaping of control characters from the server.", "Quote control characters",
            () => s.QuoteControls, on => s.QuoteControls = on),
        new("debug", "Toggle the display of every command and reply.", Traits.None, [Text("on|off|level").Optional],
            SetDebug),
        Of("trace", "Toggle debug output with the connections too.", "Packet tracing",
            () => s.Trace, on => s.Trace = on),
    ];

    public Command[] Naming =>
    [
        Of("prompt", "Toggle the question before each file of mget, mput and mdelete.", "Interactive mode",
            () => s.Prompting, on => s.Prompting = on) with
        {
            Details = "The answers are y, n, a (yes to all), p (yes to all, and prompt off), q (stop) and ?.",
        },
        Of("glob", "Toggle the expansion of wildcards, braces and ~.", "Globbing",
            () => s.Globbing, on => s.Globbing = on),
        Of("case", "Toggle small letters for remote names that have none.", "Case mapping",
            () => s.Names.LowersCase, on => s.Names.LowersCase = on) with { Traits = Traits.Proxy },
        Of("runique", "Toggle adding .1 to .99 to a download's name, so that it replaces nothing.", "Receive unique",
            () => s.UniqueLocalNames, on => s.UniqueLocalNames = on) with { Traits = Traits.Proxy },
        Of("sunique", "Toggle letting the server choose a free name for each upload.", "Store unique",
            () => s.UniqueRemoteNames, on => s.UniqueRemoteNames = on) with { Traits = Traits.Proxy },
        Of("preserve", "Toggle giving downloads the remote file's time.", "Preserve modification times",
            () => s.Preserve, on => s.Preserve = on),
        Of("cr", "Toggle turning CR LF into LF in ASCII downloads.", "Carriage Return stripping",
            () => s.StripReturns, on => s.StripReturns = on),
    ];

    public static Command Of(
        Printer printer, string name, string summary, string label, Func<bool> get, Action<bool> set) =>
        new(name, summary, Traits.None, [Choice("on", "off").Optional], call =>
        {
            set(Wanted(call, get()));
            printer.Line($"{label} {Values.OnOff(get())}.");
        });

    public static bool Wanted(Call call, bool isOn)
    {
        try
        {
            // Two of the classic clients ignore the word, so scripts have comments there, and "prompt noprompt".
            return call.Optional(0) switch
            {
                null or ['#', ..] => !isOn,
                var word => word != $"no{call.Command.Name}" && Values.Switch(word),
            };
        }
        catch (Failure)
        {
            throw call.Misuse();
        }
    }

    private static bool HasNumber(Call call) => call.Optional(0) is [>= '0' and <= '9', ..];

    private Command Of(string name, string summary, string label, Func<bool> get, Action<bool> set) =>
        Of(printer, name, summary, label, get, set);

    private void SetHash(Call call)
    {
        if (HasNumber(call))
            s.HashBytes = Values.Bytes(call[0]) is > 0 and var size ? size : throw call.Misuse("the size cannot be 0");
        s.Hash = HasNumber(call) || Wanted(call, s.Hash);
        (s.Progress, s.Tick) = (s.Progress && !s.Hash, s.Tick && !s.Hash);
        printer.Line(s.Hash ? $"Hash mark printing on ({s.HashBytes} bytes/hash mark)." : "Hash mark printing off.");
    }

    private void SetDebug(Call call)
    {
        s.Debug = HasNumber(call) ? Values.Number(call[0], 0, int.MaxValue) : Wanted(call, s.Debug > 0) ? 1 : 0;
        printer.Line($"Debugging {Values.OnOff(s.Debug > 0)} (debug={s.Debug}).");
    }
}
