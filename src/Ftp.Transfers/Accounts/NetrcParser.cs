using System.Text;

namespace Ftp.Transfers.Accounts;

/// <summary>Reads the text of a .netrc. No message quotes a word of it, since any word may be part of a password.</summary>
internal sealed class NetrcParser
{
    private readonly IReadOnlyList<string> lines;
    private readonly string name;
    private int line, column;

    // The BSD clients take a comma for a space. Others do not, so a password keeps its commas unless the entry shows that style.
    private bool usesCommas;

    private NetrcParser(IReadOnlyList<string> lines, string name) => (this.lines, this.name) = (lines, name);

    private string Place => $"{name}:{line + 1}";

    /// <exception cref="Failure">Names the file, the line and the cause.</exception>
    public static List<NetrcEntry> Parse(IReadOnlyList<string> lines, string name) => new NetrcParser(lines, name).Entries();

    private List<NetrcEntry> Entries()
    {
        List<NetrcEntry> entries = [];
        while (Word(isKeyword: true) is { } word)
        {
            var keyword = word.ToLowerInvariant();
            if (keyword is "machine" or "default")
            {
                usesCommas = false;
                entries.Add(new NetrcEntry(keyword == "machine" ? Value(keyword) : null));
            }
            else
            {
                Read(keyword, entries.Count > 0 ? entries[^1] : throw Bad("expected \"machine\" or \"default\""));
            }
        }
        return entries;
    }

    private void Read(string keyword, NetrcEntry entry)
    {
        switch (keyword)
        {
            case "login" or "user":
                entry.Login = Value(keyword);
                break;
            case "password" or "passwd":
                entry.Password = Value(keyword, isSecret: true);
                break;
            case "account":
                entry.Account = Value(keyword, isSecret: true);
                break;
            case "port":
                entry.Port = int.TryParse(Value(keyword), out var port) ? port : null;
                break;
            case "macdef":
                var macro = Value(keyword);
                List<string> body = [];
                for (column = 0; ++line < lines.Count && !string.IsNullOrWhiteSpace(lines[line]);)
                    body.Add(lines[line]);
                entry.Macros[macro] = body;
                break;
            default:
                entry.Warnings.Add($"{Place}: a word that is no keyword was ignored; a value with spaces needs double quotes");
                break;
        }
    }

    private string Value(string keyword, bool isSecret = false)
    {
        var place = Place;
        return Word(isKeyword: false, isSecret) ?? throw Failure.Usage($"{place}: \"{keyword}\" has no value");
    }

    // A # starts a comment only where a keyword is due: a password may start with one.
    private string? Word(bool isKeyword, bool isSecret = false)
    {
        for (; line < lines.Count; line++, column = 0)
        {
            var text = lines[line];
            for (; column < text.Length && IsGap(text[column], isSecret); column++)
                usesCommas |= text[column] == ',';
            if (column < text.Length && !(isKeyword && text[column] == '#'))
                return Unquote(text, isSecret);
        }
        return null;
    }

    private string Unquote(string text, bool isSecret)
    {
        var word = new StringBuilder();
        var isQuoted = text[column] == '"';
        for (column += isQuoted ? 1 : 0; column < text.Length; column++)
        {
            if (isQuoted ? text[column] == '"' : IsGap(text[column], isSecret))
                break;
            word.Append(text[column] == '\\' && column + 1 < text.Length ? text[++column] : text[column]);
        }
        if (isQuoted && column++ == text.Length)
            throw Bad("a double quote is not closed");
        return word.ToString();
    }

    private bool IsGap(char c, bool isSecret) => c is ' ' or '\t' or '\r' or '\f' or '\u00A0' || (c == ',' && (usesCommas || !isSecret));

    private Failure Bad(string cause) => Failure.Usage($"{Place}: {cause}");
}
