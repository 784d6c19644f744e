namespace Ftp.Control;

/// <summary>
/// The little of Telnet that the control connection inherits (RFC 854, and RFC 1123 section 4.1.2.12).
/// </summary>
internal static class Telnet
{
    public const byte Iac = 255, InterruptProcess = 244, DataMark = 242;
    private const byte FirstCommand = 240, Will = 251, Wont = 252, Do = 253, Dont = 254;

    /// <summary>Doubles each IAC.</summary>
    public static byte[] Escape(byte[] text) =>
        text.Contains(Iac) ? [.. text.SelectMany(b => Enumerable.Repeat(b, b == Iac ? 2 : 1))] : text;

    /// <summary>
    /// Takes the Telnet commands out of a line, and adds to the refusals an answer for each option that it offers or
    /// asks for. An IAC that starts no command stays: many servers do not double one in a name.
    /// </summary>
    public static byte[] Unescape(byte[] line, List<byte> refusals)
    {
        if (!line.Contains(Iac))
            return line;
        var text = new List<byte>(line.Length);
        for (var i = 0; i < line.Length; i++)
        {
            if (line[i] != Iac || i + 1 == line.Length || line[i + 1] < FirstCommand)
            {
                text.Add(line[i]);
                continue;
            }
            var command = line[++i];
            if (command == Iac)
                text.Add(Iac);
            else if (command >= Will && ++i < line.Length && command is Will or Do)
                refusals.AddRange(Iac, command == Will ? Dont : Wont, line[i]);
        }
        return [.. text];
    }
}
