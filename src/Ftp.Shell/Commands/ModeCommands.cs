using System.Net.Sockets;
using Ftp.Cli;
using Ftp.Shell.Lines;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

/// <summary>The commands that say how data travels.</summary>
internal sealed class ModeCommands(Connections connections, ShellSettings s, Printer printer)
{
    private const int LargestBuffer = 1 << 30;

    public Command[] All =>
    [
        new("binary", "Transfer bytes as they are. This is the default, except on MVS, OS/400, VM and VMS.",
            Traits.Query, [], call => SetTypeAsync(call, TransferType.Binary)) { Aliases = ["image"] },
        new("ascii", "Transfer text, and convert its line ends.", Traits.Query, [],
            call => SetTypeAsync(call, TransferType.Ascii)),
        new("tenex", "Transfer bytes of eight bits to a host with other words.", Traits.Query, [],
            call => SetTypeAsync(call, TransferType.Tenex)),
        new("type", "Show or set the transfer type.", Traits.Query,
            [Choice("ascii", "binary", "image", "ebcdic", "tenex").Optional], ShowOrSetTypeAsync)
        {
            Example = "type ascii",
        },
        OnlyOne("form", "format", "non-print"),
        OnlyOne("mode", "mode", "stream"),
        OnlyOne("struct", "structure", "file"),
        new("restart", "Start the next get or put at this byte.", Traits.Proxy, [Text("offset").Optional], SetRestart)
        {
            Example = "restart 1048576",
        },
        new("passive", "Choose which side opens data connections.", Traits.None, [Choice("on", "off", "auto").Optional],
            SetPassive)
        {
            Details = "On, the default, has the client connect, and falls back to active mode if the server refuses. "
                + "A script's first bare passive means on, unless -p was given.",
            Example = "passive off",
        },
        Method("sendport", "Toggle PORT commands in active mode.", "Use of PORT cmds",
            () => s.Options.SendPort, on => s.Options with { SendPort = on }),
        Method("epsv", "Toggle EPSV and EPRT.", "EPSV/EPRT",
            () => s.Options.ExtendedOnIPv4, on => s.Options with { ExtendedOnIPv4 = on, ExtendedOnIPv6 = on }),
        Method("epsv4", "Toggle EPSV and EPRT on IPv4.", "EPSV/EPRT on IPv4",
            () => s.Options.ExtendedOnIPv4, on => s.Options with { ExtendedOnIPv4 = on }),
        Method("epsv6", "Toggle EPSV and EPRT on IPv6.", "EPSV/EPRT on IPv6",
            () => s.Options.ExtendedOnIPv6, on => s.Options with { ExtendedOnIPv6 = on }),
        Family("ipv4", "Connect by IPv4 only.", "IPv4", AddressFamily.InterNetwork),
        Family("ipv6", "Connect by IPv6 only.", "IPv6", AddressFamily.InterNetworkV6),
        Family("ipany", "Connect by IPv4 or IPv6.", "any", AddressFamily.Unspecified),
        new("parallel", "Show or set how many connections a job may use.", Traits.None, [Text("count|auto").Optional],
            SetParallel)
        {
            Details = "With auto, the default, mget, mreget, fget and mirror open up to 8 once there is enough work. "
                + "A number applies to mput too.",
            Example = "parallel 4",
        },
        new("rate", "Show or set the speed limit, in bytes per second.", Traits.None,
            [Choice("all", "get", "put").Optional, Text("maximum").Optional, Text("increment").Optional], SetRate)
        {
            Aliases = ["throttle"],
            Details = "All connections share it, and 0 is no limit. SIGUSR1 raises it by the increment and SIGUSR2 "
                + "lowers it.",
            Example = "rate get 500k",
        },
        Buffer("rcvbuf", "receive buffer", size => s.Options with { ReceiveBuffer = size }),
        Buffer("sndbuf", "send buffer", size => s.Options with { SendBuffer = size }),
        Buffer("xferbuf", "buffers", size => s.Options with { ReceiveBuffer = size, SendBuffer = size }),
    ];

    public static string Describe(int? parallel) => parallel?.ToString() ?? "auto";

    public static string Describe(Throttle throttle) => throttle.Limit.BytesPerSecond is > 0 and var most
        ? $"{most} bytes/sec, increment {throttle.Increment}"
        : "no limit";

    // Always sent, because Emacs waits for the reply.
    private async Task SetTypeAsync(Call call, TransferType type)
    {
        var reply = await connections.Require(call).SetTypeAsync(type, call.Cancel);
        s.Type = type;
        printer.Reply(reply);
    }

    private async Task ShowOrSetTypeAsync(Call call)
    {
        if (call.Optional(0) is not { } name)
        {
            printer.Line($"Using {connections.Require(call).Type.Name} mode to transfer files.");
            return;
        }
        await SetTypeAsync(call, name.ToLowerInvariant() switch
        {
            "ascii" or "a" => TransferType.Ascii,
            "binary" or "image" or "i" => TransferType.Binary,
            "ebcdic" or "e" => TransferType.Ebcdic,
            "tenex" => TransferType.Tenex,
            _ => throw call.Misuse($"{name} is not a type"),
        });
    }

    private Command OnlyOne(string name, string noun, string value) =>
        new(name, $"Show the transfer {noun}, which is always {value}.", Traits.Proxy, [Choice(value).Optional], call =>
        {
            if (call.Optional(0) is not { } wanted)
                printer.Line($"Using {value} {noun} to transfer files.");
            else if (!value.StartsWith(wanted, StringComparison.OrdinalIgnoreCase))
                throw new PlainFailure(ExitCode.Usage, $"The only {noun} is {value}.");
        })
        {
            Example = $"{name} {value}",
        };

    private void SetRestart(Call call)
    {
        if (call.Optional(0) is { } text)
            s.RestartPoint = Values.Bytes(text);
        var state = s.RestartPoint > 0 ? $"The next get or put starts at byte {s.RestartPoint}." : "No restart point.";
        if (call.Arguments.Count == 0 || s.Verbose)
            printer.Line(state);
    }

    private void SetPassive(Call call)
    {
        // Where passive mode was not the default, scripts said the word to turn it on.
        var wasOn = s.Options.DataMode != FtpDataMode.Active && (s.HasChosenDataMode || call.Source.IsTyped);
        var isOn = call.Optional(0) == "auto" || Toggles.Wanted(call, wasOn);
        s.HasChosenDataMode = true;
        ChangeMethods(s.Options with { DataMode = isOn ? FtpDataMode.Automatic : FtpDataMode.Active });
        printer.Line($"Passive mode {Values.OnOff(isOn)}.");
    }

    private Command Method(string name, string summary, string label, Func<bool> get, Func<bool, FtpOptions> change) =>
        Toggles.Of(printer, name, summary, label, get, on => ChangeMethods(change(on)));

    // A method that failed gets another chance.
    private void ChangeMethods(FtpOptions options)
    {
        s.Options = options;
        (connections.First as FtpConnection)?.Commands.ForgetDataMethods();
    }

    private Command Family(string name, string summary, string label, AddressFamily family) =>
        new(name, summary, Traits.None, [], _ =>
        {
            s.Options = s.Options with { AddressFamily = family };
            printer.Line($"Selecting addresses: {label}");
        });

    private void SetParallel(Call call)
    {
        if (call.Optional(0) is { } text)
            s.Parallel = text == "auto" ? null : Values.Number(text, 1, JobLimits.MostConnections);
        if (call.Arguments.Count == 0 || s.Verbose)
            printer.Line($"Parallel connections: {Describe(s.Parallel)}.");
    }

    private void SetRate(Call call)
    {
        if (call.Arguments is not ([] or ["all" or "get" or "put"]))
            s.SetRate(call.Arguments);
        if (call.Arguments.Count < 2 || s.Verbose)
            printer.Line($"Get rate: {Describe(s.Downloads)}. Put rate: {Describe(s.Uploads)}.");
    }

    private Command Buffer(string name, string noun, Func<int, FtpOptions> change) =>
        new(name, $"Set the {noun} of data sockets; 0 leaves that to the kernel.", Traits.None, [Text("size")], call =>
        {
            s.Options = change((int)Values.Bytes(call[0], LargestBuffer));
            printer.Note($"Socket buffer sizes: send {s.Options.SendBuffer}, receive {s.Options.ReceiveBuffer}.");
        })
        {
            Example = $"{name} 4m",
        };
}
