using System.Text.RegularExpressions;
using Ftp.Shell.Settings;
using Ftp.Shell.Startup;
using Ftp.Shell.Table;

namespace Ftp.Shell.Tests.Manual;

/// <summary>The program's tables as lists in the language of man pages.</summary>
internal static partial class Mdoc
{
    public static IEnumerable<string> Of(IEnumerable<Switch> switches) => List(switches.SelectMany(option => Item(
        string.Join(" , ", option.Names.Select(Flag))
            + (option.Value is null ? "" : $"{(option.IsValueOptional ? " Ns" : "")} Ar {Word(option.Value)}"),
        option.Summary)));

    public static IEnumerable<string> Of(OptionTable options) => List(options.All.SelectMany(option => Item(
        $"Cm {option.Name}",
        option.Summary,
        option.Choices.Length > 0 ? $"Values: {string.Join(", ", option.Choices)}." : null,
        option.Get() is { } value ? $"The default is {value}." : null)));

    public static IEnumerable<string> Of(CommandTable table) =>
        table.Groups.SelectMany(group => List(group.Commands.SelectMany(Of)).Prepend($".Ss {group.Title}"));

    private static IEnumerable<string> Of(Command command) =>
    [
        .. Item(
            string.Join(' ', [
                $"Ic {Word(command.Name)}",
                .. command.Flags.Count > 0 ? ["Oo Ar options Oc"] : Array.Empty<string>(),
                .. command.Arguments.Select(Of)]),
            command.Summary,
            command.Aliases.Count > 0 ? $"Also called {string.Join(" and ", command.Aliases)}." : null,
            command.Details),
        .. command.Flags.Count == 0 ? [] : List(command.Flags.SelectMany(flag =>
            Item(Flag(flag.Name) + (flag.Value is null ? "" : $" Ar {flag.Value}"), flag.Summary))),
        .. command.Example is { } example
        ? [$".Dl ftp> {string.Join(' ', example.Split(' ').Select(Word))}"]
        : Array.Empty<string>(),
    ];

    private static string Of(Argument argument)
    {
        var text = argument.Kind == ArgumentKind.Choice
            ? $"Cm {string.Join(" | ", argument.Choices)}"
            : $"Ar {argument.Name}{(argument.IsRepeated ? " ..." : "")}";
        return argument.IsOptional ? $"Oo {text} Oc" : text;
    }

    private static IEnumerable<string> List(IEnumerable<string> items) => [".Bl -tag -width Ds", .. items, ".El"];

    // The language wants each sentence to start a line, and the lines to be short.
    private static IEnumerable<string> Item(string head, params string?[] texts) => texts.OfType<string>()
        .SelectMany(text => SentenceEnd().Split(Escape(text)))
        .SelectMany(sentence => ShortLine().Matches(sentence).Select(line => line.Value.Trim()))
        .Select(line => line is ['.' or '\'', ..] ? @"\&" + line : line)
        .Prepend($".It {head}");

    private static string Flag(string name) => $"Fl {Word(name[1..])}";

    // Punctuation on its own, and a short capitalised word, would be read as part of the language.
    private static string Word(string text) =>
        (text.Length <= 3 && !text.All(char.IsLower) ? @"\&" : "") + Escape(text).Replace("\"", @"\(dq");

    private static string Escape(string text) => text.Replace(@"\", @"\e");

    [GeneratedRegex(@"(?<=\.) (?=\S)")]
    private static partial Regex SentenceEnd();

    [GeneratedRegex(@"\S.{0,75}(?= |$)")]
    private static partial Regex ShortLine();
}
