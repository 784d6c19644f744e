using Ftp.Shell.Output;
using Ftp.Shell.Table;

namespace Ftp.Shell.Commands;

internal sealed class HelpCommands(CommandTable table, Printer printer, Func<int> width)
{
    private static readonly Argument Topic = new Argument("command", ArgumentKind.Command).Optional.Repeated;

    public Command[] All =>
    [
        new("help", "List the commands, or explain one.", Traits.Proxy, [Topic], call => Explain(call, Describe))
        {
            Aliases = ["?"],
            Example = "help mirror",
        },
        new("usage", "Show a command's arguments.", Traits.Proxy, [Topic],
            call => Explain(call, command => printer.Line($"usage: {command.Usage}"))),
    ];

    private void Explain(Call call, Action<Command> show)
    {
        if (call.Arguments.Count == 0)
            List(call.OnProxy);
        foreach (var word in call.Arguments)
            show(table.Find(word) ?? throw new UnknownCommand(table, word, explain: true));
    }

    private void List(bool onProxy)
    {
        foreach (var group in table.Groups)
        {
            var names = group.Commands.Where(command => !onProxy || command.Has(Traits.Proxy))
                .SelectMany(command => command.Names).ToList();
            if (names.Count == 0)
                continue;
            printer.Heading(group.Title);
            Wrap(string.Join("  ", names), "  ");
        }
        printer.Line("Commands may be abbreviated. For more about one, type: help NAME");
    }

    private void Describe(Command command)
    {
        printer.Heading($"{string.Join(", ", command.Names)}: {command.Summary}");
        Wrap($"usage: {command.Usage}", "  ");
        foreach (var flag in command.Flags)
            printer.Line($"    {$"{flag.Name} {flag.Value}",-22}{flag.Summary}");
        if (command.Details is { } details)
            Wrap(details, "  ");
        if (command.Example is { } example)
            printer.Line($"  example: {example}");
    }

    private void Wrap(string text, string indent)
    {
        var room = Math.Clamp(width(), 40, 100) - indent.Length - 1;
        while (text.Length > room && text.LastIndexOf(' ', room) is > 0 and var cut)
        {
            printer.Line(indent + text[..cut].TrimEnd());
            text = text[cut..].TrimStart();
        }
        printer.Line(indent + text);
    }
}
