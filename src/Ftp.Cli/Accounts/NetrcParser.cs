using System.Text;
using Ftp.Cli.Text;
using Ftp.Control;

namespace Ftp.Cli.Accounts;

/// <summary>Reads the text of a .netrc. No message quotes a word of it, which may be part of a password.</summary>
internal sealed class NetrcParser
{
    private const string NulCause = "the line has a NUL, as UTF-16 has; save the whole file as UTF-8";

    private readonly IReadOnlyList<string> lines;
    private readonly string name;
    private readonly List<NetrcEntry> entries = [];
    private int line, column;
    private string? firstFlaw;

    // Words that belong to no machine go to an entry that is not in the list.
    private NetrcEntry entry = new(null);

    // The BSD clients take a comma for a space. Others do not, so a password keeps its commas unless the entry shows
    // that style.
    private bool usesCommas;

    private NetrcParser(IReadOnlyList<string> lines, string name) => (this.lines, this.name) = (lines, name);

    private string Place => $"{name}:{line + 1}";

    /// <summary>Each flaw names the file, the line and the cause.</summary>
    public static (List<NetrcEntry> Entries, string? FirstFlaw) Parse(IReadOnlyList<string> lines, string name)
    {
        var parser = new NetrcParser(lines, name);
        while (parser.Word(isKeyword: true) is { } word)
            parser.Read(word.ToLowerInvariant());
        return (parser.entries, parser.firstFlaw);
    }

    private void Read(string keyword)
    {
        switch (keyword)
        {
            case "machine" or "default":
                (usesCommas, entry) = (false, new NetrcEntry(null));
                entry = new NetrcEntry(keyword == "machine" ? LegacyText.Decode(Value(keyword)) : null);
                entries.Add(entry);
                break;
            case "macdef":
                ReadMacro(LegacyText.Decode(Value(keyword)));
                break;
            case var _ when entries.Count == 0:
                NoteFlaw(Place, "expected \"machine\" or \"default\"");
                break;
            case "login" or "user":
                ReadLogin(Place, Value(keyword));
                break;
            case "password" or "passwd":
                var password = Value(keyword, isSecret: true);
                entry.Password ??= password;
                break;
            case "account":
                var account = Value(keyword, isSecret: true);
                entry.Account ??= account;
                break;
            case "port":
                entry.Port = int.TryParse(Value(keyword), out var port) ? port : null;
                break;
            case var _ when keyword.Contains('\0'):
                NoteFlaw(Place, NulCause);
                break;
            default:
                Warn(Place, "a word that is no keyword was ignored; a value with spaces needs double quotes");
                break;
        }
    }

    // After a misspelt "machine", one host must not be sent the password of the next.
    private void ReadLogin(string place, string login)
    {
        if ((entry.Login ??= login) == login)
            return;
        const string Cause = "a second login was ignored with what follows it; each needs its own \"machine\"";
        Warn(place, Cause);
        entry = new NetrcEntry(null);
        NoteFlaw(place, Cause);
    }

    private void ReadMacro(string macro)
    {
        List<string> body = [];
        for (column = 0; ++line < lines.Count && !string.IsNullOrWhiteSpace(lines[line]);)
            body.Add(lines[line]);
        entry.Macros[macro] = body;
    }

    private string Value(string keyword, bool isSecret = false)
    {
        var place = Place;
        var value = Word(isKeyword: false, isSecret);
        if (value is null)
            NoteFlaw(place, $"\"{keyword}\" has no value");
        else if (value.Contains('\0'))
            NoteFlaw(place, NulCause);
        return value ?? "";
    }

    // A # starts a comment only where a keyword is due: a password may start with one.
    private string? Word(bool isKeyword, bool isSecret = false)
    {
        for (; line < lines.Count; line++, column = 0)
        {
            var text = lines[line];
            for (; column < text.Length && IsGap(text, isSecret); column++)
                usesCommas |= text[column] == ',';
            if (column < text.Length && !(isKeyword && text[column] == '#'))
                return Unquote(text, isSecret);
        }
        return null;
    }

    private string Unquote(string text, bool isSecret)
    {
        if (ClosingOtherQuote(text, isSecret) is > 0 and var closing)
        {
            var quoted = text[(column + 1)..closing];
            column = closing + 1;
            return quoted;
        }
        var word = new StringBuilder();
        var isQuoted = text[column] == '"';
        for (column += isQuoted ? 1 : 0; column < text.Length; column++)
        {
            if (isQuoted ? text[column] == '"' : IsGap(text, isSecret))
                break;
            word.Append(text[column] == '\\' && column + 1 < text.Length ? text[++column] : text[column]);
        }
        if (isQuoted && column++ == text.Length)
            NoteFlaw(Place, "a double quote is not closed");
        return word.ToString();
    }

    // Curly quotes come from a word processor, and single ones from the shell. But a password may be 'so'.
    private int ClosingOtherQuote(string text, bool isSecret)
    {
        var single = Typography.ClosingSingleQuote(text, column);
        if (single < 0)
            return Typography.ClosingQuote(text, column);
        if (!isSecret || text[column] != '\'')
            return single;
        Warn(Place, "single quotes are taken as part of the password; put it in double quotes, with or without them");
        return -1;
    }

    private bool IsGap(string text, bool isSecret) => text[column] is ' ' or '\t' or '\r' or '\f'
        || Typography.IsNoBreakSpace(text, column) || (text[column] == ',' && (usesCommas || !isSecret));

    private void Warn(string place, string cause)
    {
        var warning = $"{place}: {cause}";
        if (entry.Warnings.LastOrDefault() != warning)
            entry.Warnings.Add(warning);
    }

    private void NoteFlaw(string place, string cause)
    {
        entry.Flaw ??= $"{place}: {cause}";
        firstFlaw ??= entry.Flaw;
    }
}
