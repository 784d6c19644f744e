using System.Text;
using System.Text.RegularExpressions;

namespace Ftp.Testing;

/// <summary>Swaps the port in each 227 and 229 of a control connection.</summary>
internal sealed partial class PassiveReplies(Func<int, int> swap)
{
    private string unfinished = "";

    /// <summary>Takes what the server sent, and returns the lines that are whole by now.</summary>
    public byte[] Rewrite(byte[] bytes)
    {
        var text = unfinished + Encoding.Latin1.GetString(bytes);
        var end = text.LastIndexOf('\n') + 1;
        unfinished = text[end..];
        var lines = ExtendedPort().Replace(text[..end], port => $"{swap(int.Parse(port.Value))}");
        return Encoding.Latin1.GetBytes(ShortPort().Replace(lines, found =>
        {
            var port = swap((int.Parse(found.Groups[1].Value) << 8) | int.Parse(found.Groups[2].Value));
            return $"{port >> 8},{port & 255}";
        }));
    }

    [GeneratedRegex(@"(?<=^229 .*\|\|\|)\d+", RegexOptions.Multiline)]
    private static partial Regex ExtendedPort();

    [GeneratedRegex(@"(?<=^227 \D*(?:\d+,){4})(\d+),(\d+)", RegexOptions.Multiline)]
    private static partial Regex ShortPort();
}
