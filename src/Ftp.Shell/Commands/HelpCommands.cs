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

    private static string Label(Flag flag) => $"    {flag.Name} {flag.Value}".TrimEnd();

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
        Wrap($"usage: {command.Usage}", "      ", firstIndent: "  ");
        var column = command.Flags.Select(flag => Label(flag).Length).DefaultIfEmpty().Max() + 2;
        foreach (var flag in command.Flags)
            Wrap(flag.Summary, new string(' ', column), Label(flag).PadRight(column));
        if (command.Details is { } details)
            Wrap(details, "  ");
        if (command.Example is { } example)
            Wrap($"example: {example}", "      ", firstIndent: "  ");
    }

    private void Wrap(string text, string indent, string? firstIndent = null)
    {
        var lead = firstIndent ?? indent;
        var room = Math.Max(Math.Min(width(), 100) - indent.Length - 1, 20);
        while (text.Length > room && text.LastIndexOf(' ', room) is > 0 and var cut)
        {
            printer.Line(lead + text[..cut].TrimEnd());
            (lead, text) = (indent, text[cut..].TrimStart());
        }
        printer.Line(lead + text);
    }
}
