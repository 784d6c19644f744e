using Ftp.Shell.Lines;
using Ftp.Shell.Names;
using Ftp.Shell.Output;
using Ftp.Shell.Table;
using static Ftp.Shell.Table.Argument;

namespace Ftp.Shell.Commands;

internal sealed class NameCommands(NameRules rules, Printer printer)
{
    public Command[] All =>
    [
        new("nmap", "Set the pattern that renames files on their way, or with no words end that.", Traits.Proxy,
            [Text("in-pattern").Optional, Text("out-pattern").Paired], SetMap)
        {
            Details = "The first pattern takes a name apart into $1 to $9. In the second, $0 is the whole name, and "
                + "[a,b] is a unless that is empty, and then b. A backslash quotes the next character. It applies "
                + "where no second name was given, after case and ntrans.",
            Example = "nmap $1.$2 $1.[$2,txt]",
        },
        new("ntrans", "Set characters to replace in names, or with no words end that.", Traits.Proxy,
            [Characters("in-chars"), Characters("out-chars")], SetTranslation)
        {
            Details = "Each character of the first word becomes the one at its place in the second, or is dropped if "
                + "there is none.",
            Example = "ntrans \" ;\" _",
        },
    ];

    private static Argument Characters(string name) => Text(name).Optional with { MayBeHash = true };

    // The patterns have backslash rules of their own, and the second may hold spaces, so they are taken as typed.
    private void SetMap(Call call)
    {
        switch (Words.Split(call.Rest, startsWithCommand: false))
        {
            case []:
                rules.Map = null;
                printer.Line("Nmap off.");
                break;
            case [var first, var second, ..] and [.., var last]:
                rules.Map = new NameMap(Unquoted(call.Rest[..first.End]), Unquoted(call.Rest[second.Start..last.End]));
                break;
            default:
                throw call.Misuse();
        }

        static string Unquoted(string text) => text is ['"', .. var inner, '"'] ? inner : text;
    }

    private void SetTranslation(Call call)
    {
        rules.Translation = call.Optional(0) is { } from ? (from, call.Optional(1) ?? "") : null;
        if (rules.Translation is null)
            printer.Line("Ntrans off.");
    }
}
