using System.Globalization;
using System.Text;

namespace Ftp.Terminal.Histories;

/// <summary>
/// A history file is UTF-8: the header, then one entry a line. A backslash is doubled, and a control character or a
/// lone surrogate is written as \uXXXX.
/// </summary>
internal static class HistoryFormat
{
    public const string Header = "#history version 1";

    public static string Encode(string entry)
    {
        var line = new StringBuilder();
        for (var i = 0; i < entry.Length; i++)
        {
            if (char.IsSurrogatePair(entry, i))
                line.Append(entry, i++, 2);
            else if (char.IsControl(entry[i]) || char.IsSurrogate(entry[i]))
                line.Append($"\\u{(int)entry[i]:x4}");
            else
                line.Append(entry[i], entry[i] == '\\' ? 2 : 1);
        }
        return line.ToString();
    }

    public static string Decode(string line)
    {
        var entry = new StringBuilder();
        for (var rest = line.AsSpan(); !rest.IsEmpty;)
        {
            var (character, length) = rest switch
            {
                ['\\', '\\', ..] => ('\\', 2),
                ['\\', 'u', _, _, _, _, ..]
                    when ushort.TryParse(rest[2..6], NumberStyles.AllowHexSpecifier, null, out var code) =>
                    ((char)code, 6),
                _ => (rest[0], 1),
            };
            entry.Append(character);
            rest = rest[length..];
        }
        return entry.ToString();
    }
}
