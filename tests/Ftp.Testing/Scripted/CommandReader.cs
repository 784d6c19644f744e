using System.Text;
using System.Text.RegularExpressions;

namespace Ftp.Testing;

/// <summary>Reads a client's command lines, with the faults that the script asks for.</summary>
internal sealed partial class CommandReader(Stream control, Script script)
{
    private readonly byte[] buffer = new byte[64 << 10];

    // As Latin-1, so that each character is one byte.
    private string unread = "";

    /// <exception cref="EndOfStreamException">The client has gone.</exception>
    public async Task<string> ReadAsync(CancellationToken cancel)
    {
        while (!unread.Contains('\n'))
        {
            // The pause lets commands that were sent back to back arrive in one read.
            if (script.DropsPipelined)
                await Task.Delay(10, cancel);
            unread += Encoding.Latin1.GetString(buffer, 0, await control.ReadAtLeastAsync(buffer, 1, true, cancel));
        }
        var parts = unread.Split('\n', 2);
        unread = script.DropsPipelined ? "" : parts[1];
        var line = parts[0].EndsWith('\r') ? parts[0][..^1] : parts[0];
        return script.Encoding.GetString(Encoding.Latin1.GetBytes(WithoutTelnet(line)));
    }

    private string WithoutTelnet(string line)
    {
        // These are the bytes of the interrupt that comes before ABOR.
        var command = line.TrimStart('\xFF', '\xF4', '\xF2');
        return script.Telnet switch
        {
            TelnetRule.Lenient => command.Replace("\xFF\xFF", "\xFF"),
            TelnetRule.Strict => TelnetCommand().Replace(command, "$1"),
            _ => command,
        };
    }

    [GeneratedRegex(@"\xFF(?:(\xFF)|.?)")]
    private static partial Regex TelnetCommand();
}
