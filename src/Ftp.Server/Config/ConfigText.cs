using System.Text;
using Ftp.Control;

namespace Ftp.Server.Config;

/// <summary>Reads the administrator's text files, whichever editor saved them.</summary>
internal static class ConfigText
{
    /// <summary>
    /// The lines of a file, or null if there is no such file. One that is there but cannot be read throws: a list of
    /// users to refuse must never pass for an empty one.
    /// </summary>
    public static string[]? Read(string path) => SetupException.Attempt($"read {path}", () =>
    {
        try
        {
            return Lines(File.ReadAllBytes(path));
        }
        catch (IOException failure) when (failure is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    });

    public static string[] Lines(ReadOnlySpan<byte> bytes)
    {
        var text = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => WireEncoding.Default.Decode(bytes[3..]),
            [0xFF, 0xFE, ..] => Encoding.Unicode.GetString(bytes[2..]),
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode.GetString(bytes[2..]),
            _ => WireEncoding.Default.Decode(bytes),
        };
        var lines = text.Replace("\r\n", "\n").Split('\n', '\r');
        return lines[^1] == "" ? lines[..^1] : lines;
    }

    /// <summary>The lines that are neither blank nor comments, trimmed, with their numbers.</summary>
    public static IEnumerable<(int Number, string Text)> Entries(IEnumerable<string>? lines) => (lines ?? [])
        .Select((line, index) => (Number: index + 1, Text: line.Trim(' ', '\t')))
        .Where(line => line.Text is [not '#', ..]);

    public static string[] Words(string line, int most = int.MaxValue) =>
        line.Split([' ', '\t'], most, StringSplitOptions.RemoveEmptyEntries);
}
