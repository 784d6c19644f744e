using Ftp.Control;
using Ftp.Platform.Files;

namespace Ftp.Cli.Text;

/// <summary>Reads a list with one name or pattern on each line, which needs no quotes but may have them.</summary>
internal static class ListedNames
{
    /// <summary>The lines that are not blank, trimmed. What is not Unicode comes as <see cref="LegacyText"/>.</summary>
    public static List<string> Read(Disk disk, string path)
    {
        var lines = TextLines.OfFile(disk, path, keepBytes: true);
        if (lines.FindIndex(line => line.Contains('\0')) is >= 0 and var garbled)
            throw Failure.Usage($"{path}:{garbled + 1}: the line has a NUL, as UTF-16 has; save it all as UTF-8");
        // A lone CR ends a line too: no name on a server holds one.
        return [.. lines.SelectMany(line => line.Split('\r')).Select(Trim).Where(line => line != "")];
    }

    /// <summary>Plain single quotes stay around a name with no space, as that may be a data set on MVS.</summary>
    public static string Unquote(string name)
    {
        // After a closing quote, the byte A0 can only be a no-break space.
        if (Typography.ClosingQuote(name, 0) is > 0 and var closing && name.TrimEnd('\uDCA0').Length == closing + 1)
            return name[1..closing];
        var isQuoted = name.Length > 2 && (name is ['"', .., '"']
            || (Typography.IsInSingleQuotes(name) && (name[0] != '\'' || name.AsSpan().ContainsAny(" *?"))));
        return isQuoted ? name[1..^1] : name;
    }

    private static string Trim(string line)
    {
        var (start, end) = (0, line.Length);
        while (start < end && IsBlank(start))
            start++;
        while (start < end && IsBlank(end - 1))
            end--;
        return line[start..end];

        bool IsBlank(int index) => char.IsWhiteSpace(line[index]) || Typography.IsNoBreakSpace(line, index);
    }
}
