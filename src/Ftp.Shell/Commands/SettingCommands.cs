using Ftp.Cli;
using Ftp.Shell.Output;
using Ftp.Shell.Settings;
using Ftp.Shell.Sites;
using Ftp.Shell.Table;
using static Ftp.Shell.Settings.Values;

namespace Ftp.Shell.Commands;

internal sealed class SettingCommands(
    Connections connections, ShellSettings s, OptionTable options, Macros.MacroTable macros, Printer printer)
{
    private static readonly Argument OptionName = new("option", ArgumentKind.Option);

    public Command[] All =>
    [
        new("set", "Show the options, or set one.", Traits.None,
            [OptionName.Optional, new Argument("value", ArgumentKind.OptionValue).Optional], Set)
        {
            Details = "With a name alone, it says what that option does.",
            Example = "set verify on",
        },
        new("unset", "Give an option its default.", Traits.None, [OptionName], call => Change(Find(call), null))
        {
            Example = "unset pager",
        },
        new("status", "Show the connection and the settings.", Traits.Proxy, [], _ => ShowStatus()),
    ];

    private Option Find(Call call) =>
        options.Find(call[0]) ?? throw Failure.Usage($"there is no option {call[0]}; set alone lists them");

    private void Set(Call call)
    {
        if (call.Arguments.Count > 1)
        {
            Change(Find(call), string.Join(' ', call.Arguments.Skip(1)));
            return;
        }
        foreach (var option in call.Arguments.Count == 0 ? options.All : [Find(call)])
            printer.Line($"{option.Name,-13} \"{option.Get()}\"");
        if (call.Arguments.Count == 1)
            printer.Line(Find(call).Summary);
    }

    private void Change(Option option, string? value)
    {
        try
        {
            option.Set(value);
        }
        catch (Failure failure)
        {
            throw Failure.Usage($"{option.Name}: {failure.Message}");
        }
        printer.Note($"{option.Name} is now \"{option.Get()}\".");
    }

    private void ShowStatus()
    {
        printer.Line(connections.First is { } first ? $"Connected to {first.Remote.Host}." : "Not connected.");
        if (connections.First is { } connection)
            printer.Line(connection.DescribeChannels());
        printer.Line(connections.Find(onProxy: true) is { } second
            ? $"Connected for proxy commands to {second.Remote.Host}. {second.DescribeChannels()}"
            : "No proxy connection.");
        var type = connections.First?.Type ?? s.Type ?? TransferType.Binary;
        string[] lines =
        [
            $"Gate ftp: {(s.UsesGate ? s.GateHost : "off")}; "
                + $"Passive mode: {OnOff(s.Options.DataMode != FtpDataMode.Active)}",
            $"Mode: stream; Type: {type.Name}; Form: non-print; Structure: file",
            $"Verbose: {OnOff(s.Verbose)}; Bell: {OnOff(s.Bell)}; Prompting: {OnOff(s.Prompting)}; "
                + $"Globbing: {OnOff(s.Globbing)}",
            $"Store unique: {OnOff(s.UniqueRemoteNames)}; Receive unique: {OnOff(s.UniqueLocalNames)}",
            $"Case: {OnOff(s.Names.LowersCase)}; CR stripping: {OnOff(s.StripReturns)}; "
                + $"Preserve modification times: {OnOff(s.Preserve)}",
            $"Ntrans: {(s.Names.Translation is var (from, to) ? $"(in) {from} (out) {to}" : "off")}",
            $"Nmap: {(s.Names.Map is { } map ? $"(in) {map.Input} (out) {map.Output}" : "off")}",
            $"Hash mark printing: {OnOff(s.Hash)}; Mark count: {s.HashBytes}; Tick counter: {OnOff(s.Tick)}; "
                + $"Progress bar: {OnOff(s.Progress)}",
            $"Get rate: {ModeCommands.Describe(s.Downloads)}; Put rate: {ModeCommands.Describe(s.Uploads)}; "
                + $"Parallel: {ModeCommands.Describe(s.Parallel)}",
            $"Use of PORT cmds: {OnOff(s.Options.SendPort)}; EPSV/EPRT on IPv4: {OnOff(s.Options.ExtendedOnIPv4)}; "
                + $"on IPv6: {OnOff(s.Options.ExtendedOnIPv6)}",
            $"Quote control characters: {OnOff(s.QuoteControls)}; Command line editing: {OnOff(s.Editing)}",
        ];
        Array.ForEach(lines, printer.Line);
        if (macros.Count > 0)
            printer.Line($"Macros: {string.Join(' ', macros.Keys)}");
    }
}
